package lang

var (
	markupComment = Literal{Open: "<!--", Close: "-->", Kind: Comment, Multiline: true}
	jsxComment    = Literal{Open: "{/*", Close: "*/}", Kind: Comment, Multiline: true}
	markupValues  = []Literal{
		markupComment,
		{Open: `"`, Close: `"`, Kind: String, Multiline: true, ValueOnly: true},
		{Open: "'", Close: "'", Kind: String, Multiline: true, ValueOnly: true},
	}
	// Where bare text is a value too, a quote within a word opens nothing.
	leadingDouble = Literal{Open: `"`, Close: `"`, Kind: String, Escapes: true, After: "[{(,:="}
	leadingSingle = Literal{Open: "'", Close: "'", Kind: String, After: "[{(,:="}
)

var plainText = Language{Name: "text", Content: Config, Words: true, Plain: true}

// formats are cut into words and paragraphs. All are of one family, as commands and settings get copied between them.
var formats = asFormats([]*Language{
	{Name: "vue", Extensions: ".vue", Tests: jsTests, Markup: true, Holds: HoldsBlocks},
	{Name: "svelte", Extensions: ".svelte", Tests: jsTests, Markup: true, Holds: HoldsBlocks},
	{Name: "notebook", Extensions: ".ipynb", Plain: true, Holds: HoldsCells},
	{
		Name: "html", Content: Config, Markup: true, Holds: HoldsBlocks,
		Extensions: ".html .htm .xhtml .erb .hbs .ejs .twig .j2 .jinja .liquid .cshtml .razor .astro .blade.php",
	},
	{
		Name: "xml", Content: Config, Markup: true,
		Extensions: ".xml .xsd .xsl .xslt .xaml .plist .csproj .props .targets .resx .storyboard .xib .wsdl .svg",
	},
	{
		Name: "css", Extensions: ".css .pcss", Content: Config,
		Literals: []Literal{slashBlock, doubleQuoted, singleQuoted}, CommentForm: "/* … */",
	},
	{Name: "scss", Extensions: ".scss .less", Content: Config, Literals: styleLiterals},
	{
		Name: "sass", Extensions: ".sass .styl", EditorIDs: "stylus", Content: Config, Literals: styleLiterals,
		Offside: true,
	},
	{
		Name: "json", Extensions: ".json .jsonl .ndjson .geojson .xcstrings", Content: Data,
		Literals: []Literal{doubleQuoted},
	},
	{
		Name: "jsonc", Extensions: ".jsonc .json5", Content: Config,
		Literals: []Literal{slashLine, slashBlock, doubleQuoted, singleQuoted},
	},
	{
		Name: "yaml", Extensions: ".yaml .yml", Content: Config,
		Literals: []Literal{hashWord, leadingDouble, leadingSingle}, Offside: true,
	},
	{
		Name: "toml", Extensions: ".toml", Content: Config,
		Literals: []Literal{
			hashLine, tripleDouble, TripleSingle, doubleQuoted, {Open: "'", Close: "'", Kind: String},
		},
	},
	{
		Name: "makefile", Extensions: ".mk .mak makefile gnumakefile", EditorIDs: "make",
		Literals: []Literal{hashWord}, Offside: true,
	},
	{
		Name: "dockerfile", Extensions: ".dockerfile dockerfile containerfile", Content: Config,
		Literals: []Literal{hashWord, leadingDouble, leadingSingle},
	},
	{
		Name: "markdown", Extensions: ".md .markdown", Content: Prose, Literals: []Literal{markupComment},
		CommentForm: "<!-- … -->", Offside: true,
	},
	{
		Name: "markdown", Extensions: ".mdx", Content: Prose, Literals: []Literal{markupComment, jsxComment},
		CommentForm: "{/* … */}", Offside: true,
	},

	// Of these, only what they hold and how to write a comment is known.
	{Name: "text", Plain: true, Content: Prose, Extensions: ".txt .rst .adoc .asciidoc .org .pod .man readme"},
	{Name: "text", Plain: true, Content: Prose, Extensions: ".tex", CommentForm: "% …"},
	{
		Name: "text", Plain: true, Content: Data,
		Extensions: ".csv .tsv .pem .crt .cer .csr .key .pub .asc .gpg .sig go.mod go.work",
	},
	{Name: "text", Plain: true, Content: Config, Extensions: ".conf .cfg .properties .env", CommentForm: "# …"},
	{Name: "text", Plain: true, Content: Config, Extensions: ".ini", CommentForm: ";; …"},
	{Name: "text", Plain: true, Extensions: ".nix .cmake .graphql cmakelists.txt meson.build", CommentForm: "# …"},
	{Name: "text", Plain: true, Extensions: ".proto .fs .s", CommentForm: "// …"},
	{Name: "text", Plain: true, Extensions: ".elm .purs .ada .adb .vhd", CommentForm: "-- …"},
	{Name: "text", Plain: true, Extensions: ".el .lisp .clj .cljs .scm .rkt", CommentForm: ";; …"},
	{Name: "text", Plain: true, Extensions: ".erl .hrl", CommentForm: "% …"},
	{Name: "text", Plain: true, Extensions: ".ml .mli .pas .vb .f90 .bat .vim"},
})

var styleLiterals = []Literal{{Open: "//", Kind: Comment, After: ";{}"}, slashBlock, doubleQuoted, singleQuoted}

func asFormats(list []*Language) []*Language {
	for _, l := range list {
		l.FamilyName, l.Words = plainText.Name, true
		if l.Markup {
			l.Literals, l.CommentForm = markupValues, "<!-- … -->"
		}
	}
	return list
}
