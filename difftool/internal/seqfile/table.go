package seqfile

import (
	"fmt"
	"math/big"
	"slices"
	"strings"
	"unicode"
)

// blanks, as a separator, stands for any run of white space.
const blanks = ' '

// A table is a text cut into cells, without its comments, empty rows and empty columns at either side.
type table struct {
	rows      []row
	separator rune
	mark      Decimal
}

type row struct {
	line  int
	cells []string
}

// cell returns "" past the end of the row, where empty cells were dropped.
func (r row) cell(column int) string {
	if column < len(r.cells) {
		return r.cells[column]
	}
	return ""
}

func (r row) errorf(format string, args ...any) error {
	return fmt.Errorf("line %d: %w", r.line, fmt.Errorf(format, args...))
}

// parseTable reads cells separated by tabs, semicolons, commas or blanks. firstLine is the number of text's first line.
func parseTable(text string, firstLine int, mark Decimal) table {
	t := table{mark: mark}
	var lines []string
	for i, line := range strings.Split(text, "\n") {
		trimmed := strings.Trim(line, " \t\uFEFF\x1A")
		if declared, ok := strings.CutPrefix(line, "sep="); ok && len(declared) == 1 && lines == nil {
			t.separator = rune(declared[0])
		} else if trimmed != "" && !isComment(trimmed) {
			lines = append(lines, line)
			t.rows = append(t.rows, row{line: firstLine + i})
		}
	}
	if t.separator == 0 {
		t.separator = separatorOf(lines, mark)
	}
	for i, line := range lines {
		t.rows[i].cells = splitCells(line, t.separator)
	}
	t.rows = slices.DeleteFunc(t.rows, func(r row) bool { return len(r.cells) == 0 })
	margin := len(text)
	for _, r := range t.rows {
		margin = min(margin, slices.IndexFunc(r.cells, func(cell string) bool { return cell != "" }))
	}
	for i := range t.rows {
		t.rows[i].cells = t.rows[i].cells[margin:]
	}
	if mark == AutoDecimal {
		t.mark = markIn(t.rows)
	}
	return t
}

// isComment does not take a first cell of "#", which is a common heading and may be a symbol, for a comment.
func isComment(line string) bool {
	return line[0] == '#' && strings.IndexAny(line, ",;\t") != 1 || strings.HasPrefix(line, "```")
}

// separatorOf judges by the lines that hold digits, less a first one that may be a title.
func separatorOf(lines []string, mark Decimal) rune {
	lines = slices.DeleteFunc(slices.Clone(lines), func(line string) bool { return !strings.ContainsAny(line, "0123456789") })
	if len(lines) > 1 && unicode.IsLetter([]rune(lines[0])[0]) {
		lines = lines[1:]
	}
	for i, line := range lines {
		lines[i] = strings.TrimSpace(withoutQuoted(line))
	}
	all := strings.Join(lines, "\n")
	for _, separator := range ";\t|" {
		if strings.ContainsRune(all, separator) {
			return separator
		}
	}
	if !strings.Contains(all, ",") {
		return blanks
	}
	// Commas that all lie within numbers, which blanks set apart, are decimal marks.
	for field := range strings.FieldsSeq(all) {
		if strings.Contains(field, ",") && (field[0] == ',' || field[len(field)-1] == ',' || !isNumber(field)) {
			return ','
		}
	}
	if mark == DecimalComma || strings.Contains(all, " ") {
		return blanks
	}
	return ','
}

func withoutQuoted(line string) string {
	parts := strings.Split(line, `"`)
	for i := 1; i+1 < len(parts); i += 2 {
		parts[i] = "q"
	}
	return strings.Join(parts, "")
}

// splitCells cuts a line as CSV does. encoding/csv cannot do it: it has no runs of blanks for a separator, and does
// not tell a quoted blank, which is a symbol, from padding.
func splitCells(line string, separator rune) (cells []string) {
	isPadding := func(r rune) bool {
		return (unicode.IsSpace(r) || r == '\uFEFF' || r == '\x1A') && (r != separator || r == blanks)
	}
	ends := string(separator)
	if separator == blanks {
		ends = " \t"
	}
	for line != "" {
		cell, rest := cutQuoted(strings.TrimLeftFunc(line, isPadding))
		line = ""
		if rest != "" {
			if end := strings.IndexAny(rest, ends); end >= 0 {
				rest, line = rest[:end], rest[end+1:]
			}
			cell += strings.TrimRightFunc(rest, isPadding)
		}
		cells = append(cells, cell)
	}
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}

// cutQuoted returns the quoted text at the start of s, if there is one, and what follows.
func cutQuoted(s string) (quoted, rest string) {
	for i := 1; i < len(s) && s[0] == '"'; i++ {
		if strings.HasPrefix(s[i:], `""`) {
			i++
		} else if s[i] == '"' {
			return strings.ReplaceAll(s[1:i], `""`, `"`), s[i+1:]
		}
	}
	return "", s
}

func (t table) number(r row, column int) (*big.Rat, error) {
	if r.cell(column) == "" {
		return nil, r.errorf("a number is missing")
	}
	number, err := ParseNumber(r.cells[column], t.mark)
	if err != nil {
		return nil, r.errorf("%w", err)
	}
	return number, nil
}

// maxWhole keeps sums of weights and scores far from overflowing.
const maxWhole = 1_000_000_000

func (t table) wholeNumber(r row, column int) (int, error) {
	number, err := t.number(r, column)
	if err != nil {
		return 0, err
	}
	if !number.IsInt() || number.Num().CmpAbs(big.NewInt(maxWhole)) > 0 {
		return 0, r.errorf("%q is not a whole number up to %d; scale all values alike", brief(r.cells[column]), maxWhole)
	}
	return int(number.Num().Int64()), nil
}

func allNumbers(cells []string) bool {
	return len(cells) > 0 && !slices.ContainsFunc(cells, func(cell string) bool { return !isNumber(cell) })
}
