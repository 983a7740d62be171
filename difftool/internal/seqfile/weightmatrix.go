package seqfile

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/kindred-diff/kindred/engine/uncertain"
)

// roundingPercent is how far from 1 a position's probabilities may add up: four of them with two digits each.
const roundingPercent = 2

// indexLetters are the one-letter headings that a column of position numbers may have.
const indexLetters = "iknpxIKNPX"

// A grid is the numbers of a position weight matrix, as the file arranges them.
type grid struct {
	letters       []string
	lettersAcross bool // a column for each letter and a row for each position, or else the other way round
	rows          []row
	columns       []int // the cells of each row that hold its numbers
	width         int   // how many cells a row may have
}

func (s section) parseMatrix(options Options) ([][]uncertain.Choice, error) {
	if strings.Contains(s.body, "[") { // JASPAR's brackets, with any spacing
		s.body = strings.NewReplacer("[", " ", "]", " ", "\t", " ").Replace(s.body)
	}
	t := parseTable(s.body, s.firstLine, options)
	g, err := layOut(t.rows, s.headed)
	if err == nil {
		err = t.checkUnread(g)
	}
	if err != nil {
		return nil, err
	}
	symbols, err := g.symbols()
	if err != nil {
		return nil, err
	}
	positions := make([][]uncertain.Choice, len(g.columns))
	if g.lettersAcross {
		positions = make([][]uncertain.Choice, len(g.rows))
	}
	for i, r := range g.rows {
		if len(r.cells) > g.width {
			return nil, r.errorf("there are %d cells, and the rows above have %d", len(r.cells), g.width)
		}
		for c, column := range g.columns {
			value, err := t.number(r, column)
			if err != nil {
				return nil, err
			}
			if value.Sign() < 0 {
				const negative = "%s is negative; give counts or probabilities, not log odds"
				return nil, r.errorAt(column, negative, r.cells[column])
			}
			position, letter := c, i
			if g.lettersAcross {
				position, letter = i, c
			}
			choice := uncertain.Choice{Symbol: symbols[letter], Probability: value}
			positions[position] = append(positions[position], choice)
		}
	}
	return positions, normalise(positions)
}

// checkUnread tells of the numbers that lie above a grid or beside it, other than those of its positions.
func (t table) checkUnread(g grid) error {
	above := t.rows[:len(t.rows)-len(g.rows)]
	if n := len(above); n > 0 && !g.lettersAcross {
		r := above[n-1]
		numbers := r.cells[max(len(r.cells)-len(g.columns), 0):]
		switch {
		case isCounting(numbers):
			above = above[:n-1]
		case len(r.cells) == g.width && r.cells[0] != "" && allNumbers(numbers):
			return r.errorAt(0, "the label %q is not one letter", brief(r.cells[0]))
		}
	}
	t.skip(above)
	for _, column := range columnsFrom(0, g.rows[0]) {
		cells := make([]string, len(g.rows))
		for i, r := range g.rows {
			cells[i] = r.cell(column)
		}
		isUnread := g.lettersAcross && !slices.Contains(g.columns, column)
		if isUnread && allNumbers(cells) && (column > 0 || !isCounting(cells)) {
			const unread = "the numbers in this column are not read, as its heading is not one letter"
			t.warn(g.rows[0].errorAt(column, unread))
		}
	}
	return nil
}

// isCounting reports whether each cell is a whole number, and one more than the last.
func isCounting(cells []string) bool {
	first, _ := strconv.Atoi(cells[0])
	for i, cell := range cells {
		if number, err := strconv.Atoi(cell); err != nil || number != first+i {
			return false
		}
	}
	return true
}

func isLabel(cell string) bool {
	return utf8.RuneCountInString(strings.TrimSuffix(cell, ":")) == 1 && !isNumber(cell) && cell != "#"
}

// layOut finds the letters: in a header, at the start of the rows, or, for the four bases of DNA, nowhere.
func layOut(rows []row, isJASPAR bool) (grid, error) {
	for i, r := range rows {
		if g, ok := underHeader(r, rows[i+1:]); ok {
			return g, nil
		}
		if isLabel(r.cells[0]) && slices.ContainsFunc(r.cells[1:], isValue) {
			g := grid{rows: rows[i:], columns: columnsFrom(1, r), width: len(r.cells)}
			for _, r := range g.rows {
				g.letters = append(g.letters, r.cells[0])
			}
			return g, nil
		}
	}

	g := grid{letters: strings.Split(nucleotides, ""), rows: rows}
	if len(rows) == 0 || !isValue(rows[0].cells[0]) {
		const unknown = "this is neither FASTQ, IUPAC codes nor a matrix with a letter for each row or each column"
		return g, errors.New(unknown)
	}
	g.columns, g.width = columnsFrom(0, rows[0]), len(rows[0].cells)
	g.lettersAcross = len(rows) != len(nucleotides)
	if g.lettersAcross && g.width != len(nucleotides) || !g.lettersAcross && g.width == len(nucleotides) && !isJASPAR {
		const unlabelled = "the matrix does not say which numbers belong to which letter; label its rows or its columns"
		return g, errors.New(unlabelled)
	}
	return g, nil
}

func columnsFrom(first int, r row) (columns []int) {
	for column := first; column < len(r.cells); column++ {
		columns = append(columns, column)
	}
	return columns
}

// underHeader takes the columns that header gives a letter, and leaves out others such as positions and remarks.
func underHeader(header row, rows []row) (grid, bool) {
	if len(rows) == 0 || isLabel(rows[0].cells[0]) || !slices.ContainsFunc(rows[0].cells, isMeantAsNumber) {
		return grid{}, false
	}
	g := grid{lettersAcross: true, rows: rows, width: len(header.cells)}
	names, numbered := header.cells, isNumbered(rows)
	if len(rows[0].cells) == g.width+1 && (numbered || !isMeantAsNumber(rows[0].cells[0])) {
		// R gives row names no heading.
		names = append([]string{""}, names...)
		g.width++
	}
	for column, name := range names {
		isPositions := column == 0 && numbered && strings.ContainsAny(name, indexLetters)
		if isLabel(name) && !isPositions {
			g.letters = append(g.letters, name)
			g.columns = append(g.columns, column)
		}
	}
	return g, len(g.letters) >= 2
}

// isNumbered reports whether the first column counts the rows, from 0 or from 1.
func isNumbered(rows []row) bool {
	cells := make([]string, len(rows))
	for i, r := range rows {
		cells[i] = r.cells[0]
	}
	first, _ := strconv.Atoi(cells[0])
	return isCounting(cells) && (first == 0 || first == 1)
}

// symbols spells the four bases as FASTQ and IUPAC codes do, so that all three can be compared.
func (g grid) symbols() ([]uint32, error) {
	var symbols, bases []uint32
	for _, label := range g.letters {
		if !isLabel(label) {
			return nil, fmt.Errorf("the label %q is not one letter", brief(label))
		}
		symbol, _ := utf8.DecodeRuneInString(label)
		if slices.Contains(symbols, uint32(symbol)) {
			return nil, fmt.Errorf("the letter %q is listed twice", symbol)
		}
		symbols = append(symbols, uint32(symbol))
		if choices, _ := choicesOf(symbol); len(choices) == 1 && !slices.Contains(bases, choices[0].Symbol) {
			bases = append(bases, choices[0].Symbol)
		}
	}
	if len(symbols) == len(nucleotides) && len(bases) == len(nucleotides) {
		return bases, nil
	}
	return symbols, nil
}

// normalise turns counts into probabilities. Probabilities stay as they are written.
func normalise(positions [][]uncertain.Choice) error {
	one, slack := big.NewRat(1, 1), big.NewRat(roundingPercent, 100)
	totals := make([]*big.Rat, len(positions))
	areProbabilities := false
	for i, choices := range positions {
		totals[i] = new(big.Rat)
		fractional := false
		for _, c := range choices {
			totals[i].Add(totals[i], c.Probability)
			fractional = fractional || !c.Probability.IsInt()
		}
		areProbabilities = areProbabilities || fractional && new(big.Rat).Sub(totals[i], one).Cmp(slack) <= 0
	}
	for i, choices := range positions {
		off := new(big.Rat).Sub(totals[i], one)
		if totals[i].Sign() == 0 || areProbabilities && off.Abs(off).Cmp(slack) > 0 {
			return fmt.Errorf("the probabilities at position %d add up to %s, not 1", i+1, totals[i].FloatString(3))
		}
		for _, c := range choices {
			if !areProbabilities {
				c.Probability.Quo(c.Probability, totals[i])
			} else if c.Probability.Cmp(one) > 0 {
				return fmt.Errorf("a probability at position %d is above 1", i+1)
			}
		}
	}
	return nil
}
