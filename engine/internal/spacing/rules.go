package spacing

import "github.com/kindred-diff/kindred/engine/internal/lang"

// The rules say what white space means in a language. The zero value is that of C without its preprocessor: nothing,
// outside strings. Where a rule cannot tell, it says that the white space has meaning.
type rules struct {
	spaces spaceRule
	// Whatever spaces says, white space is free after the marks in looseAfter, and before those in looseBefore.
	looseAfter, looseBefore string

	breaks breakRule
	// A line break ends no statement within the brackets of freeIn, after a mark of goesOnAfter, or before one of
	// goesOnBefore.
	freeIn, goesOnAfter, goesOnBefore string

	indentation indentRule

	lastComma  string // The closers before which a comma is optional.
	tuples     bool   // Unless it is the only one: (a,) is not (a).
	wraps      bool   // Formatters put parentheses around a value to break it into lines.
	backslash  bool   // It joins two lines.
	directives bool   // A line that starts with "#" ends with its line break.
	elements   bool   // Code may hold markup, as JSX.

	extras []lang.Literal // Text that the scanner takes for code, as a search for copies should.
	sigil  byte           // Opens a string with a choice of delimiters, as in %w[a b].
	unsure bool           // The table is too rough to tell strings from code.
}

type spaceRule uint8

const (
	spacesFree     spaceRule = iota // They only keep two tokens from becoming one.
	spacesSeparate                  // Some is not none, but the amount is free.
	spacesExact
)

type breakRule uint8

const (
	breaksFree breakRule = iota
	breaksEndStatements
	breaksFlow // As in a paragraph.
)

type indentRule uint8

const (
	indentFree  indentRule = iota
	indentNests            // It says which line is under which.
	indentRigid            // And by how much may count too.
	indentTabs             // All that counts is whether it starts with a tab.
)

const (
	allOpeners = "([{"
	allClosers = ")]}"
)

var (
	backquoted   = lang.Literal{Open: "`", Close: "`", Kind: lang.String}
	expansion    = lang.Literal{Open: "${", Close: "}", Kind: lang.String, Escapes: true, Nests: true}
	preformatted = lang.Literal{Open: "<pre", Close: "</pre>", Kind: lang.String, Multiline: true}

	cSpacing  = rules{lastComma: "}", backslash: true, directives: true}
	jsSpacing = rules{
		breaks: breaksEndStatements, freeIn: "([", goesOnAfter: "([{,;=+-*/%&|^<?:.", goesOnBefore: ")]},;.?:&|=*%>+-",
		lastComma: allClosers, elements: true, wraps: true,
	}
	styleSpacing = rules{spaces: spacesSeparate, looseAfter: "{};,:(", looseBefore: "{};,)"}
	shellSpacing = rules{
		spaces: spacesSeparate, breaks: breaksEndStatements, backslash: true,
		extras: []lang.Literal{expansion},
	}
	proseSpacing  = rules{spaces: spacesExact, breaks: breaksFlow, indentation: indentRigid}
	markupSpacing = rules{spaces: spacesExact, looseBefore: ">", extras: []lang.Literal{
		preformatted,
		{Open: "<textarea", Close: "</textarea>", Kind: lang.String, Multiline: true},
		{Open: "<![CDATA[", Close: "]]>", Kind: lang.String, Multiline: true},
	}}
	unknownSpacing = rules{spaces: spacesExact, unsure: true}
)

// spacings are by the language's name. One that is not listed has unknownSpacing.
var spacings = map[string]*rules{
	"c":    &cSpacing,
	"c++":  &cSpacing,
	"c#":   {lastComma: "}", directives: true},
	"java": {lastComma: "}"},
	"rust": {lastComma: allClosers, tuples: true},
	"dart": {lastComma: allClosers, tuples: true},
	"zig":  {lastComma: allClosers},
	"php":  {lastComma: ")]"},
	"lua":  {lastComma: "}"},
	"sql": {extras: []lang.Literal{
		{Open: `"`, Close: `"`, Kind: lang.String}, backquoted,
		{Open: "$$", Close: "$$", Kind: lang.String, Multiline: true},
	}},

	"go": {
		breaks: breaksEndStatements, goesOnAfter: "([{,;=+-*/%&|^<>!:.", goesOnBefore: "}",
		lastComma: allClosers,
	},
	"javascript": &jsSpacing,
	"typescript": &jsSpacing,
	"kotlin": {
		breaks: breaksEndStatements, freeIn: "([", goesOnAfter: "([{,;=+-/%&|.", goesOnBefore: ")]}.?&|",
		lastComma: ")]", extras: []lang.Literal{backquoted},
	},
	"swift": {
		spaces: spacesSeparate, looseAfter: "([{,:", looseBefore: ")]},",
		breaks: breaksEndStatements, goesOnAfter: "([{,;=", goesOnBefore: ")]}", lastComma: "]",
	},
	"scala": {
		spaces: spacesSeparate, looseAfter: "([{,", looseBefore: ")]},",
		breaks: breaksEndStatements, freeIn: "([", goesOnAfter: "{,", goesOnBefore: "}", indentation: indentNests,
	},
	"ruby": {
		spaces: spacesSeparate, looseAfter: "([{,", looseBefore: ")]},",
		breaks: breaksEndStatements, goesOnAfter: "([{,=&.", goesOnBefore: ")]}", backslash: true, sigil: '%',
		extras: []lang.Literal{backquoted},
	},
	"elixir": {
		spaces: spacesSeparate, looseAfter: "([{,", looseBefore: ")]},",
		breaks: breaksEndStatements, goesOnAfter: "([{,=", goesOnBefore: ")]}|", sigil: '~',
	},
	"r": {
		breaks: breaksEndStatements, freeIn: "([", goesOnAfter: "{,+", goesOnBefore: "}",
		extras: []lang.Literal{backquoted},
	},
	"hcl": {breaks: breaksEndStatements, freeIn: "([", lastComma: ")]"},
	"other": {
		spaces: spacesSeparate, looseAfter: "([{,", looseBefore: ")]},",
		breaks: breaksEndStatements, goesOnAfter: "([{,;", goesOnBefore: ")]}",
		extras: []lang.Literal{lang.TripleSingle},
	},
	"python": {
		breaks: breaksEndStatements, freeIn: allOpeners, indentation: indentNests,
		lastComma: allClosers, tuples: true, backslash: true, wraps: true,
	},
	"haskell":    {spaces: spacesExact, breaks: breaksEndStatements, indentation: indentRigid},
	"shell":      &shellSpacing,
	"dockerfile": &shellSpacing,
	"makefile":   {spaces: spacesExact, breaks: breaksEndStatements, indentation: indentTabs},

	"json":  {breaks: breaksEndStatements, freeIn: allOpeners}, // A line break ends a record of JSON Lines.
	"jsonc": {},
	"toml":  {breaks: breaksEndStatements, freeIn: "[", lastComma: "]"},
	"yaml":  {spaces: spacesExact, breaks: breaksEndStatements, indentation: indentNests},
	"css":   &styleSpacing,
	"scss":  &styleSpacing,
	"sass":  {spaces: spacesSeparate, breaks: breaksEndStatements, indentation: indentNests},

	"html":     &markupSpacing,
	"xml":      &markupSpacing,
	"vue":      &markupSpacing,
	"svelte":   &markupSpacing,
	"markdown": &proseSpacing,
}

func rulesOf(l *lang.Language) *rules {
	if l.Content == lang.Prose {
		return &proseSpacing
	}
	if rules, ok := spacings[l.Name]; ok {
		return rules
	}
	return &unknownSpacing
}

// hasLongStrings reports whether a line, seen without those above it, may be part of a string.
func hasLongStrings(l *lang.Language) bool {
	return !lang.Listed("c json jsonc css scss zig", l.Name)
}
