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
func ParseSeries(text, column string, mark Decimal) ([]*big.Rat, error) {
	if trimmed := strings.TrimSpace(text); strings.HasPrefix(trimmed, "[") && strings.HasSuffix(trimmed, "]") {
		text, mark = strings.NewReplacer("[", " ", "]", " ", ",", " ").Replace(text), DecimalPoint
	}
	t := parseTable(text, 1, mark)
	headings := 0
	for headings < len(t.rows) && isHeading(t.rows[headings], t.separator == blanks && column == "") {
		headings++
	}
	var header row
	if headings > 0 {
		header = t.rows[headings-1]
		if headings == len(t.rows) {
			return nil, header.errorf("%q is not a number", brief(header.cells[0]))
		}
	}
	t.rows = t.rows[headings:]
	if last := len(t.rows) - 1; last > 0 && strings.EqualFold(t.rows[last].cells[0], "total") {
		t.rows = t.rows[:last]
	}
	chosen, err := t.chooseColumn(header.cells, column)
	if err != nil {
		return nil, err
	}

	var series []*big.Rat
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

// isHeading tells a title or a header from data. A mistyped or missing first value is data, so that it is reported.
func isHeading(r row, isList bool) bool {
	cells := r.cells
	if isList {
		cells = cells[:1] // A title may hold a year.
	}
	return !slices.ContainsFunc(cells, func(cell string) bool {
		return cell != "" && strings.ContainsRune("+-.0123456789", rune(cell[0])) || isNumber(cell) ||
			slices.Contains([]string{"nan", "na", "n/a", "inf", "null"}, strings.ToLower(cell))
	})
}

// chooseColumn returns the index of the column to read, or -1 to read all cells as one list.
func (t table) chooseColumn(header []string, wanted string) (int, error) {
	var numeric []int
	width, even := 0, true
	for _, r := range t.rows {
		for c, cell := range r.cells {
			if len(t.rows) > 1 && len(numeric) < 2 && !slices.Contains(numeric, c) && isNumber(cell) {
				numeric = append(numeric, c)
			}
		}
		even = even && len(r.cells) == len(t.rows[0].cells)
		width = max(width, len(r.cells))
	}
	if wanted != "" {
		if c := slices.IndexFunc(header, func(name string) bool { return strings.EqualFold(name, wanted) }); c >= 0 {
			return c + max(0, width-len(header)), nil // R leaves out the heading of its row names.
		}
		if c, err := strconv.Atoi(wanted); err == nil && 1 <= c && c <= width {
			return c - 1, nil
		}
		return 0, fmt.Errorf("there is no column %q; it has %d, with the headings %q", wanted, width, header)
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
