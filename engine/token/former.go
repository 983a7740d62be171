package token

// formerScript is how the first release read Perl, R, Elixir and the other scripts without a table.
var formerScript = Language{
	name: "other script", family: "text", keywords: otherKeywords, imports: "import use",
	literals: []literal{hashWord, tripleDouble, doubleQuoted, singleQuoted, perlDocs("=head"), perlDocs("=item")},
}

// Former returns the languages that the first release may have read this one's files as, the likeliest first. The
// fingerprints in its baselines were made with their tokens.
func (l *Language) Former() []*Language {
	const hadTables = "go c c++ java c# kotlin swift rust javascript typescript python ruby php shell sql lua"
	switch {
	case listed(hadTables, l.name):
		return []*Language{l}
	case l.name == formerScript.name || listed("perl r elixir", l.name):
		return []*Language{&formerScript, &plainText, &otherCode}
	case l == &otherCode || listed("scala dart zig", l.name):
		return []*Language{&otherCode, &plainText}
	}
	return []*Language{&plainText, &otherCode}
}
