package spacing

import (
	"bytes"
	"regexp"
	"slices"
	"sync"

	"github.com/kindred-diff/kindred/engine/internal/lang"
)

// These find the marks that formatters add and drop. Each must leave the same program when it is taken out alone, or
// with its partner.

func (p *parsedSection) isOptionalComma(at int) bool {
	closer := p.markAt(p.codeFrom(at + 1))
	if !lang.IsOneOf(closer, p.lastComma) || lang.IsOneOf(p.markAt(p.codeBefore(at)), "([{<,;\x00") {
		return false
	}
	opener := p.openerAround(at)
	switch {
	case p.directives && (p.directiveAt(at) != nil || p.markAt(p.openerAround(max(opener, 0))) == '('):
		return false // It may part the arguments of a macro.
	case p.language.Name == "rust" && p.isInMacroRules(at):
		return false // It is a token to match, or to repeat.
	case p.language.TypeLast && bytes.IndexByte(p.src[p.codeBefore(at):at], '\n') >= 0:
		return false // The line break before it has ended the statement.
	case closer == '>':
		return p.language.Name != "javascript" && p.src[p.codeFrom(at+1)-1] != ',' // <T,> tells a type from a tag.
	case p.elements && closer == ')':
		return opener >= 0 && p.opensArguments(opener)
	case !p.tuples || closer == '}':
		return true
	case opener < 0:
		return false
	case p.language.DocStrings && p.keywordEndingAt(p.codeBefore(opener)) == "import":
		return true
	case closer == ']' && !p.language.DocStrings:
		return true
	case closer == ')' && p.followsCallee(opener), closer == ']' && p.opensPythonList(opener):
		return true // Elsewhere the one comma may make a tuple.
	}
	hasOwnCommas := func(i int) bool {
		return lang.HasPrefix(p.src[i:], "lambda") || !p.language.DocStrings && lang.IsOneOf(p.src[i], "<|")
	}
	isComma := func(i int) bool { return p.src[i] == ',' }
	first := at // Of either.
	p.hasOutermost(opener, at, func(i int) bool {
		if isComma(i) || hasOwnCommas(i) {
			first = i
		}
		return first < at
	})
	return first < at && isComma(first)
}

// followsCallee reports whether a "(" in Python or Rust certainly begins arguments or parameters.
func (p *parsedSection) followsCallee(at int) bool {
	before, isPython := p.lineUpTo(at), p.language.DocStrings
	if isPython { // In Rust, a tuple may follow a block, an attribute or a lifetime.
		before = bytes.TrimRight(before, " \t")
	}
	if len(before) == 0 {
		return false
	}
	last := before[len(before)-1]
	if word := p.keywordEndingAt(p.codeBefore(at)); word != "" && isNameByte(last) {
		isLifetime := bytes.HasSuffix(before, []byte("'"+word))
		return !isLifetime && !lang.Listed(p.language.Keywords+" case match", word) || word == "self"
	}
	isMacro := last == '!' && len(before) > 1 && isNameByte(before[len(before)-2])
	isGeneric := last == '>' && !isPython && containsAny(before, "fn ", "struct ", "::<")
	return isNameByte(last) || last == ')' || isPython && last == ']' || isMacro || isGeneric
}

// opensPythonList reports whether a "[" certainly begins a list, and no subscript.
func (p *parsedSection) opensPythonList(at int) bool {
	last, line := p.codeBefore(at), p.lineUpTo(at)
	if len(bytes.TrimSpace(line)) == 0 && p.openerAround(at) < 0 {
		return !p.followsBackslash(at - len(line))
	}
	const beforeValues = "return yield in is not and or if elif else while for assert"
	return lang.IsOneOf(p.markAt(last), "([{,;=:+-*%|&<>") || lang.Listed(beforeValues, p.keywordEndingAt(last))
}

// isInMacroRules reports whether an offset is in the definition of a macro of Rust.
func (p *parsedSection) isInMacroRules(offset int) bool {
	for opener, depth := p.openerAround(offset), 0; opener >= 0 && depth < maxDepth; depth++ {
		if p.markAt(opener-1) == '$' || containsAny(p.lineUpTo(opener), "macro_rules!") {
			return true
		}
		opener = p.openerAround(opener)
	}
	return false
}

// opensArguments reports whether a "(" in JavaScript begins arguments or parameters.
func (p *parsedSection) opensArguments(at int) bool {
	last := p.codeBefore(at)
	word := p.keywordEndingAt(last)
	isCall := isNameByte(p.markAt(last)) && !lang.Listed(scriptOperators+" if for while with switch", word)
	_, closer, _ := p.pairAt(at, "()")
	next := max(p.codeFrom(closer+1), 0)
	return isCall || lang.IsOneOf(p.markAt(last), ")]>.!*\"") || lang.HasAnyPrefix(p.src[next:], "=>", ":", "{")
}

var assignments = []string{" =", " +=", " -=", " *=", " |="}

var annotatedName = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^[\w.]+:$`) })

// isOptionalInPython finds parentheses that only wrap all of a statement's value, which lets that be broken into lines.
func (p *parsedSection) isOptionalInPython(at int) bool {
	opener, closer, ok := p.pairAt(at, "()")
	if !ok || p.openerAround(opener) >= 0 || p.codeFrom(opener+1) == closer {
		return false
	}
	before := bytes.TrimSpace(p.lineUpTo(opener))
	word := wordBefore(before)
	endsIn := func(mark string) bool { return bytes.HasSuffix(before, []byte(mark)) }
	isAssigned := slices.ContainsFunc(assignments, endsIn)
	isMessage := lang.HasPrefix(before, "assert ") && endsIn(",")
	isAnnotation := annotatedName().Match(before) && !lang.Listed("else try finally except lambda", string(before[:len(before)-1]))
	if !isAssigned && !isMessage && !isAnnotation && !endsIn(") ->") && !lang.Listed("return import if elif while assert in", word) {
		return false
	}
	needsThem := p.hasOutermost(opener, closer, func(i int) bool {
		startsWord := !isNameByte(p.src[i-1])
		assigns := p.src[i] == '=' && !lang.IsOneOf(p.src[i-1], "=!<>") && p.src[i+1] != '='
		return assigns || startsWord && lang.Listed("for yield", wordFrom(p.src, i))
	})
	if needsThem {
		return false
	}
	after, _, _ := bytes.Cut(p.src[closer+1:p.lineEndNear(closer)], []byte("#"))
	rest, hasComma := string(bytes.TrimSpace(after)), p.hasComma(opener, closer)
	switch {
	case isAnnotation:
		return !hasComma && (rest == "" || lang.HasPrefix(after, " = "))
	case endsIn(") ->") || lang.Listed("if elif while", string(before)):
		return rest == ":" && !hasComma
	case word == "in":
		return rest == ":" && lang.HasPrefix(before, "for ") && bytes.Count(before, []byte(" in")) == 1
	case string(before) == "assert":
		return !hasComma && (rest == "" || rest[0] == ',')
	}
	return rest == "" && (isAssigned || isMessage && !hasComma || string(before) == "return" || word == "import")
}

// isOptionalInStyle finds the semicolon after the last declaration of a rule.
func (p *parsedSection) isOptionalInStyle(at int) bool {
	return p.src[at] == ';' && p.markAt(p.codeFrom(at+1)) == '}' && !lang.IsOneOf(p.markAt(p.codeBefore(at)), `;{\`)
}

func (p *parsedSection) isOptionalInScript(at int) bool {
	switch p.src[at] {
	case ';':
		return p.isOptionalSemicolon(at)
	case '|': // Before the first type of a union.
		isAlone := at+1 < p.end && p.src[at+1] == ' '
		return isAlone && p.language.OptionalTypes && lang.IsOneOf(p.markAt(p.codeBefore(at)), "=:(<,[")
	}
	opener, closer, ok := p.pairAt(at, "()")
	return ok && p.areOptionalParentheses(opener, closer)
}

// These may be the name of a field, or say something of the one on the next line.
const modifiers = "get set static async let declare abstract readonly public private protected override accessor " +
	"export import default await delete type namespace module interface enum as satisfies of"

// isOptionalSemicolon reports whether a line break in place of a semicolon would end the statement too.
func (p *parsedSection) isOptionalSemicolon(at int) bool {
	last, next := p.codeBefore(at), p.codeFrom(at+1)
	mark, word := p.markAt(last), p.keywordEndingAt(last)
	isStep := last > 0 && (mark == '+' || mark == '-') && p.src[last-1] == mark
	isArrow := last > 0 && mark == '>' && p.src[last-1] == '='
	endsValue := isNameByte(mark) || lang.IsOneOf(mark, `)]}">!`) && !isArrow || isStep
	isType := word == "const" && p.keywordEndingAt(p.codeBefore(last+1-len(word))) == "as"
	opener := p.openerAround(at)
	isInValue := opener > 0 && (p.valueBraces[opener] || p.regionAt(opener-1).is(quoted))
	switch {
	case isInValue || lang.IsOneOf(p.markAt(opener), "([") || opener >= 0 && p.opensList(opener):
		return false
	case lang.IsOneOf(p.markAt(next), "([") && (mark == '{' || mark == '}' && p.closesBlock(last)):
		return true // It is a statement of its own, which guards code that is written without semicolons.
	case !endsValue || p.closesHeader(last):
		return false
	case lang.Listed(neverLast, word) && !isType || word == "void" && !p.language.OptionalTypes:
		return false
	case next < 0:
		return len(bytes.TrimSpace(p.src[at+1:min(at+nearby, p.end)])) == 0 || p.regionAt(p.end-2).isSkipped()
	case p.markAt(next) == '}':
		return true
	case lang.Listed(modifiers, word) && p.startsMember(last+1-len(word)):
		return false
	case p.regionAt(p.gapAt(at+1, at+1).next).is(blockComment) && p.hasTextAfter(at, " \t"):
		return false
	}
	following := wordFrom(p.src, next)
	if mark == '}' && lang.Listed("else catch finally while from", following) {
		return false
	}
	isInfix := lang.Listed("in instanceof as satisfies extends implements is with assert", following)
	isInfix = isInfix && !lang.HasPrefix(p.src[next+len(following):], ":") && following != "assert"
	return following != "" && !isInfix || lang.IsOneOf(p.src[next], `"'@#`)
}

// opensList reports whether a "{" certainly begins an object, a pattern or a list of names.
func (p *parsedSection) opensList(at int) bool {
	last := p.codeBefore(at)
	return lang.IsOneOf(p.markAt(last), "([") || lang.Listed("import export const let var return", p.keywordEndingAt(last))
}

// closesBlock reports whether a "}" ends the body of an "if", a loop or a "try".
func (p *parsedSection) closesBlock(at int) bool {
	last := p.codeBefore(p.openerAround(at))
	return p.closesHeader(last) || lang.Listed("else finally", p.keywordEndingAt(last))
}

// startsMember reports whether the word at an offset follows no operator, and so may be a modifier or a keyword.
func (p *parsedSection) startsMember(at int) bool {
	last := p.codeBefore(at)
	return !lang.IsOneOf(p.markAt(last), "=:|&+-*,?") && p.keywordEndingAt(last) != "return"
}

// areOptionalParentheses reports whether they wrap an arrow's one parameter, an element, or all of a statement's value.
func (p *parsedSection) areOptionalParentheses(opener, closer int) bool {
	last, first, next := p.codeBefore(opener), p.codeFrom(opener+1), p.codeFrom(closer+1)
	mark, word := p.markAt(last), p.keywordEndingAt(last)
	followsArrow := mark == '>' && last > 0 && p.src[last-1] == '='
	isValueDue := lang.IsOneOf(mark, "([{,=:?&|") || followsArrow || lang.Listed("return async default", word)
	isCast := containsAny(p.src[last+1:opener], "@type", "@satisfies") // Those of JSDoc need them.
	if !isValueDue || isCast || first == closer || first < 0 {
		return false
	}
	end := p.codeBefore(closer) + 1
	if next >= 0 && lang.HasPrefix(p.src[next:], "=>") {
		return first+len(wordFrom(p.src, first)) == end
	}
	if word == "async" || word == "default" {
		return false
	}
	// Whatever follows them on the next line must not be able to go on with what they hold.
	endsStatement := next < 0 || lang.IsOneOf(p.markAt(next), ";}") ||
		!p.hasTextAfter(closer, " \t") && isNameByte(p.src[next]) && !p.isInfix(next)
	if p.isElement(first, end) {
		return endsStatement || lang.IsOneOf(p.markAt(next), ")],:")
	}
	isAssigned := bytes.HasSuffix(p.src[:last+1], []byte(" =")) && p.markAt(p.openerAround(opener)) != '('
	isResult := word == "return" && !bytes.Contains(p.src[last:opener], []byte("\n"))
	return (isAssigned || isResult) && endsStatement && !p.hasComma(opener, closer)
}

func (p *parsedSection) isInfix(at int) bool {
	return lang.Listed("in instanceof as satisfies", wordFrom(p.src, at))
}

// isOptionalInRust finds the braces around the one expression of an arm or a closure, and the comma after an arm or
// the last bound of a "where".
func (p *parsedSection) isOptionalInRust(at int) bool {
	if p.src[at] == ',' {
		next := p.markAt(p.codeFrom(at + 1))
		return p.endsArm(at) || (next == '{' || next == ';') && p.isInWhere(at)
	}
	opener, closer, ok := p.pairAt(at, "{}")
	if !ok || p.codeFrom(opener+1) == closer {
		return false
	}
	last := p.codeBefore(opener)
	isArm := last > 0 && lang.HasPrefix(p.src[last-1:], "=>") && p.isMatch(p.openerAround(opener))
	isClosure := p.markAt(last) == '|' && p.markAt(p.openerAround(opener)) == '(' &&
		lang.IsOneOf(p.markAt(p.codeFrom(closer+1)), "),") && p.opensClosure(last)
	if !isArm && !isClosure {
		return false
	}
	hasStatements := p.hasOutermost(opener, closer, func(i int) bool {
		// In a block, what follows a closing brace may be a statement of its own.
		goesOn := p.src[i] == '{' && p.followsBlock(i, closer)
		return p.src[i] == ';' || p.src[i] == '#' || goesOn
	})
	return !hasStatements
}

// followsBlock reports whether more than "else" follows the block that opens at an offset, before an end.
func (p *parsedSection) followsBlock(opener, end int) bool {
	_, closer, _ := p.pairAt(opener, "{}")
	next := p.codeFrom(closer + 1)
	return next != end && (next < 0 || wordFrom(p.src, next) != "else")
}

// opensClosure reports whether the bar at an offset ends the parameters of a closure that is an argument.
func (p *parsedSection) opensClosure(bar int) bool {
	opener := p.openerAround(bar)
	first := opener + 1 + bytes.LastIndexByte(p.src[opener+1:bar], '|')
	last := p.codeBefore(first)
	return first > opener && (lang.IsOneOf(p.markAt(last), "(,") || p.keywordEndingAt(last) == "move")
}

// isMatch reports whether the bracket at an offset opens the arms of a match, and not the rules of a macro.
func (p *parsedSection) isMatch(opener int) bool {
	return p.markAt(opener) == '{' && p.hasInHeader(opener, "match")
}

func (p *parsedSection) isInWhere(at int) bool {
	return p.hasInHeader(at, "where")
}

// hasInHeader reports whether a keyword stands before an offset, with no brace or semicolon between them.
func (p *parsedSection) hasInHeader(offset int, keyword string) bool {
	around := p.openerAround(offset)
	for at := p.codeBefore(offset); at > max(around, offset-nearby); at = p.codeBefore(at) {
		switch mark := p.markAt(at); {
		case mark == ')' || mark == ']':
			at = max(p.openerAround(at), 0)
		case mark == '}' || mark == ';':
			return false
		case mark == keyword[len(keyword)-1] && !isNameByte(p.src[at+1]) && p.keywordEndingAt(at) == keyword:
			return true
		}
	}
	return false
}

// endsArm reports whether the comma at an offset stands right within a match, and after the "=>" of its arm.
func (p *parsedSection) endsArm(at int) bool {
	opener := p.openerAround(at)
	if !p.isMatch(opener) {
		return false
	}
	// Between generic arguments and a closure's parameters, no "=>" comes before the next comma, or the last has none.
	_, closer, ok := p.pairAt(opener, "{}")
	arrow := -1
	p.hasOutermost(at, closer, func(i int) bool {
		if lang.HasPrefix(p.src[i:], "=>") {
			arrow = i
		}
		return arrow >= 0 || lang.IsOneOf(p.src[i], ",>")
	})
	return ok && arrow >= 0
}
