package token

var (
	slashLine   = literal{open: "//", kind: Comment}
	slashBlock  = literal{open: "/*", close: "*/", kind: Comment, multiline: true}
	slashNested = literal{open: "/*", close: "*/", kind: Comment, multiline: true, nests: true}
	hashLine    = literal{open: "#", kind: Comment}
	hashWord    = literal{open: "#", kind: Comment, after: " "}
	dashLine    = literal{open: "--", kind: Comment}

	doubleQuoted = literal{open: `"`, close: `"`, kind: String, escapes: true}
	singleQuoted = literal{open: "'", close: "'", kind: String, escapes: true}
	longDouble   = literal{open: `"`, close: `"`, kind: String, escapes: true, multiline: true}
	longSingle   = literal{open: "'", close: "'", kind: String, escapes: true, multiline: true}
	rawSingle    = literal{open: "'", close: "'", kind: String, multiline: true}
	tripleDouble = literal{open: `"""`, close: `"""`, kind: String, escapes: true, multiline: true}
	tripleSingle = literal{open: "'''", close: "'''", kind: String, escapes: true, multiline: true}
	tripleRaw    = literal{open: `"""`, close: `"""`, kind: String, multiline: true}
	character    = literal{open: "'", kind: String, shape: shapeCharacter}
	regex        = literal{open: "/", kind: String, shape: shapeRegex}
	heredoc      = literal{open: "<<", kind: String, shape: shapeHeredoc}
)

const (
	cKeywords = "auto break case const continue default do else enum extern for goto if inline register restrict return " +
		"sizeof static struct switch typedef union volatile while true false NULL "
	cTypes      = "bool char double float int long short signed unsigned void size_t "
	cTests      = "test_* *_test *_tests *_unittest *-test"
	jvmTests    = "*Test *Tests *TestCase *Test/ testFixtures/"
	jvmBuiltIns = "AssertionError Boolean Byte Character Class Double Exception Float IllegalArgumentException IllegalStateException Integer " +
		"Long Math NullPointerException Object Override RuntimeException String StringBuilder System Thread Throwable"
	jsTests    = "*.test *.spec *-test *_test *_spec *.test-d *.cy *.bench spec/ e2e/ cypress/"
	jsKeywords = "async await break case catch class const continue debugger default delete do else export extends false " +
		"finally for function if import in instanceof let new null of return static super switch this throw true try " +
		"typeof undefined var void while with yield "
)

var jsLiterals = []literal{
	slashLine, slashBlock, regex, doubleQuoted, singleQuoted,
	{open: "`", close: "`", kind: String, escapes: true, multiline: true, embeds: "${"},
}

const otherKeywords = "and break case catch class const continue def defer defp do else elsif end enum false final fn for foreach " +
	"fun func function if import in let local match module my new nil not null or override package private proc pub public " +
	"return self static struct sub switch then this throw true try unless use val var when while"

// otherCode serves the languages with C's comments that have no table of their own.
var otherCode = Language{
	name: "other", family: "text", tests: "*Test *Tests *Spec *_test",
	extensions: ".groovy .gradle .m .mm .d .v .sol .glsl .hlsl .vala .hx .metal .wgsl .vert .frag .ino .odin .cl jenkinsfile",
	literals:   []literal{slashLine, slashBlock, {open: "# ", kind: Comment, after: " "}, tripleDouble, doubleQuoted, singleQuoted},
	keywords:   otherKeywords, imports: "import package include use", cut: byBraces, functions: "def fn fun func function proc sub",
	containers: "class struct object trait interface enum new", bareFunctions: true, script: true,
}

var programmingLanguages = []*Language{
	&otherCode,
	{
		name: "other script", family: "text", extensions: ".jl .nim .cr .ps1 .psm1 .awk .tcl .coffee .gd", interpreters: "julia awk pwsh tclsh",
		editorIDs: "julia", tests: "runtests *_test *_spec *.Tests test_* spec/",
		literals: []literal{hashWord, tripleDouble, doubleQuoted, singleQuoted},
		keywords: otherKeywords, imports: "import use", cut: byIndentation, functions: "def func function proc", script: true,
	},
	{
		name: "go", extensions: ".go",
		tests:    "*_test",
		literals: []literal{slashLine, slashBlock, doubleQuoted, singleQuoted, {open: "`", close: "`", kind: String, multiline: true}},
		keywords: "break case chan const continue default defer else fallthrough for func go goto if import interface map " +
			"package range return select struct switch type var nil true false iota",
		types: "any bool byte complex64 complex128 error float32 float64 int int8 int16 int32 int64 rune string uint uint8 " +
			"uint16 uint32 uint64 uintptr",
		imports: "import package", cut: byBraces, functions: "func", containers: "type", typeLast: true,
		importForm: importsPaths, reach: InFolder, rejectsUnused: true,
		builtIns: "_ append cap clear close comparable complex copy delete imag len make max min new panic print println real recover",
	},
	{
		name: "c", extensions: ".c",
		tests:    cTests,
		literals: []literal{slashLine, slashBlock, doubleQuoted, character},
		keywords: cKeywords, types: cTypes,
		imports: "include", cut: byBraces, bareFunctions: true, semicolons: true, typeFirst: true,
	},
	{
		name: "c++", family: "c", extensions: ".h .cc .cpp .cxx .c++ .hh .hpp .hxx .inl .ipp .cu .cuh",
		tests:    cTests,
		literals: []literal{slashLine, slashBlock, {open: `"`, kind: String, shape: shapeRawCpp}, doubleQuoted, character},
		keywords: cKeywords + "catch class co_await co_return co_yield constexpr decltype delete explicit final friend mutable " +
			"namespace new noexcept nullptr operator override private protected public template this throw try typename " +
			"using virtual",
		types:   cTypes + "wchar_t",
		imports: "include using import", cut: byBraces, functions: "operator", containers: "namespace",
		bareFunctions: true, semicolons: true, typeFirst: true,
	},
	{
		name: "java", extensions: ".java",
		tests:    jvmTests,
		literals: []literal{slashLine, slashBlock, tripleDouble, doubleQuoted, singleQuoted},
		keywords: "abstract assert break case catch class continue default do else enum extends final finally for if " +
			"implements import instanceof interface native new package private protected public return static super " +
			"switch synchronized this throw throws transient try var volatile while true false null",
		types:   "boolean byte char double float int long short void",
		imports: "import package", cut: byBraces, containers: "class interface enum record new", accessors: "static",
		bareFunctions: true, semicolons: true, typeFirst: true,
		importForm: importsPrefixed, reach: InFolder, builtIns: jvmBuiltIns,
	},
	{
		name: "c#", extensions: ".cs", editorIDs: "csharp",
		tests: "*Test *Tests *.Test/",
		literals: []literal{
			slashLine, slashBlock, tripleRaw, {open: `@"`, close: `"`, kind: String, multiline: true}, doubleQuoted, singleQuoted,
		},
		keywords: "abstract as async await base break case catch checked class const continue default delegate do else enum " +
			"event explicit extern false finally fixed for foreach goto if implicit in interface internal is lock namespace " +
			"new null operator out override params private protected public readonly ref return sealed sizeof static struct " +
			"switch this throw true try typeof unchecked unsafe using var virtual volatile while yield",
		types:   "bool byte char decimal double float int long object sbyte short string uint ulong ushort void",
		imports: "using", cut: byBraces, functions: "operator", containers: "class struct interface record namespace",
		accessors: "get set init add remove", arrowBodies: true, bareFunctions: true, semicolons: true, typeFirst: true,
	},
	{
		name: "kotlin", extensions: ".kt .kts", editorIDs: "kotlin",
		tests: jvmTests,
		literals: []literal{
			slashLine, slashNested, tripleRaw, {open: `"`, close: `"`, kind: String, escapes: true, embeds: "${"}, singleQuoted,
		},
		keywords: "abstract as break catch class companion const continue do else enum false finally for fun if import in " +
			"inline interface internal is lateinit null object override package private protected public return sealed " +
			"super suspend this throw true try typealias val var when while",
		imports: "import package", cut: byStatements, functions: "fun constructor", containers: "class interface object",
		accessors: "init", variables: "val var",
		importForm: importsPrefixed, reach: InFolder,
		builtIns: jvmBuiltIns + " Any Array Int List Map Set Unit check emptyList emptyMap error it listOf mapOf maxOf minOf mutableListOf " +
			"mutableMapOf println require requireNotNull run setOf synchronized with",
	},
	{
		name: "swift", extensions: ".swift",
		tests:    "*Test *Tests *Spec",
		literals: []literal{slashLine, slashNested, tripleDouble, {open: `"`, close: `"`, kind: String, escapes: true, embeds: `\(`}},
		keywords: "as async await break case catch class continue default defer deinit do else enum extension fallthrough " +
			"false fileprivate final for func guard if import in init inout internal is let mutating nil override private " +
			"protocol public repeat rethrows return self static struct subscript super switch throw throws true try " +
			"typealias var weak where while",
		imports: "import", cut: byStatements, functions: "func init deinit subscript",
		containers: "class struct enum extension protocol actor", variables: "let var",
	},
	{
		name: "rust", extensions: ".rs", editorIDs: "rust",
		tests: "tests *_test *_tests", inlineTests: testAttributes,
		literals: []literal{slashLine, slashNested, {open: `"`, kind: String, shape: shapeRawRust}, longDouble, character},
		keywords: "as async await break const continue crate dyn else enum extern false fn for if impl in let loop match mod " +
			"move mut pub ref return self static struct super trait true type unsafe use where while",
		types:   "bool char f32 f64 i8 i16 i32 i64 i128 isize str u8 u16 u32 u64 u128 usize",
		imports: "use", cut: byBraces, functions: "fn macro_rules", containers: "impl trait mod struct enum", semicolons: true,
		importForm: importsPrefixed, reach: InFile,
	},
	{
		name: "javascript", extensions: ".js .jsx .mjs .cjs", editorIDs: "javascript javascriptreact", interpreters: "node",
		tests:    jsTests,
		literals: jsLiterals, keywords: jsKeywords,
		imports: "import require", cut: byStatements, functions: "function", containers: "class", bareFunctions: true, script: true,
		importForm: importsBraced, reach: InFile,
	},
	{
		name: "typescript", family: "javascript", extensions: ".ts .tsx .mts .cts", editorIDs: "typescript typescriptreact", interpreters: "deno",
		tests:    jsTests,
		literals: jsLiterals,
		keywords: jsKeywords + "abstract as declare enum implements interface keyof namespace private protected public readonly",
		types:    "any bigint boolean never number object string unknown",
		imports:  "import require", cut: byStatements, functions: "function", containers: "class interface namespace enum",
		bareFunctions: true, script: true,
		importForm: importsBraced, reach: InFile, optionalTypes: true,
	},
	{
		name: "python", extensions: ".py .pyi .pyw .bzl", editorIDs: "python", interpreters: "python",
		tests: "test_* *_test *_tests tests conftest",
		literals: []literal{
			hashLine, tripleDouble, tripleSingle, doubleQuoted, singleQuoted,
		},
		keywords: "False None True and as assert async await break class continue def del elif else except finally for from " +
			"global if import in is lambda nonlocal not or pass raise return self try while with yield",
		imports: "import from", cut: byIndentation, functions: "def", containers: "class", script: true, docStrings: true, offside: true,
		importForm: importsFrom, reach: InFile, optionalTypes: true,
	},
	{
		name: "ruby", extensions: ".rb .rake .gemspec .ru .podspec .jbuilder rakefile gemfile podfile fastfile vagrantfile", editorIDs: "ruby", interpreters: "ruby",
		tests: "*_test *_spec test_* spec/",
		literals: []literal{
			hashLine, {open: "=begin", close: "\n=end", kind: Comment, multiline: true, after: " "}, regex, heredoc,
			{open: `"`, close: `"`, kind: String, escapes: true, multiline: true, embeds: "#{"}, singleQuoted,
		},
		keywords: "alias and begin break case class def do else elsif end ensure false for if in module next nil not or redo " +
			"rescue retry return self super then true undef unless until when while yield",
		imports: "require require_relative", cut: byIndentation, functions: "def", containers: "class module", script: true,
	},
	{
		name: "php", extensions: ".php .phtml", interpreters: "php",
		tests:    "*Test *Cest spec/",
		literals: []literal{slashLine, slashBlock, hashLine, heredoc, longDouble, longSingle},
		keywords: "abstract as break case catch class clone const continue default do echo else elseif enum extends false " +
			"final finally fn for foreach function global if implements instanceof interface match namespace new null " +
			"private protected public readonly return static switch throw trait true try use while yield",
		types:   "array bool callable float int iterable mixed string void",
		imports: "use require require_once include include_once", cut: byBraces, functions: "function",
		containers: "class interface trait enum", semicolons: true, script: true, sigils: true,
		importForm: importsPrefixed,
	},
	{
		name: "shell", family: "text", extensions: ".sh .bash .zsh .ksh .bats", editorIDs: "shellscript", interpreters: "sh bash zsh ksh dash",
		tests: "test_* *_test *-test *_spec",
		literals: []literal{
			hashWord, {open: `\`, kind: Operator, shape: shapeEscape}, heredoc, rawSingle,
			{open: `"`, close: `"`, kind: String, escapes: true, multiline: true, embeds: "$("},
		},
		keywords: "case do done elif else esac export fi for function if in local readonly return select then until while",
		imports:  "source", cut: byBraces, functions: "function", bareFunctions: true, script: true, sigils: true,
	},
	{
		name: "sql", extensions: ".sql .psql .ddl",
		literals: []literal{dashLine, slashBlock, rawSingle},
		keywords: "add all alter and as asc begin between by case check constraint create cross declare default delete desc " +
			"distinct drop else end exists foreign from full function group having if in index inner insert into is join key " +
			"left like limit not null offset on or order outer over partition primary procedure references replace return " +
			"returns right select set table then trigger union unique update using values view when where with",
		types:      "bigint blob boolean char date decimal double float int integer numeric real serial smallint text timestamp varchar",
		containers: "create", semicolons: true, script: true, allNames: true, foldCase: true,
	},
	{
		name: "lua", extensions: ".lua", interpreters: "lua luajit",
		tests: "*_spec *_test test_* spec/",
		literals: []literal{
			{open: "--[", kind: Comment, shape: shapeLongBracket}, dashLine, {open: "[", kind: String, shape: shapeLongBracket},
			doubleQuoted, singleQuoted,
		},
		keywords: "and break do else elseif end false for function goto if in local nil not or repeat return self then true until while",
		imports:  "require", cut: byIndentation, functions: "function", script: true,
	},
	{
		name: "scala", extensions: ".scala .sc .sbt", tests: jvmTests + " *Spec *Suite",
		literals: []literal{slashLine, slashNested, tripleRaw, doubleQuoted, character},
		keywords: "abstract case catch class def do else enum extends false final finally for given if implicit import lazy match " +
			"new null object override package private protected return sealed super then this throw trait true try type using " +
			"val var while with yield",
		imports: "import package", cut: byStatements, functions: "def", containers: "class object trait enum", variables: "val var",
		offside:    true,
		importForm: importsPrefixed,
	},
	{
		name: "dart", extensions: ".dart", tests: "*_test integration_test/",
		literals: []literal{
			slashLine, slashNested, tripleDouble, tripleSingle,
			{open: `"`, close: `"`, kind: String, escapes: true, embeds: "${"}, {open: "'", close: "'", kind: String, escapes: true, embeds: "${"},
		},
		keywords: "abstract as assert async await break case catch class const continue default do else enum export extends extension " +
			"factory false final finally for if implements import in is late mixin new null required rethrow return static super " +
			"switch this throw true try typedef var while with yield",
		types:   "bool double dynamic int num void",
		imports: "import export part", cut: byBraces, containers: "class mixin enum extension",
		arrowBodies: true, bareFunctions: true, semicolons: true, typeFirst: true,
	},
	{
		name: "zig", extensions: ".zig", tests: "*_test test tests", inlineTests: testBlocks,
		literals: []literal{slashLine, {open: `\\`, kind: String}, doubleQuoted, character},
		keywords: "and break catch comptime const continue defer else enum errdefer error export extern false fn for if inline null or " +
			"orelse packed pub return struct switch test true try undefined union unreachable var while",
		types: "anyerror anytype bool f32 f64 i8 i16 i32 i64 isize type u8 u16 u32 u64 usize void",
		cut:   byBraces, functions: "fn", containers: "struct enum union", semicolons: true,
	},
	{
		name: "elixir", extensions: ".ex .exs", interpreters: "elixir", tests: "*_test",
		literals: []literal{
			hashWord, tripleDouble, tripleSingle, {open: `"`, close: `"`, kind: String, escapes: true, embeds: "#{"}, singleQuoted,
		},
		keywords: "after alias and case catch cond def defmacro defmacrop defmodule defp do else end false fn for if import in nil not " +
			"or quote raise receive require rescue true try unless use when with",
		imports: "import alias require use", cut: byIndentation, functions: "def defp defmacro defmacrop", containers: "defmodule",
		script: true,
	},
	{
		name: "perl", extensions: ".pl .pm .t .perl", interpreters: "perl",
		literals: []literal{
			{open: "#", kind: Comment, after: ";{}"}, heredoc, regex, doubleQuoted, singleQuoted,
			perlDocs("=head"), perlDocs("=item"), perlDocs("=pod"), perlDocs("=over"), perlDocs("=encoding"),
		},
		keywords: "and cmp do else elsif eq eval for foreach ge gt if last le local lt my ne next not or our package redo require " +
			"return sub undef unless until use while",
		imports: "use require package", cut: byIndentation, functions: "sub", script: true,
	},
	{
		name: "r", extensions: ".r", interpreters: "Rscript", tests: "test-* test_*",
		literals: []literal{hashLine, longDouble, longSingle},
		keywords: "break else for function if in next repeat return while FALSE TRUE NULL NA Inf NaN",
		imports:  "library require", cut: byIndentation, functions: "function", script: true,
	},
	{
		name: "haskell", extensions: ".hs", interpreters: "runghc runhaskell", tests: "*Spec *Test",
		literals: []literal{{open: "{-", close: "-}", kind: Comment, multiline: true, nests: true}, dashLine, doubleQuoted, character},
		keywords: "case class data deriving do else if import in instance let module newtype of then type where",
		imports:  "import module", cut: byEquations, script: true, offside: true,
	},
	{
		name: "hcl", extensions: ".tf .tfvars .hcl .tofu", editorIDs: "terraform", tests: "*.tftest",
		literals: []literal{hashLine, slashLine, slashBlock, heredoc, {open: `"`, close: `"`, kind: String, escapes: true, embeds: "${"}},
		keywords: "data dynamic false for if in locals module null output provider resource true variable",
		types:    "any bool number string", cut: byStatements, labelled: true, script: true,
	},
}

func perlDocs(opener string) literal {
	return literal{open: opener, close: "\n=cut", kind: Comment, multiline: true, after: " "}
}
