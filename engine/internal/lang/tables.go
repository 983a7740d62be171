package lang

// The forms of comments and strings that several languages share.
var (
	slashLine   = Literal{Open: "//", Kind: Comment}
	slashBlock  = Literal{Open: "/*", Close: "*/", Kind: Comment, Multiline: true}
	slashNested = Literal{Open: "/*", Close: "*/", Kind: Comment, Multiline: true, Nests: true}
	hashLine    = Literal{Open: "#", Kind: Comment}
	hashWord    = Literal{Open: "#", Kind: Comment, After: " "}
	dashLine    = Literal{Open: "--", Kind: Comment}

	doubleQuoted = Literal{Open: `"`, Close: `"`, Kind: String, Escapes: true}
	singleQuoted = Literal{Open: "'", Close: "'", Kind: String, Escapes: true}
	longDouble   = Literal{Open: `"`, Close: `"`, Kind: String, Escapes: true, Multiline: true}
	longSingle   = Literal{Open: "'", Close: "'", Kind: String, Escapes: true, Multiline: true}
	rawSingle    = Literal{Open: "'", Close: "'", Kind: String, Multiline: true}
	tripleDouble = Literal{Open: `"""`, Close: `"""`, Kind: String, Escapes: true, Multiline: true}
	TripleSingle = Literal{Open: "'''", Close: "'''", Kind: String, Escapes: true, Multiline: true}
	tripleRaw    = Literal{Open: `"""`, Close: `"""`, Kind: String, Multiline: true}
	character    = Literal{Open: "'", Kind: String, Shape: ShapeCharacter}
	regex        = Literal{Open: "/", Kind: String, Shape: ShapeRegex}
	heredoc      = Literal{Open: "<<", Kind: String, Shape: ShapeHeredoc}
)

const (
	cKeywords = "auto break case const continue default do else enum extern for goto if inline register restrict " +
		"return sizeof static struct switch typedef union volatile while true false NULL "
	cTypes      = "bool char double float int long short signed unsigned void size_t "
	cTests      = "test_* *_test *_tests *_unittest *-test"
	jvmTests    = "*Test *Tests *TestCase *Test/ testFixtures/"
	jvmBuiltIns = "AssertionError Boolean Byte Character Class Double Exception Float IllegalArgumentException " +
		"IllegalStateException Integer Long Math NullPointerException Object Override RuntimeException String " +
		"StringBuilder System Thread Throwable"
	jsTests    = "*.test *.spec *-test *_test *_spec *.test-d *.cy *.bench spec/ e2e/ cypress/"
	jsKeywords = "async await break case catch class const continue debugger default delete do else export extends " +
		"false finally for function if import in instanceof let new null of return static super switch this throw " +
		"true try typeof undefined var void while with yield "
)

var jsLiterals = []Literal{
	slashLine, slashBlock, regex, doubleQuoted, singleQuoted,
	{Open: "`", Close: "`", Kind: String, Escapes: true, Multiline: true, Embeds: "${"},
}

const otherKeywords = "and break case catch class const continue def defer defp do else elsif end enum false final " +
	"fn for foreach fun func function if import in let local match module my new nil not null or override package " +
	"private proc pub public return self static struct sub switch then this throw true try unless use val var when " +
	"while"

// otherCode serves the languages with C's comments that have no table of their own.
var otherCode = Language{
	Name: "other", FamilyName: "text", Tests: "*Test *Tests *Spec *_test",
	Extensions: ".groovy .gradle .m .mm .d .v .sol .glsl .hlsl .vala .hx .metal .wgsl .vert .frag .ino .odin .cl " +
		"jenkinsfile",
	Literals: []Literal{
		slashLine, slashBlock, {Open: "# ", Kind: Comment, After: " "}, tripleDouble, doubleQuoted, singleQuoted,
	},
	Keywords: otherKeywords, Imports: "import package include use", Cut: ByBraces,
	Functions:  "def fn fun func function proc sub",
	Containers: "class struct object trait interface enum new", BareFunctions: true, Script: true,
}

var programmingLanguages = []*Language{
	&otherCode,
	{
		Name: "other script", FamilyName: "text", Extensions: ".jl .nim .cr .ps1 .psm1 .awk .tcl .coffee .gd",
		Interpreters: "julia awk pwsh tclsh",
		EditorIDs:    "julia", Tests: "runtests *_test *_spec *.Tests test_* spec/",
		Literals: []Literal{hashWord, tripleDouble, doubleQuoted, singleQuoted},
		Keywords: otherKeywords, Imports: "import use", Cut: ByIndentation, Functions: "def func function proc",
		Script: true,
	},
	{
		Name: "go", Extensions: ".go",
		Tests: "*_test",
		Literals: []Literal{
			slashLine, slashBlock, doubleQuoted, singleQuoted, {Open: "`", Close: "`", Kind: String, Multiline: true},
		},
		Keywords: "break case chan const continue default defer else fallthrough for func go goto if import " +
			"interface map package range return select struct switch type var nil true false iota",
		Types: "any bool byte complex64 complex128 error float32 float64 int int8 int16 int32 int64 rune string " +
			"uint uint8 uint16 uint32 uint64 uintptr",
		Imports: "import package", Cut: ByBraces, Functions: "func", Containers: "type", TypeLast: true,
		ImportForm: ImportsPaths, Reach: InFolder, RejectsUnused: true,
		BuiltIns: "_ append cap clear close comparable complex copy delete imag len make max min new panic print " +
			"println real recover",
	},
	{
		Name: "c", Extensions: ".c",
		Tests:    cTests,
		Literals: []Literal{slashLine, slashBlock, doubleQuoted, character},
		Keywords: cKeywords, Types: cTypes,
		Imports: "include", Cut: ByBraces, BareFunctions: true, Semicolons: true, TypeFirst: true,
	},
	{
		Name: "c++", FamilyName: "c", Extensions: ".h .cc .cpp .cxx .c++ .hh .hpp .hxx .inl .ipp .cu .cuh",
		Tests: cTests,
		Literals: []Literal{
			slashLine, slashBlock, {Open: `"`, Kind: String, Shape: ShapeRawCpp}, doubleQuoted, character,
		},
		Keywords: cKeywords + "catch class co_await co_return co_yield constexpr decltype delete explicit final " +
			"friend mutable namespace new noexcept nullptr operator override private protected public template " +
			"this throw try typename using virtual",
		Types:   cTypes + "wchar_t",
		Imports: "include using import", Cut: ByBraces, Functions: "operator", Containers: "namespace",
		BareFunctions: true, Semicolons: true, TypeFirst: true,
	},
	{
		Name: "java", Extensions: ".java",
		Tests:    jvmTests,
		Literals: []Literal{slashLine, slashBlock, tripleDouble, doubleQuoted, singleQuoted},
		Keywords: "abstract assert break case catch class continue default do else enum extends final finally for " +
			"if implements import instanceof interface native new package private protected public return static " +
			"super switch synchronized this throw throws transient try var volatile while true false null",
		Types:   "boolean byte char double float int long short void",
		Imports: "import package", Cut: ByBraces, Containers: "class interface enum record new", Accessors: "static",
		BareFunctions: true, Semicolons: true, TypeFirst: true,
		ImportForm: ImportsPrefixed, Reach: InFolder, BuiltIns: jvmBuiltIns,
	},
	{
		Name: "c#", Extensions: ".cs", EditorIDs: "csharp",
		Tests: "*Test *Tests *.Test/",
		Literals: []Literal{
			slashLine, slashBlock, tripleRaw, {Open: `@"`, Close: `"`, Kind: String, Multiline: true},
			doubleQuoted, singleQuoted,
		},
		Keywords: "abstract as async await base break case catch checked class const continue default delegate do " +
			"else enum event explicit extern false finally fixed for foreach goto if implicit in interface " +
			"internal is lock namespace new null operator out override params private protected public readonly " +
			"ref return sealed sizeof static struct switch this throw true try typeof unchecked unsafe using var " +
			"virtual volatile while yield",
		Types:   "bool byte char decimal double float int long object sbyte short string uint ulong ushort void",
		Imports: "using", Cut: ByBraces, Functions: "operator", Containers: "class struct interface record namespace",
		Accessors: "get set init add remove", ArrowBodies: true, BareFunctions: true, Semicolons: true,
		TypeFirst: true,
	},
	{
		Name: "kotlin", Extensions: ".kt .kts", EditorIDs: "kotlin",
		Tests: jvmTests,
		Literals: []Literal{
			slashLine, slashNested, tripleRaw, {Open: `"`, Close: `"`, Kind: String, Escapes: true, Embeds: "${"},
			singleQuoted,
		},
		Keywords: "abstract as break catch class companion const continue do else enum false finally for fun if " +
			"import in inline interface internal is lateinit null object override package private protected public " +
			"return sealed super suspend this throw true try typealias val var when while",
		Imports: "import package", Cut: ByStatements, Functions: "fun constructor",
		Containers: "class interface object",
		Accessors:  "init", Variables: "val var",
		ImportForm: ImportsPrefixed, Reach: InFolder,
		BuiltIns: jvmBuiltIns + " Any Array Int List Map Set Unit check emptyList emptyMap error it listOf mapOf " +
			"maxOf minOf mutableListOf mutableMapOf println require requireNotNull run setOf synchronized with",
	},
	{
		Name: "swift", Extensions: ".swift",
		Tests: "*Test *Tests *Spec",
		Literals: []Literal{
			slashLine, slashNested, tripleDouble, {Open: `"`, Close: `"`, Kind: String, Escapes: true, Embeds: `\(`},
		},
		Keywords: "as async await break case catch class continue default defer deinit do else enum extension " +
			"fallthrough false fileprivate final for func guard if import in init inout internal is let mutating " +
			"nil override private protocol public repeat rethrows return self static struct subscript super switch " +
			"throw throws true try typealias var weak where while",
		Imports: "import", Cut: ByStatements, Functions: "func init deinit subscript",
		Containers: "class struct enum extension protocol actor", Variables: "let var",
	},
	{
		Name: "rust", Extensions: ".rs", EditorIDs: "rust",
		Tests: "tests *_test *_tests", InlineTests: TestAttributes,
		Literals: []Literal{
			slashLine, slashNested, {Open: `"`, Kind: String, Shape: ShapeRawRust}, longDouble, character,
		},
		Keywords: "as async await break const continue crate dyn else enum extern false fn for if impl in let loop " +
			"match mod move mut pub ref return self static struct super trait true type unsafe use where while",
		Types:   "bool char f32 f64 i8 i16 i32 i64 i128 isize str u8 u16 u32 u64 u128 usize",
		Imports: "use", Cut: ByBraces, Functions: "fn macro_rules", Containers: "impl trait mod struct enum",
		Semicolons: true,
		ImportForm: ImportsPrefixed, Reach: InFile,
	},
	{
		Name: "javascript", Extensions: ".js .jsx .mjs .cjs", EditorIDs: "javascript javascriptreact",
		Interpreters: "node",
		Tests:        jsTests,
		Literals:     jsLiterals, Keywords: jsKeywords,
		Imports: "import require", Cut: ByStatements, Functions: "function", Containers: "class",
		BareFunctions: true, Script: true,
		ImportForm: ImportsBraced, Reach: InFile,
	},
	{
		Name: "typescript", FamilyName: "javascript", Extensions: ".ts .tsx .mts .cts",
		EditorIDs: "typescript typescriptreact", Interpreters: "deno",
		Tests:    jsTests,
		Literals: jsLiterals,
		Keywords: jsKeywords + "abstract as declare enum implements interface keyof namespace private protected " +
			"public readonly",
		Types:   "any bigint boolean never number object string unknown",
		Imports: "import require", Cut: ByStatements, Functions: "function",
		Containers:    "class interface namespace enum",
		BareFunctions: true, Script: true,
		ImportForm: ImportsBraced, Reach: InFile, OptionalTypes: true,
	},
	{
		Name: "python", Extensions: ".py .pyi .pyw .bzl", EditorIDs: "python", Interpreters: "python",
		Tests: "test_* *_test *_tests tests conftest",
		Literals: []Literal{
			hashLine, tripleDouble, TripleSingle, doubleQuoted, singleQuoted,
		},
		Keywords: "False None True and as assert async await break class continue def del elif else except finally " +
			"for from global if import in is lambda nonlocal not or pass raise return self try while with yield",
		Imports: "import from", Cut: ByIndentation, Functions: "def", Containers: "class", Script: true,
		DocStrings: true, Offside: true,
		ImportForm: ImportsFrom, Reach: InFile, OptionalTypes: true,
	},
	{
		Name:       "ruby",
		Extensions: ".rb .rake .gemspec .ru .podspec .jbuilder rakefile gemfile podfile fastfile vagrantfile",
		EditorIDs:  "ruby", Interpreters: "ruby",
		Tests: "*_test *_spec test_* spec/",
		Literals: []Literal{
			hashLine, {Open: "=begin", Close: "\n=end", Kind: Comment, Multiline: true, After: " "}, regex, heredoc,
			{Open: `"`, Close: `"`, Kind: String, Escapes: true, Multiline: true, Embeds: "#{"}, singleQuoted,
		},
		Keywords: "alias and begin break case class def do else elsif end ensure false for if in module next nil " +
			"not or redo rescue retry return self super then true undef unless until when while yield",
		Imports: "require require_relative", Cut: ByIndentation, Functions: "def", Containers: "class module",
		Script: true,
	},
	{
		Name: "php", Extensions: ".php .phtml", Interpreters: "php",
		Tests:    "*Test *Cest spec/",
		Literals: []Literal{slashLine, slashBlock, hashLine, heredoc, longDouble, longSingle},
		Keywords: "abstract as break case catch class clone const continue default do echo else elseif enum " +
			"extends false final finally fn for foreach function global if implements instanceof interface match " +
			"namespace new null private protected public readonly return static switch throw trait true try use " +
			"while yield",
		Types:   "array bool callable float int iterable mixed string void",
		Imports: "use require require_once include include_once", Cut: ByBraces, Functions: "function",
		Containers: "class interface trait enum", Semicolons: true, Script: true, Sigils: true,
		ImportForm: ImportsPrefixed,
	},
	{
		Name: "shell", FamilyName: "text", Extensions: ".sh .bash .zsh .ksh .bats", EditorIDs: "shellscript",
		Interpreters: "sh bash zsh ksh dash",
		Tests:        "test_* *_test *-test *_spec",
		Literals: []Literal{
			hashWord, {Open: `\`, Kind: Operator, Shape: ShapeEscape}, heredoc, rawSingle,
			{Open: `"`, Close: `"`, Kind: String, Escapes: true, Multiline: true, Embeds: "$("},
		},
		Keywords: "case do done elif else esac export fi for function if in local readonly return select then " +
			"until while",
		Imports: "source", Cut: ByBraces, Functions: "function", BareFunctions: true, Script: true, Sigils: true,
	},
	{
		Name: "sql", Extensions: ".sql .psql .ddl",
		Literals: []Literal{dashLine, slashBlock, rawSingle},
		Keywords: "add all alter and as asc begin between by case check constraint create cross declare default " +
			"delete desc distinct drop else end exists foreign from full function group having if in index inner " +
			"insert into is join key left like limit not null offset on or order outer over partition primary " +
			"procedure references replace return returns right select set table then trigger union unique update " +
			"using values view when where with",
		Types: "bigint blob boolean char date decimal double float int integer numeric real serial smallint " +
			"text timestamp varchar",
		Containers: "create", Semicolons: true, Script: true, AllNames: true, FoldCase: true,
	},
	{
		Name: "lua", Extensions: ".lua", Interpreters: "lua luajit",
		Tests: "*_spec *_test test_* spec/",
		Literals: []Literal{
			{Open: "--[", Kind: Comment, Shape: ShapeLongBracket}, dashLine,
			{Open: "[", Kind: String, Shape: ShapeLongBracket},
			doubleQuoted, singleQuoted,
		},
		Keywords: "and break do else elseif end false for function goto if in local nil not or repeat return self " +
			"then true until while",
		Imports: "require", Cut: ByIndentation, Functions: "function", Script: true,
	},
	{
		Name: "scala", Extensions: ".scala .sc .sbt", Tests: jvmTests + " *Spec *Suite",
		Literals: []Literal{slashLine, slashNested, tripleRaw, doubleQuoted, character},
		Keywords: "abstract case catch class def do else enum extends false final finally for given if implicit " +
			"import lazy match new null object override package private protected return sealed super then this " +
			"throw trait true try type using val var while with yield",
		Imports: "import package", Cut: ByStatements, Functions: "def", Containers: "class object trait enum",
		Variables:  "val var",
		Offside:    true,
		ImportForm: ImportsPrefixed,
	},
	{
		Name: "dart", Extensions: ".dart", Tests: "*_test integration_test/",
		Literals: []Literal{
			slashLine, slashNested, tripleDouble, TripleSingle,
			{Open: `"`, Close: `"`, Kind: String, Escapes: true, Embeds: "${"},
			{Open: "'", Close: "'", Kind: String, Escapes: true, Embeds: "${"},
		},
		Keywords: "abstract as assert async await break case catch class const continue default do else enum " +
			"export extends extension factory false final finally for if implements import in is late mixin new " +
			"null required rethrow return static super switch this throw true try typedef var while with yield",
		Types:   "bool double dynamic int num void",
		Imports: "import export part", Cut: ByBraces, Containers: "class mixin enum extension",
		ArrowBodies: true, BareFunctions: true, Semicolons: true, TypeFirst: true,
	},
	{
		Name: "zig", Extensions: ".zig", Tests: "*_test test tests", InlineTests: TestBlocks,
		Literals: []Literal{slashLine, {Open: `\\`, Kind: String}, doubleQuoted, character},
		Keywords: "and break catch comptime const continue defer else enum errdefer error export extern false fn " +
			"for if inline null or orelse packed pub return struct switch test true try undefined union " +
			"unreachable var while",
		Types: "anyerror anytype bool f32 f64 i8 i16 i32 i64 isize type u8 u16 u32 u64 usize void",
		Cut:   ByBraces, Functions: "fn", Containers: "struct enum union", Semicolons: true,
	},
	{
		Name: "elixir", Extensions: ".ex .exs", Interpreters: "elixir", Tests: "*_test",
		Literals: []Literal{
			hashWord, tripleDouble, TripleSingle,
			{Open: `"`, Close: `"`, Kind: String, Escapes: true, Embeds: "#{"}, singleQuoted,
		},
		Keywords: "after alias and case catch cond def defmacro defmacrop defmodule defp do else end false fn for " +
			"if import in nil not or quote raise receive require rescue true try unless use when with",
		Imports: "import alias require use", Cut: ByIndentation, Functions: "def defp defmacro defmacrop",
		Containers: "defmodule",
		Script:     true,
	},
	{
		Name: "perl", Extensions: ".pl .pm .t .perl", Interpreters: "perl",
		Literals: []Literal{
			{Open: "#", Kind: Comment, After: ";{}"}, heredoc, regex, doubleQuoted, singleQuoted,
			perlDocs("=head"), perlDocs("=item"), perlDocs("=pod"), perlDocs("=over"), perlDocs("=encoding"),
		},
		Keywords: "and cmp do else elsif eq eval for foreach ge gt if last le local lt my ne next not or our " +
			"package redo require return sub undef unless until use while",
		Imports: "use require package", Cut: ByIndentation, Functions: "sub", Script: true,
	},
	{
		Name: "r", Extensions: ".r", Interpreters: "Rscript", Tests: "test-* test_*",
		Literals: []Literal{hashLine, longDouble, longSingle},
		Keywords: "break else for function if in next repeat return while FALSE TRUE NULL NA Inf NaN",
		Imports:  "library require", Cut: ByIndentation, Functions: "function", Script: true,
	},
	{
		Name: "haskell", Extensions: ".hs", Interpreters: "runghc runhaskell", Tests: "*Spec *Test",
		Literals: []Literal{
			{Open: "{-", Close: "-}", Kind: Comment, Multiline: true, Nests: true}, dashLine, doubleQuoted, character,
		},
		Keywords: "case class data deriving do else if import in instance let module newtype of then type where",
		Imports:  "import module", Cut: ByEquations, Script: true, Offside: true,
	},
	{
		Name: "hcl", Extensions: ".tf .tfvars .hcl .tofu", EditorIDs: "terraform", Tests: "*.tftest",
		Literals: []Literal{
			hashLine, slashLine, slashBlock, heredoc,
			{Open: `"`, Close: `"`, Kind: String, Escapes: true, Embeds: "${"},
		},
		Keywords: "data dynamic false for if in locals module null output provider resource true variable",
		Types:    "any bool number string", Cut: ByStatements, Labelled: true, Script: true,
	},
}

func perlDocs(opener string) Literal {
	return Literal{Open: opener, Close: "\n=cut", Kind: Comment, Multiline: true, After: " "}
}
