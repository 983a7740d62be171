package token

var (
	markupComment = literal{open: "<!--", close: "-->", kind: Comment, multiline: true}
	jsxComment    = literal{open: "{/*", close: "*/}", kind: Comment, multiline: true}
	markupValues  = []literal{
		markupComment,
		{open: `"`, close: `"`, kind: String, multiline: true, valueOnly: true},
		{open: "'", close: "'", kind: String, multiline: true, valueOnly: true},
	}
	// Where bare text is a value too, a quote within a word opens nothing.
	leadingDouble = literal{open: `"`, close: `"`, kind: String, escapes: true, after: "[{(,:="}
	leadingSingle = literal{open: "'", close: "'", kind: String, after: "[{(,:="}
)

var plainText = Language{name: "text", content: Config, words: true, plain: true}

// formats are cut into words and paragraphs. All are of one family, as commands and settings get copied between them.
var formats = asFormats([]*Language{
	{name: "vue", extensions: ".vue", tests: jsTests, literals: markupValues, comment: "<!-- … -->", markup: true, holds: holdsBlocks},
	{name: "svelte", extensions: ".svelte", tests: jsTests, literals: markupValues, comment: "<!-- … -->", markup: true, holds: holdsBlocks},
	{name: "notebook", extensions: ".ipynb", plain: true, holds: holdsCells},
	{
		name: "html", extensions: ".html .htm .xhtml .erb .hbs .ejs .twig .j2 .jinja .liquid .cshtml .razor .astro .blade.php", content: Config,
		literals: markupValues, comment: "<!-- … -->", markup: true, holds: holdsBlocks,
	},
	{
		name: "xml", extensions: ".xml .xsd .xsl .xslt .xaml .plist .csproj .props .targets .resx .storyboard .xib .wsdl .svg", content: Config,
		literals: markupValues, comment: "<!-- … -->", markup: true,
	},
	{name: "css", extensions: ".css .pcss", content: Config, literals: []literal{slashBlock, doubleQuoted, singleQuoted}, comment: "/* … */"},
	{name: "scss", extensions: ".scss .less", content: Config, literals: styleLiterals},
	{name: "sass", extensions: ".sass .styl", editorIDs: "stylus", content: Config, literals: styleLiterals, offside: true},
	{name: "json", extensions: ".json .jsonl .ndjson .geojson .xcstrings", content: Data, literals: []literal{doubleQuoted}},
	{name: "jsonc", extensions: ".jsonc .json5", content: Config, literals: []literal{slashLine, slashBlock, doubleQuoted, singleQuoted}},
	{name: "yaml", extensions: ".yaml .yml", content: Config, literals: []literal{hashWord, leadingDouble, leadingSingle}, offside: true},
	{
		name: "toml", extensions: ".toml", content: Config,
		literals: []literal{hashLine, tripleDouble, tripleSingle, doubleQuoted, {open: "'", close: "'", kind: String}},
	},
	{name: "makefile", extensions: ".mk .mak makefile gnumakefile", editorIDs: "make", literals: []literal{hashWord}, offside: true},
	{
		name: "dockerfile", extensions: ".dockerfile dockerfile containerfile", content: Config,
		literals: []literal{hashWord, leadingDouble, leadingSingle},
	},
	{name: "markdown", extensions: ".md .markdown", content: Prose, literals: []literal{markupComment}, comment: "<!-- … -->", offside: true},
	{name: "markdown", extensions: ".mdx", content: Prose, literals: []literal{markupComment, jsxComment}, comment: "{/* … */}", offside: true},

	// Of these, only what they hold and how to write a comment is known.
	{name: "text", plain: true, content: Prose, extensions: ".txt .rst .adoc .asciidoc .org .pod .man readme"},
	{name: "text", plain: true, content: Prose, extensions: ".tex", comment: "% …"},
	{name: "text", plain: true, content: Data, extensions: ".csv .tsv .pem .crt .cer .csr .key .pub .asc .gpg .sig go.mod go.work"},
	{name: "text", plain: true, content: Config, extensions: ".conf .cfg .properties .env", comment: "# …"},
	{name: "text", plain: true, content: Config, extensions: ".ini", comment: ";; …"},
	{name: "text", plain: true, extensions: ".nix .cmake .graphql cmakelists.txt meson.build", comment: "# …"},
	{name: "text", plain: true, extensions: ".proto .fs .s", comment: "// …"},
	{name: "text", plain: true, extensions: ".elm .purs .ada .adb .vhd", comment: "-- …"},
	{name: "text", plain: true, extensions: ".el .lisp .clj .cljs .scm .rkt", comment: ";; …"},
	{name: "text", plain: true, extensions: ".erl .hrl", comment: "% …"},
	{name: "text", plain: true, extensions: ".ml .mli .pas .vb .f90 .bat .vim"},
})

var styleLiterals = []literal{{open: "//", kind: Comment, after: ";{}"}, slashBlock, doubleQuoted, singleQuoted}

func asFormats(list []*Language) []*Language {
	for _, l := range list {
		l.family, l.words = plainText.name, true
	}
	return list
}
