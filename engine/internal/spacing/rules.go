package spacing

import "github.com/kindred-diff/kindred/engine/internal/lang"

// The rules list the gaps that are harmless in a language. Any other is exact.
//
// Unless isChecked, they may list only the plainest: indentation, blank lines, the ends of lines, and how many spaces
// stand where there are some. More takes an oracle in internal/view's tests.
type rules struct {
	isChecked bool

	spaces spaceRule
	// Whatever spaces says, white space is free after the marks in looseAfter, and before those in looseBefore.
	looseAfter, looseBefore string
	operators               string // The tokens of several marks, which white space would cut.

	breaks breakRule
	// A line break ends no statement within the brackets of freeIn, after a mark of goesOnAfter, or before one of
	// goesOnBefore.
	freeIn, goesOnAfter, goesOnBefore string

	indentation indentRule

	lastComma  string                              // The closers before which a comma is optional.
	tuples     bool                                // Unless it is the only one: (a,) is not (a).
	isOptional func(p *parsedSection, at int) bool // Finds the other marks that formatters add and drop.
	// A string without these bytes means the same in either kind of quotes. If empty, none does.
	quotesMatter string
	backslash    bool // It joins two lines.
	returnIsText bool // A CR is no part of a line's end.
	directives   bool // A line that starts with "#" ends with its line break.
	elements     bool // Code may hold markup, as JSX.

	strings []stringForm // They go before the scanner's, which is as rough as a search for copies can afford.
	special specialText
	unknown []string // After any of these, strings cannot be told from code.
	unsure  bool     // Nor can they anywhere.
}

// A specialText is what no stringForm can describe. It opens with one of some bytes, and end returns the offset that it
// was given if there is none.
type specialText struct {
	openers string
	end     func(r *reader, at int) int
}

type spaceRule uint8

const (
	spacesExact    spaceRule = iota
	spacesSeparate           // Some is not none, but the amount is free.
	spacesFree               // They only keep two tokens from becoming one.
)

type breakRule uint8

const (
	breaksEndStatements breakRule = iota
	breaksFree
	breaksFlow // As in a paragraph.
)

type indentRule uint8

const (
	indentFree  indentRule = iota
	indentNests            // It says which line is under which.
	indentRigid            // And by how much may count too.
	indentTabs             // All that counts is whether it starts with a tab.
	indentTags             // It is text, but between two tags and within one.
)

const (
	allOpeners = "([{"
	allClosers = ")]}"

	commonOperators = "// /* */ ++ -- <<= >>= == != && || += -= *= /= %= &= |= ^= ... "
)

var (
	cSpacing = rules{
		isChecked: true, spaces: spacesFree, breaks: breaksFree, lastComma: "}", backslash: true, directives: true,
		operators: commonOperators + "->* .* :: ## <=> <: :> <% %> %:%: [[ ]] ??",
		special:   specialText{"#", (*reader).directiveEnd},
	}
	jsSpacing = rules{
		isChecked: true, spaces: spacesFree, operators: commonOperators + "** => ?. ??= #! </ /> <!--",
		freeIn: "([", goesOnAfter: "([{,;=+-*/%&|^<?:.~", goesOnBefore: ")]},;.?:&|=*/%^<>+-",
		lastComma: allClosers + ">", isOptional: (*parsedSection).isOptionalInScript, quotesMatter: `"'`,
		elements: true, special: specialText{"/()", (*reader).scriptRegexEnd},
	}
	jsonSpacing = rules{
		isChecked: true, spaces: spacesSeparate, looseAfter: "[{}],:", looseBefore: "[{}],:",
		freeIn: allOpeners, // Elsewhere a line break ends a record of JSON Lines.
	}
	styleText     = specialText{`(\`, (*reader).styleTextEnd}
	shellText     = specialText{`<\[(`, (*reader).shellTextEnd}
	proseSpacing  = rules{breaks: breaksFlow, indentation: indentRigid}
	markupSpacing = rules{indentation: indentTags, unknown: []string{"xml:space", "white-space"}, strings: []stringForm{
		between("<pre", "</pre>"), between("<textarea", "</textarea>"), between("<![CDATA[", "]]>"),
		between("<PRE", "</PRE>"), between("<TEXTAREA", "</TEXTAREA>"),
	}}
	unknownSpacing = rules{unsure: true, returnIsText: true}
)

// spacings are by the language's name. One that is not listed has unknownSpacing.
var spacings = map[string]*rules{
	"c":          &cSpacing,
	"c++":        &cSpacing,
	"javascript": &jsSpacing,
	"typescript": &jsSpacing,
	"json":       &jsonSpacing,
	"jsonc":      &jsonSpacing,
	"go": {
		isChecked: true, spaces: spacesFree, operators: commonOperators + ":= <- &^=",
		goesOnAfter: "([{,;=+-*/%&|^<>!:.", goesOnBefore: "}", lastComma: allClosers,
	},
	"java": {
		isChecked: true, spaces: spacesFree, breaks: breaksFree, operators: commonOperators + "-> ::",
		lastComma: "}", unknown: []string{`\u`},
	},
	"rust": {
		isChecked: true, spaces: spacesFree, breaks: breaksFree, operators: commonOperators + "-> => :: ..= <- #! ##",
		lastComma: allClosers + ">", tuples: true, isOptional: (*parsedSection).isOptionalInRust,
	},
	"python": {
		isChecked: true, spaces: spacesFree, operators: "**= //= <<= >>= == != += -= %= &= |= ^= @= := -> <> ...",
		freeIn: allOpeners, indentation: indentNests, backslash: true, quotesMatter: `"'`,
		lastComma: allClosers, tuples: true, isOptional: (*parsedSection).isOptionalInPython,
		special: specialText{"!%", (*reader).magicEnd},
		strings: []stringForm{
			long(`"""`, "{").after("fFtT"), long("'''", "{").after("fFtT"), long(`"""`), long("'''"),
			short(`"`, "{").after("fFtT"), short("'", "{").after("fFtT"),
		},
	},
	"php": {
		isChecked: true, spaces: spacesFree, breaks: breaksFree,
		operators: commonOperators + "** ?-> => :: ??= .= <> <=> <? ?> #[ |>", lastComma: ")]", quotesMatter: `"'\$`,
		strings: []stringForm{long(`"`, "{$", "${"), long("`", "{$", "${"), long("'")},
		special: specialText{"<?(", (*reader).phpTextEnd}, unknown: []string{"__halt_compiler", "__HALT_COMPILER"},
	},
	"ruby": {
		isChecked: true, spaces: spacesSeparate, looseAfter: "([{,", looseBefore: ")]},", operators: "[]",
		goesOnAfter: "([{,", goesOnBefore: ")]}", backslash: true, quotesMatter: `"'\#`,
		strings: []stringForm{long(`"`, "#{"), long("`", "#{"), long("'")},
		special: specialText{"<%/?$_=", (*reader).rubyTextEnd},
	},
	"css": {
		isChecked: true, spaces: spacesSeparate, looseAfter: "{};,(", looseBefore: "{};,)!", breaks: breaksFree,
		isOptional: (*parsedSection).isOptionalInStyle, quotesMatter: `"'`, special: styleText,
	},
	"yaml": {isChecked: true, indentation: indentNests, quotesMatter: "\"'\\\n"},

	"c#": {spaces: spacesSeparate, unknown: []string{`""""`}, strings: []stringForm{
		between(`"""`, `"""`), verbatim(`$@"`, "{"), verbatim(`@$"`, "{"), verbatim(`@"`), short(`"`, "{").after("$"),
	}},
	"dart": {spaces: spacesSeparate, strings: []stringForm{
		between(`r"""`, `"""`), between("r'''", "'''"), between(`r"`, `"`), between("r'", "'"),
		long(`"""`, "${"), long("'''", "${"), short(`"`, "${"), short("'", "${"),
	}},
	"kotlin": {spaces: spacesSeparate, strings: []stringForm{
		between(`"""`, `"""`, "${"), short(`"`, "${"), short("`"),
	}},
	"scala": {spaces: spacesSeparate, indentation: indentNests, unknown: []string{"</"}, strings: []stringForm{
		between(`"""`, `"""`, "${"), short(`"`, "${"), short("`"),
	}},
	"swift": {
		spaces: spacesSeparate, unknown: []string{`#"`, "#/"}, strings: []stringForm{long(`"""`, `\(`), short(`"`, `\(`)},
	},
	"elixir": {
		spaces: spacesSeparate, special: specialText{"~?", (*reader).elixirTextEnd},
		strings: []stringForm{long(`"""`, "#{"), long("'''", "#{"), long(`"`, "#{"), long("'", "#{")},
	},
	"hcl": {
		spaces: spacesSeparate, strings: []stringForm{short(`"`, "${", "%{")},
		special: specialText{"<", (*reader).heredocEnd},
	},
	"other": {
		spaces: spacesSeparate, unknown: []string{"$/", "~/", "= /", `R"`, "q{", `q"`, "/+"},
		strings: []stringForm{long(`"""`, "${"), long("'''"), short(`"`, "${"), between("`", "`")},
	},
	"sql": {
		spaces: spacesSeparate, unknown: []string{`\`, "#", "stdin", "STDIN", "q'", "Q'", "'''", `"""`},
		strings: []stringForm{between(`"`, `"`), between("`", "`"), between("[", "]")},
		special: specialText{"$'", (*reader).sqlTextEnd},
	},
	"shell": {
		isChecked: true, spaces: spacesSeparate, backslash: true, returnIsText: true, special: shellText,
		strings: []stringForm{
			long(`"`, "$(", "${", "`"), long("`"), {open: "$'", close: "'", escapes: true, isLong: true},
			{open: "${", close: "}", escapes: true, isLong: true, embeds: []string{"$(", "${", "`", `"`}},
			between("[[ ", " ]]"), between("((", "))"),
		},
	},
	"r":          {spaces: spacesSeparate, unknown: []string{`r"`, `R"`, "r'", "R'"}, strings: []stringForm{long("`")}},
	"lua":        {spaces: spacesSeparate},
	"zig":        {spaces: spacesSeparate},
	"toml":       {spaces: spacesSeparate, strings: []stringForm{between("'''", "'''")}},
	"scss":       {spaces: spacesSeparate, special: styleText, strings: []stringForm{short(`"`, "#{"), short("'", "#{")}},
	"sass":       {spaces: spacesSeparate, special: styleText, indentation: indentNests},
	"haskell":    {indentation: indentRigid, special: specialText{"[-", (*reader).haskellTextEnd}},
	"dockerfile": {backslash: true, returnIsText: true, special: shellText},
	"makefile":   {indentation: indentTabs, returnIsText: true, special: specialText{"d", (*reader).defineEnd}},

	"html":     &markupSpacing,
	"xml":      &markupSpacing,
	"vue":      &markupSpacing,
	"svelte":   &markupSpacing,
	"markdown": {breaks: breaksFlow, indentation: indentRigid, special: specialText{"<", (*reader).preformattedEnd}},
}

func rulesOf(l *lang.Language) *rules {
	if rules, ok := spacings[l.Name]; ok {
		return rules
	}
	if l.Content == lang.Prose {
		return &proseSpacing
	}
	return &unknownSpacing
}

// hasLongStrings reports whether a line, seen without those above it, may be part of a string.
func hasLongStrings(l *lang.Language) bool {
	return !lang.Listed("c json jsonc css scss zig", l.Name)
}
