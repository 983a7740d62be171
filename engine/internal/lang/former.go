package lang

// formerScript is how the first release read Perl, R, Elixir and the other scripts without a table.
var formerScript = Language{
	Name: "other script", FamilyName: "text", Keywords: otherKeywords, Imports: "import use",
	Literals: []Literal{hashWord, tripleDouble, doubleQuoted, singleQuoted, perlDocs("=head"), perlDocs("=item")},
}

// Former returns the languages that the first release may have read this one's files as, the likeliest first.
func (l *Language) Former() []*Language {
	const hadTables = "go c c++ java c# kotlin swift rust javascript typescript python ruby php shell sql lua"
	switch {
	case Listed(hadTables, l.Name):
		return []*Language{l}
	case l.Name == formerScript.Name || Listed("perl r elixir", l.Name):
		return []*Language{&formerScript, &plainText, &otherCode}
	case l == &otherCode || Listed("scala dart zig", l.Name):
		return []*Language{&otherCode, &plainText}
	}
	return []*Language{&plainText, &otherCode}
}
