package change

import (
	"bytes"
	"sort"
	"unicode"

	"github.com/kindred-diff/kindred/engine/token"
	"github.com/kindred-diff/kindred/internal/text"
)

// An outline is the parts of a text that --function-context shows whole. Each list is in order.
type outline struct {
	lines     text.Lines
	functions []lineSpan // As the tokenizer finds them.
	sections  []lineSpan // As git finds them without a driver: each begins with a word in the first column.
}

func outlineOf(lines text.Lines, language *token.Language) outline {
	o := outline{lines: lines}
	tokens := language.Tokens(nil, lines.From(0))
	for _, unit := range language.Units(tokens, lines.From(0)) {
		if unit.Name >= 0 {
			first := lines.At(int(tokens[unit.First].Start))
			last := lines.At(int(tokens[unit.End-1].End) - 1)
			o.functions = append(o.functions, lineSpan{o.withComment(first, o.functions), last + 1})
		}
	}
	section := lineSpan{}
	for number := range lines.Count() {
		line := lines.Line(number)
		if beginsSection(line) {
			first := o.withComment(number, nil)
			if first <= section.first {
				first = number
			}
			section.end = min(section.end, first)
			for section.end > section.first && text.IsBlank(lines.Line(section.end-1)) {
				section.end--
			}
			o.sections = append(o.sections, section)
			section.first = first
		}
		section.end = number + 1
	}
	o.sections = append(o.sections, section)
	return o
}

func beginsSection(line []byte) bool {
	return line[0] <= unicode.MaxASCII && unicode.IsLetter(rune(line[0])) || line[0] == '_' || line[0] == '$'
}

// withComment moves a first line up over those that stand right above it, as far as the last of the earlier spans.
func (o *outline) withComment(first int, earlier []lineSpan) int {
	floor := 0
	if len(earlier) > 0 {
		floor = earlier[len(earlier)-1].end
	}
	for first > floor && !text.IsBlank(o.lines.Line(first-1)) && !beginsSection(o.lines.Line(first-1)) {
		first--
	}
	return first
}

// around returns the lines of the functions that an edit is in.
func (o *outline) around(deleted lineSpan, inserted []byte) lineSpan {
	if deleted.first < deleted.end {
		return o.at(deleted.first).union(o.at(deleted.end - 1))
	}
	if deleted.first == 0 {
		return deleted
	}
	above := o.at(deleted.first - 1)
	if above.end <= deleted.first && indentOf(inserted) <= indentOf(o.lines.From(above.first)) {
		return deleted // It follows the function, and is no part of it.
	}
	return above
}

// at returns the function that a line is in, or else its section.
func (o *outline) at(line int) lineSpan {
	for _, spans := range [...][]lineSpan{o.functions, o.sections} {
		i := sort.Search(len(spans), func(i int) bool { return spans[i].end > line })
		if i < len(spans) && spans[i].first <= line {
			return spans[i]
		}
	}
	return lineSpan{line, line + 1}
}

// indentOf counts the white space before the first line that is not blank.
func indentOf(data []byte) int {
	for line := range bytes.Lines(data) {
		if !text.IsBlank(line) {
			return len(line) - len(bytes.TrimLeft(line, " \t"))
		}
	}
	return 0
}
