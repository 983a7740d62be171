package seqfile

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"
)

// ParseSeries reads a list of numbers, or a column of a table. column is a heading, a number from 1, or "" if there
// is only one to choose. Equal cells give the same *big.Rat.
func ParseSeries(text, column string, options Options) ([]*big.Rat, error) {
	trimmed := strings.TrimSpace(text)
	isArray := strings.HasPrefix(trimmed, "[") && strings.HasSuffix(trimmed, "]")
	if isArray {
		text, options.Decimal = strings.NewReplacer("[", " ", "]", " ", ",", " ").Replace(text), DecimalPoint
	}
	t := parseTable(text, 1, options)
	var above, header row
	if headings := t.countHeadings(column); headings > 0 && !isArray {
		header = t.rows[headings-1]
		if headings > 1 && (t.separator != blanks || column != "") && indexOfHeading(header.cells, column) < 0 {
			above = t.rows[headings-2]
		}
		if headings == len(t.rows) {
			return nil, header.errorAt(0, "%q is not a number", brief(header.cells[0]))
		}
		t.skip(t.rows[:headings])
		t.checkSingleHeading(headings, column)
		t.rows = t.rows[headings:]
	}
	if last := len(t.rows) - 1; last > 0 && strings.EqualFold(t.rows[last].cells[0], "total") {
		t.rows = t.rows[:last]
	}
	chosen, err := t.chooseColumn(header.cells, column)
	if err == nil && chosen >= 0 {
		err = t.checkYears(header, chosen)
	}
	if err != nil {
		return nil, err
	}
	if width := len(header.cells); chosen >= 0 && width > 1 && len(above.cells) == width && header.cell(chosen) != "" {
		t.warn(header.errorAt(chosen, doubtfulHeading, brief(header.cell(chosen))))
	}
	return t.values(chosen)
}

// checkSingleHeading does not let a word pass in silence that stands right below the heading of a single column.
func (t table) checkSingleHeading(headings int, column string) {
	if headings < 2 {
		return
	}
	above, header, first := t.rows[headings-2], t.rows[headings-1], t.rows[headings]
	isSingle := len(above.cells) == 1 && len(header.cells) == 1 && len(first.cells) == 1
	if isSingle && above.line+1 == header.line && indexOfHeading(header.cells, column) < 0 {
		t.warn(header.errorAt(0, doubtfulHeading, brief(header.cells[0])))
	}
}

const doubtfulHeading = "%q is taken as a heading, though the line above may be that"

// values reads the cells of one column that are not empty, or for -1 those of all.
func (t table) values(chosen int) (series []*big.Rat, err error) {
	parsed := map[string]*big.Rat{}
	for _, r := range t.rows {
		for c, cell := range r.cells {
			if cell == "" || chosen >= 0 && c != chosen {
				continue
			}
			if parsed[cell] == nil {
				if parsed[cell], err = t.number(r, c); err != nil {
					return nil, err
				}
			}
			series = append(series, parsed[cell])
		}
	}
	if series == nil && chosen >= 0 {
		return nil, fmt.Errorf("column %d has no numbers", chosen+1)
	}
	return series, nil
}

// countHeadings returns how many rows of titles and headings stand above the data.
func (t table) countHeadings(column string) int {
	count := 0
	for _, r := range t.rows {
		cells := r.cells
		if t.separator == blanks && column == "" {
			cells = cells[:1] // A title may hold a year.
		}
		isData := slices.ContainsFunc(cells, isValue)
		isNamed := column != "" && indexOfHeading(cells, column) >= 0
		switch {
		case isNamed && isData && (isYear(column) || !isNumber(column) && onlyYears(cells)):
			return count + 1
		case isData:
			return count
		case isNamed && len(cells) > 1:
			return count + 1
		}
		count++
	}
	return count
}

func indexOfHeading(header []string, name string) int {
	return slices.IndexFunc(header, func(heading string) bool { return strings.EqualFold(heading, name) })
}

// onlyYears reports whether the cells have no other values than years.
func onlyYears(cells []string) bool {
	return !slices.ContainsFunc(cells, func(cell string) bool { return isValue(cell) && !isYear(cell) })
}

// checkYears does not let a year pass in silence for the first value of a column that has no other.
func (t table) checkYears(header row, column int) error {
	first := t.rows[0]
	year := first.cell(column)
	hasYear := func(r row) bool { return isYear(r.cell(column)) }
	mayBeHeadings := len(t.rows) > 1 && isYear(year) && onlyYears(first.cells) && len(header.cells) < len(first.cells)
	if !mayBeHeadings || slices.ContainsFunc(t.rows[1:], hasYear) {
		return nil
	}
	years := slices.DeleteFunc(slices.Clone(first.cells), func(cell string) bool { return !isYear(cell) })
	if len(years) > 1 {
		const unclear = "%s may be a heading or a value; say --column %s, or put a line of headings above it"
		return first.errorAt(column, unclear, year, year)
	}
	t.warn(first.errorAt(column, "%s is read as a value; if it is a heading, say --column %s", year, year))
	return nil
}

// underHeading returns the column that has the heading with some index.
func (t table) underHeading(header []string, index int) (int, error) {
	var wider []row // With a number past the last heading.
	for _, r := range t.rows {
		if len(r.cells) > len(header) && isValue(r.cells[len(header)]) {
			wider = append(wider, r)
		}
	}
	longer := slices.DeleteFunc(slices.Clone(t.rows), func(r row) bool { return len(r.cells) != len(header)+1 })
	switch {
	case 2*len(longer) > len(t.rows) && len(header) > 1 || len(longer) == len(t.rows):
		// R leaves out the heading of its row names.
		if t.separator != blanks {
			const named = "%q is taken as the row's name, as the rows have one cell more than there are headings"
			t.warn(longer[0].errorAt(0, named, brief(longer[0].cells[0])))
		}
		return index + 1, nil
	case len(wider) > 0:
		return 0, wider[0].errorAt(len(header), "%q has no heading above it", brief(wider[0].cells[len(header)]))
	}
	return index, nil
}

// chooseColumn returns the index of the column to read, or -1 to read all cells as one list.
func (t table) chooseColumn(header []string, wanted string) (int, error) {
	width, even := 0, true
	for _, r := range t.rows {
		even = even && len(r.cells) == len(t.rows[0].cells)
		width = max(width, len(r.cells))
	}
	if wanted != "" {
		if c := indexOfHeading(header, wanted); c >= 0 {
			return t.underHeading(header, c)
		}
		if c, err := strconv.Atoi(wanted); err == nil && 1 <= c && c <= width {
			return c - 1, nil
		}
		return 0, fmt.Errorf("there is no column %q; it has %d, with the headings %q", wanted, width, header)
	}
	counts := isMeantAsNumber
	if !even && len(header) < 2 { // It is a list, which has no labels.
		counts = isValue
	}
	var numeric []int
	for _, r := range t.rows {
		for c, cell := range r.cells {
			if len(t.rows) > 1 && len(numeric) < 2 && !slices.Contains(numeric, c) && counts(cell) {
				numeric = append(numeric, c)
			}
		}
	}
	switch {
	case width <= 1, len(t.rows) == 1 && len(header) != width:
		return -1, nil
	case len(numeric) == 1:
		return numeric[0], nil
	case t.separator == ',' && width == 2 && len(header) != width:
		return 0, errors.New("its commas may part two columns or mark fractions; say --column N or --decimal comma")
	case len(header) > 1 || even && t.separator != blanks:
		return 0, fmt.Errorf("it has %d columns; choose one with --column NAME or --column N", width)
	}
	return -1, nil
}
