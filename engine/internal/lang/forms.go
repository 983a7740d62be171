package lang

// These marks and words have one meaning in all the languages that have them. Drift reads code by them.
const (
	ShortDeclarer   = ":=" // x := 1
	LambdaArrow     = "=>" // x => x
	ClosureBar      = "|"  // |x| x
	PointerArrow    = "->" // p->x
	PathMark        = "::" // a::b
	OptionalDot     = "?." // a?.b
	RangeMark       = ".." // It is read apart from the third dot of "...".
	Sigil           = "$"  // $x
	Blank           = "_"  // It can be declared many times, and need not be used.
	LifetimeMark    = "'"  // &'a T
	DecoratorMark   = "@"  // @cached
	DirectiveMark   = "#"  // #ifdef, or #[attribute]
	BlockCommentEnd = "*/"
	CastWord        = "as"
	CaseWord        = "case"
	DefaultWord     = "default"
	ElseWord        = "else"
	ForWord         = "for"    // It declares the loop's variables.
	GuardWord       = "guard"  // What it declares lives on after its block.
	LambdaWord      = "lambda" // The colon after its parameter begins no type.
	MacroWord       = "define"
	StructWord      = "struct"
	VarWord         = "var"
	TestWord        = "test" // A part of a test's name.
)
