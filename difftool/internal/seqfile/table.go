package seqfile

import (
	"fmt"
	"math/big"
	"slices"
	"strings"
	"unicode"

	"github.com/kindred-diff/kindred/internal/text"
)

// blanks, as a separator, stands for any run of white space.
const blanks = ' '

// Options say how tables are read.
type Options struct {
	Decimal Decimal
	// Warn, if set, is told of whatever is passed over, or read one way, though it may be meant otherwise.
	Warn func(error)
	// CutAt, if set, ends a profile of codes or a read after so many positions, for a caller that refuses that many.
	CutAt int
}

// A table is a text cut into cells, without its comments, empty rows and empty columns at either side.
type table struct {
	rows      []row
	separator rune
	Options
}

type row struct {
	line  int
	cells []string
	// The file's column for each cell, from 0, if that is not margin more than its index.
	columns []int
	margin  int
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

// errorAt names a cell by its place in the file.
func (r row) errorAt(column int, format string, args ...any) error {
	if column < len(r.columns) {
		column = r.columns[column]
	}
	return fmt.Errorf("line %d, column %d: %w", r.line, r.margin+column+1, fmt.Errorf(format, args...))
}

func (t table) warn(err error) {
	if t.Warn != nil {
		t.Warn(err)
	}
}

// skip passes over the titles above a table, and says so of one that holds what may be data.
func (t table) skip(titles []row) {
	for _, r := range titles {
		isValue := func(cell string) bool { return isMeantAsNumber(cell) && !isYear(cell) }
		if c := slices.IndexFunc(r.cells, isValue); c >= 0 {
			t.warn(r.errorAt(c, "%q is taken as part of a title, and not read", brief(r.cells[c])))
		}
	}
}

// parseTable reads cells separated by tabs, semicolons, commas or blanks. firstLine is the number of text's first line.
func parseTable(text string, firstLine int, options Options) table {
	t := table{Options: options, rows: make([]row, 0, strings.Count(text, "\n")+1)}
	var comments []row
	all := strings.Split(text, "\n")
	joinQuotedBreaks(all)
	lines := make([]string, 0, len(all))
	hasComments := !isCSVOfHashes(all)
	for i, line := range all {
		trimmed := strings.Trim(line, " \t\uFEFF\x1A")
		if declared, ok := strings.CutPrefix(line, "sep="); ok && len(declared) == 1 && len(lines) == 0 {
			t.separator = rune(declared[0])
		} else if hasComments && trimmed != "" && isComment(trimmed) && !isOverflowAmongNumbers(all, i) {
			comments = append(comments, row{line: firstLine + i, cells: []string{trimmed}})
		} else if trimmed != "" {
			lines = append(lines, line)
			t.rows = append(t.rows, row{line: firstLine + i})
		}
	}
	if t.separator == 0 {
		t.separator = separatorOf(lines, t.Decimal)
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
		t.rows[i].margin = margin
	}
	if t.Decimal == AutoDecimal {
		t.Decimal = markIn(t.rows)
	}
	t.skipComments(comments)
	return t
}

// joinQuotedBreaks makes one line of each row with line breaks in a quoted cell. The others that it took become empty,
// so that all keep their numbers. A quote that is never closed at the end of a cell is a character like any other.
func joinQuotedBreaks(lines []string) {
	for i := 0; i < len(lines); i++ {
		if !strings.Contains(lines[i], `"`) || strings.HasPrefix(lines[i], "#") || !opensCell().MatchString(lines[i]) {
			continue
		}
		for last := i + 1; last < len(lines); last++ {
			if !strings.Contains(strings.ReplaceAll(lines[last], `""`, ""), `"`) {
				continue
			}
			closed := closesCell().FindString(lines[last])
			if closed == "" {
				break
			}
			if !opensCell().MatchString(lines[last][len(closed):]) {
				lines[i] = strings.Join(lines[i:last+1], " ")
				clear(lines[i+1 : last+1])
				break
			}
		}
	}
}

// skipComments says so of one that would do as a row, such as "#tag,3".
func (t table) skipComments(comments []row) {
	for _, r := range comments {
		cells := splitCells(r.cells[0], t.separator)
		isLabelled := len(cells) > 1 && !strings.ContainsAny(cells[0], " \t") && strings.Trim(cells[0], "#") != ""
		isAmongRows := len(t.rows) > 0 && t.rows[0].line < r.line && t.separator != blanks
		fits := isAmongRows && len(cells) > 1 && len(cells) == t.rows[0].margin+len(t.rows[0].cells)
		if isLabelled && allNumbers(cells[1:]) || fits && slices.ContainsFunc(cells, isNumber) {
			t.warn(r.errorAt(0, "the line is taken as a comment; if %q is data, put it in quotes", brief(cells[0])))
		}
	}
}

// isOverflowAmongNumbers tells ##### as a value from a rule between comments, by the lines around it.
func isOverflowAmongNumbers(lines []string, i int) bool {
	around := slices.Concat(lines[max(i-1, 0):i], lines[i+1:min(i+2, len(lines))])
	isRemark := func(line string) bool { return strings.HasPrefix(line, "#") && !isOverflow(line) }
	isOverflowing := isOverflow(strings.TrimSpace(lines[i]))
	return isOverflowing && slices.ContainsFunc(around, isNumber) && !slices.ContainsFunc(around, isRemark)
}

// isComment does not take for a comment a first cell of "#", which is a common heading and may be a symbol, nor a
// spreadsheet's error.
func isComment(line string) bool {
	if line[0] != '#' {
		return strings.HasPrefix(line, "```")
	}
	end := strings.IndexAny(line+" ", ",;|\t ")
	isCell := end < len(line) && line[end] != ' '
	return !sheetError().MatchString(line[:end]) && (!isCell || strings.Trim(line[:end], "#") != "")
}

// isRegularCSV reports whether headings are parted by commas alone, and every row has as many cells. The comma of a
// title has a space after it.
func isRegularCSV(lines []string) bool {
	if len(lines) < 2 {
		return false
	}
	header := withoutQuoted(lines[0])
	commas := strings.Count(header, ",")
	hasHeadings := commas > 0 && !slices.ContainsFunc(splitCells(lines[0], ','), isMeantAsNumber)
	isIrregular := func(line string) bool { return strings.Count(withoutQuoted(line), ",") != commas }
	hasOtherMarks := strings.ContainsAny(header, ";\t|") || strings.Contains(header, ", ")
	return hasHeadings && !hasOtherMarks && !slices.ContainsFunc(lines, isIrregular)
}

// partingComma matches one that is no decimal mark.
var partingComma = text.Pattern(`(^|\D),|,(\D|$)`)

// isCSVOfHashes reports whether all rows below such headings begin as a comment does, as those of colours may.
func isCSVOfHashes(lines []string) bool {
	lines = slices.DeleteFunc(slices.Clone(lines), func(line string) bool { return strings.TrimSpace(line) == "" })
	lacksHash := func(line string) bool { return line[0] != '#' }
	return len(lines) > 1 && lacksHash(lines[0]) && !slices.ContainsFunc(lines[1:], lacksHash) && isRegularCSV(lines)
}

// separatorOf judges by the lines that hold digits, less a first one that may be a title.
func separatorOf(lines []string, mark Decimal) rune {
	if mark != DecimalComma && isRegularCSV(lines) && slices.ContainsFunc(lines[1:], partingComma().MatchString) {
		return ','
	}
	lacksDigits := func(line string) bool { return !strings.ContainsAny(line, "0123456789") }
	lines = slices.DeleteFunc(slices.Clone(lines), lacksDigits)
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
		return nil, r.errorAt(column, "a number is missing")
	}
	if t.separator == ';' { // Where cells are parted so, the decimal mark is mostly a comma.
		if err := t.checkPoint(r, column); err != nil {
			return nil, err
		}
	}
	number, err := ParseNumber(r.cells[column], t.Decimal)
	if err != nil {
		return nil, r.errorAt(column, "%w", err)
	}
	return number, nil
}

// checkPoint refuses a number like 1.000 if nothing tells what its point marks.
func (t table) checkPoint(r row, column int) error {
	cell := r.cell(column)
	if t.Decimal == AutoDecimal && strings.Contains(cell, ".") && parseWith(cell, DecimalComma) != nil {
		const unclear = "the point in %q may mark a fraction or thousands; say --decimal point or --decimal comma"
		return r.errorAt(column, unclear, cell)
	}
	return nil
}

// maxWhole keeps sums of weights and scores far from overflowing.
const maxWhole = 1_000_000_000

func (t table) wholeNumber(r row, column int) (int, error) {
	if err := t.checkPoint(r, column); err != nil && t.separator != ',' {
		// A whole number has little use for a fraction.
		return 0, err
	}
	number, err := t.number(r, column)
	if err != nil {
		return 0, err
	}
	if !number.IsInt() || number.Num().CmpAbs(big.NewInt(maxWhole)) > 0 {
		const notWhole = "%q is not a whole number up to %d; scale all values alike"
		return 0, r.errorAt(column, notWhole, brief(r.cells[column]), maxWhole)
	}
	return int(number.Num().Int64()), nil
}

func allNumbers(cells []string) bool {
	return len(cells) > 0 && !slices.ContainsFunc(cells, func(cell string) bool { return !isNumber(cell) })
}
