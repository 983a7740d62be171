package seqfile

import (
	"errors"
	"slices"
	"strings"
)

// ParseWeights reads a symbol and its weight from each row, after any title or header.
func ParseWeights(text string, alphabet *Alphabet, options Options) (map[uint32]int, error) {
	t := parseTable(text, 1, options)
	t.rows = t.underWeightHeading()
	for i, r := range t.rows { // Also a=3 and a: 3.
		last := r.cells[len(r.cells)-1]
		if at := strings.LastIndexAny(last, "=:"); len(r.cells) == 1 && at > 0 {
			t.rows[i].cells = []string{strings.TrimSpace(last[:at]), strings.TrimSpace(last[at+1:])}
		} else if len(r.cells) == 3 && r.cells[1] == "=" {
			t.rows[i].cells = []string{r.cells[0], last}
		} else if symbol, ok := strings.CutSuffix(r.cells[0], ":"); ok && symbol != "" && alphabet.By == Char {
			r.cells[0] = symbol
		}
	}
	// A row that starts with a symbol is data even if its weight is mistyped, where symbols can be told from words.
	first := slices.IndexFunc(t.rows, func(r row) bool {
		_, isSymbol := (&Alphabet{By: Char}).Number(r.cells[0])
		hasWeight := len(r.cells) == 2 && isValue(r.cells[1]) && (alphabet.By != Char || !isYear(r.cells[1]))
		return isSymbol && (len(r.cells) <= 2 || isValue(r.cells[1])) || hasWeight
	})
	if first < 0 && len(t.rows) == 0 {
		return nil, errors.New("no weights found; each line needs a symbol and a number")
	}
	t.skip(t.rows[:max(first, 0)])
	t.rows = t.rows[max(first, 0):]
	return t.weights(alphabet)
}

// underWeightHeading cuts a table with a column headed "weight" down to that and the first other one.
func (t table) underWeightHeading() []row {
	rows := t.rows
	for i, header := range rows {
		if slices.ContainsFunc(header.cells, isNumber) {
			break
		}
		weight := slices.IndexFunc(header.cells, func(cell string) bool { return strings.EqualFold(cell, "weight") })
		if weight < 0 || len(header.cells) < 2 {
			continue
		}
		symbol := 1 - min(weight, 1)
		for k, r := range rows[i+1:] {
			rows[i+1+k].cells = []string{r.cell(symbol), r.cell(weight)}
			rows[i+1+k].columns = []int{symbol, weight}
		}
		return rows[i+1:]
	}
	return rows
}

// ParseWeightList reads weights written as a=3,b=1.
func ParseWeightList(list string, alphabet *Alphabet) (map[uint32]int, error) {
	t := table{Options: Options{Decimal: DecimalPoint}}
	for item := range strings.SplitSeq(list, ",") {
		at := strings.LastIndex(item, "=")
		if at < 0 {
			return nil, errors.New("write weights as a=3,b=1")
		}
		symbol := item[:at]
		if trimmed := strings.TrimSpace(symbol); trimmed != "" {
			symbol = trimmed
		}
		t.rows = append(t.rows, row{cells: []string{symbol, item[at+1:]}})
	}
	weights, err := t.weights(alphabet)
	return weights, errors.Unwrap(err) // A list has no line numbers.
}

func (t table) weights(alphabet *Alphabet) (map[uint32]int, error) {
	weights := map[uint32]int{}
	for _, r := range t.rows {
		if len(r.cells) != 2 {
			return nil, r.errorf("want a symbol and a weight, not %q", brief(strings.Join(r.cells, " ")))
		}
		symbol, err := symbolOf(r, 0, alphabet)
		if err != nil {
			return nil, err
		}
		weight, err := t.wholeNumber(r, 1)
		if err != nil {
			return nil, err
		}
		if weight < 0 {
			return nil, r.errorAt(1, "the weight of %q is negative", r.cells[0])
		}
		if earlier, listed := weights[symbol]; listed && earlier != weight {
			return nil, r.errorf("%q has two weights", r.cells[0])
		}
		weights[symbol] = weight
	}
	return weights, nil
}

func symbolOf(r row, column int, alphabet *Alphabet) (uint32, error) {
	symbol, ok := alphabet.Number(r.cells[column])
	if !ok {
		return 0, r.errorAt(column, "%q is not one character", brief(r.cells[column]))
	}
	return symbol, nil
}

// A Matrix holds the scores of pairs of symbols.
type Matrix struct {
	Rows, Columns map[uint32]int // from a symbol to its index in Scores
	Scores        [][]int
}

// ParseMatrix reads a table with symbols along its top and down its left side, as BLOSUM files have them.
func ParseMatrix(text string, alphabet *Alphabet, options Options) (Matrix, error) {
	t := parseTable(text, 1, options)
	// The header is the first row with a row of scores under it that it spans, with or without a corner cell.
	top := -1
	for i := len(t.rows) - 2; i >= 0; i-- {
		below := t.rows[i+1].cells
		corner := len(t.rows[i].cells) - (len(below) - 1)
		if (corner == 0 || corner == 1) && len(below) > 1 && slices.ContainsFunc(below[1:], isMeantAsNumber) {
			top = i
		}
	}
	if top < 0 {
		const expected = "it needs a line of symbols, then a symbol and its scores on each line"
		return Matrix{}, errors.New("no score matrix found; " + expected)
	}
	t.skip(t.rows[:top])
	header, width := t.rows[top], len(t.rows[top+1].cells)-1
	m := Matrix{Rows: map[uint32]int{}, Columns: map[uint32]int{}}
	for _, column := range columnsFrom(len(header.cells)-width, header) {
		if err := addLabel(m.Columns, header, column, alphabet); err != nil {
			return Matrix{}, err
		}
	}
	for _, r := range t.rows[top+1:] {
		if len(r.cells) != width+1 {
			return Matrix{}, r.errorf("want a symbol and %d scores, but there are %d cells", width, len(r.cells))
		}
		err := addLabel(m.Rows, r, 0, alphabet)
		scores := make([]int, width)
		for c := 0; c < width && err == nil; c++ {
			scores[c], err = t.wholeNumber(r, c+1)
		}
		if err != nil {
			return Matrix{}, err
		}
		m.Scores = append(m.Scores, scores)
	}
	return m, nil
}

func addLabel(labels map[uint32]int, r row, column int, alphabet *Alphabet) error {
	symbol, err := symbolOf(r, column, alphabet)
	if err != nil {
		return err
	}
	if _, listed := labels[symbol]; listed {
		return r.errorAt(column, "%q is listed twice", r.cells[column])
	}
	labels[symbol] = len(labels)
	return nil
}
