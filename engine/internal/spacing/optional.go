package spacing

import (
	"bytes"
	"slices"
	"sort"

	"github.com/kindred-diff/kindred/engine/internal/lang"
)

// A bracket says which opener is the innermost from an offset on.
type bracket struct {
	from, opener int32
}

func (p *parsedSection) readBrackets(upTo int) []bracket {
	var list []bracket
	open := []int32{-1}
	regions := p.regions
	for at := p.start; at < upTo; at++ {
		if len(regions) > 0 && at == regions[0].start {
			at = regions[0].end - 1
			regions = regions[1:]
			continue
		}
		switch p.src[at] {
		case '(', '[', '{':
			open = append(open, int32(at))
		case ')', ']', '}':
			open = open[:max(len(open)-1, 1)]
		default:
			continue
		}
		list = append(list, bracket{int32(at + 1), open[len(open)-1]})
	}
	return list
}

// openerAround returns the offset of the innermost bracket that is open before the byte at an offset, or -1.
func (p *parsedSection) openerAround(offset int) int {
	list := p.brackets()
	i := sort.Search(len(list), func(i int) bool { return int(list[i].from) > offset })
	if i == 0 {
		return -1
	}
	return int(list[i-1].opener)
}

func (p *parsedSection) isOptionalComma(at int) bool {
	after := bytes.TrimLeft(p.src[at+1:], " \t\r\n")
	before := bytes.TrimRight(p.lineUpTo(at), " \t")
	endsList := len(after) > 0 && lang.IsOneOf(after[0], p.lastComma)
	if !endsList || len(before) == 0 || lang.IsOneOf(before[len(before)-1], "([{,") {
		return false
	}
	if !p.tuples || after[0] == '}' {
		return true
	}
	opener := p.openerAround(at)
	if opener < 0 {
		return false
	}
	if p.wraps && wordBefore(p.lineUpTo(opener)) == "import" {
		return true
	}
	// After a value, "(" begins arguments and "[" a subscript. Elsewhere they begin a tuple and a list.
	if p.followsValue(opener) == (after[0] == ')') {
		return true
	}
	items := p.src[opener:at]
	if len(items) > nearby || bytes.Contains(items, []byte("lambda")) || bytes.ContainsAny(items, "<|") {
		return false // These have commas of their own.
	}
	for i := opener; i < at; i++ {
		if p.src[i] == ',' && p.regionAt(i) == nil && p.openerAround(i) == opener {
			return true
		}
	}
	return false
}

func (p *parsedSection) followsValue(at int) bool {
	before := bytes.TrimRight(p.lineUpTo(at), " \t")
	if len(before) == 0 {
		return p.src[at] == '[' && p.openerAround(at) >= 0 // It may be the subscript of the line above.
	}
	word := wordBefore(before)
	if word != "" {
		return !lang.Listed(p.language.Keywords+" case match", word) || word == "self"
	}
	return lang.IsOneOf(before[len(before)-1], `)]}"'`)
}

var assignments = []string{" =", " +=", " -=", " *=", " |="}

// isOptionalParenthesis reports whether the "(" or ")" at an offset only wraps all of a statement's value, which lets
// that be broken into lines.
func (p *parsedSection) isOptionalParenthesis(at int) bool {
	opener := at
	if p.src[at] == ')' {
		opener = p.openerAround(at)
	}
	if opener < 0 || p.src[opener] != '(' {
		return false
	}
	before := bytes.TrimSpace(p.lineUpTo(opener))
	word := wordBefore(before)
	endsIn := func(mark string) bool { return bytes.HasSuffix(before, []byte(mark)) }
	isAssigned := slices.ContainsFunc(assignments, endsIn)
	isResult := bytes.HasSuffix(before, []byte(") ->"))
	followsKeyword := lang.Listed("return import if elif while assert", word) || lang.HasPrefix(before, "assert ")
	if !isAssigned && !isResult && !followsKeyword {
		return false
	}
	closer, hasComma := p.closerOf(opener)
	if closer < 0 || len(bytes.TrimSpace(p.src[opener+1:closer])) == 0 {
		return false
	}
	after := string(bytes.TrimSpace(p.src[closer+1 : p.lineEndNear(closer)]))
	if p.elements {
		return after == ";" && !hasComma && (isAssigned || string(before) == "return")
	}
	if p.openerAround(opener) >= 0 || p.needsParentheses(opener, closer) {
		return false
	}
	switch {
	case isResult || lang.Listed("if elif while", string(before)):
		return after == ":" && !hasComma
	case string(before) == "assert":
		return !hasComma && (after == "" || after[0] == ',')
	}
	isMessage := bytes.HasSuffix(before, []byte(",")) && !hasComma
	return after == "" && (isAssigned || isMessage || string(before) == "return" || word == "import")
}

// closerOf returns the offset of the bracket that closes a "(", or -1 if it is far, and whether a comma stands right
// between the two.
func (p *parsedSection) closerOf(opener int) (closer int, hasComma bool) {
	for at := opener + 1; at < min(opener+nearby, p.end); at++ {
		c := p.src[at]
		if c != ',' && c != ')' || p.regionAt(at) != nil || p.openerAround(at) != opener {
			continue
		}
		if c == ')' {
			return at, hasComma
		}
		hasComma = true
	}
	return -1, false
}

// needsParentheses reports whether Python code between two offsets is a generator or an assignment.
func (p *parsedSection) needsParentheses(opener, closer int) bool {
	for at := opener + 1; at < closer; at++ {
		isLoop := lang.HasPrefix(p.src[at:], "for") && isBlank(p.src[at-1]) && !lang.IsWordByte(p.src[at+3])
		isSign := lang.HasPrefix(p.src[at:], ":=") || isLoop
		if isSign && p.regionAt(at) == nil && p.openerAround(at) == opener {
			return true
		}
	}
	return false
}
