package similar

import (
	"context"
	"slices"
	"sync"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/engine/mcs"
	"github.com/kindred-diff/kindred/engine/token"
)

// An Excerpt is whole lines of a file.
type Excerpt struct {
	Path     string
	Text     []byte
	Language *token.Language // If nil, the path tells it.
}

// A Core is what some excerpts all have, in order, whatever their layout and comments: the longest run of statements,
// and between those the longest run of tokens. In text of no known language, a statement is a line. Local names may
// differ if they do so throughout; brackets and blocks must hold the same things.
type Core struct {
	Shared  []int           // The lines, from 0, of the first excerpt that hold part of it.
	Departs [][]int         // For each excerpt, the lines that hold something outside it.
	Words   [][][]diff.Span // For each of those lines, what that is.
	Exact   bool            // False if the search was cut short: they do share this core, and perhaps a longer one.
}

// An alignment lines the members up by their symbols. What is lined up is in the core unless a later check fails it.
type alignment struct {
	members []member
	columns []column
	exact   bool

	// Buffers.
	cells     []int32 // For the tokens of columns.
	sequences [][]uint32
	indexes   [][]int32
	joints    []joint
}

var alignments = sync.Pool{New: func() any { return new(alignment) }}

// resized returns count elements of a buffer as they were left, and zero ones after those.
func resized[T any](buffer []T, count int) []T {
	return slices.Grow(buffer[:cap(buffer)], max(count-cap(buffer), 0))[:count]
}

// zeroed returns count zero elements, in the memory of a buffer.
func zeroed[T any](buffer []T, count int) []T {
	return append(buffer[:0], make([]T, count)...)
}

// A column is one token of each member, other than punctuation.
type column struct {
	tokens  []int32
	isWhole bool // Its statement was matched as a whole.
}

// Common returns the core of the excerpts.
func Common(ctx context.Context, excerpts []Excerpt) (Core, error) {
	if len(excerpts) == 0 {
		return Core{Exact: true}, nil
	}
	a := alignments.Get().(*alignment)
	defer alignments.Put(a)
	memberOf := a.readMembers(excerpts)
	a.columns, a.cells = a.columns[:0], a.cells[:0]
	a.exact = true
	a.alignStatements(ctx)
	if len(a.columns) == 0 { // However little they share, it is then all that there is to say.
		a.alignTokens(ctx, a.spans(func(m *member, _ int) span { return m.All() }), 0)
	}
	for _, c := range a.columns {
		a.set(c, true)
	}
	a.checkBlocks()
	a.checkNames()
	a.checkPunctuation()

	core := Core{Shared: a.members[0].sharedLines(), Exact: a.exact}
	for _, i := range memberOf {
		lines, words := a.members[i].departures()
		core.Departs = append(core.Departs, lines)
		core.Words = append(core.Words, words)
	}
	return core, ctx.Err()
}

func (a *alignment) set(c column, inCore bool) {
	for i, at := range c.tokens {
		a.members[i].inCore[at] = inCore
	}
}

func (a *alignment) spans(of func(m *member, i int) span) []span {
	all := make([]span, len(a.members))
	for i := range all {
		all[i] = of(&a.members[i], i)
	}
	return all
}

// longest returns where the sequence of each member has a longest subsequence of them all.
func (a *alignment) longest(ctx context.Context, sequences [][]uint32) [][]int {
	total := 1
	for i, sequence := range sequences {
		total += len(sequence) * a.members[i].excerpts
	}
	positions, exact := mcs.Core(ctx, sequences, coreSteps*total)
	a.exact = a.exact && exact
	return positions
}

func (a *alignment) alignStatements(ctx context.Context) {
	shapes := make([][]uint32, len(a.members))
	for i := range a.members {
		shapes[i] = a.members[i].shapes
	}
	shared := a.longest(ctx, shapes)
	for k := range shared[0] {
		a.preferSameNames(shared, k)
	}
	for k := range slices.Backward(shared[0]) {
		a.preferSameNames(shared, k)
	}

	done := make([]span, len(a.members))
	for k := range shared[0] {
		next := a.spans(func(m *member, i int) span { return m.statement(shared[i][k]) })
		between := func(_ *member, i int) span { return span{From: done[i].To, To: next[i].From} }
		a.alignTokens(ctx, a.spans(between), leastGapShare)
		a.alignWhole(ctx, next)
		done = next
	}
	rest := func(m *member, i int) span { return span{From: done[i].To, To: m.All().To} }
	a.alignTokens(ctx, a.spans(rest), leastGapShare)
}

// preferSameNames settles which of several statements of one shape, such as "x = 0" and "y = 0", is the k-th shared
// one.
func (a *alignment) preferSameNames(shared [][]int, k int) {
	free := func(i int) (from, to int) {
		from, to = 0, len(a.members[i].shapes)
		if k > 0 {
			from = shared[i][k-1] + 1
		}
		if k+1 < len(shared[i]) {
			to = shared[i][k+1]
		}
		return max(from, shared[i][k]-statementReach), min(to, shared[i][k]+statementReach+1)
	}
	first := &a.members[0]
	moveAllTo := func(statement int) bool {
		moved := make([]int, len(shared))
		for i := range shared {
			moved[i] = shared[i][k]
			if spellings := a.members[i].spellings; spellings[moved[i]] != first.spellings[statement] {
				from, to := free(i)
				n := slices.Index(spellings[from:to], first.spellings[statement])
				if n < 0 {
					return false
				}
				moved[i] = from + n
			}
		}
		for i := range shared {
			shared[i][k] = moved[i]
		}
		return true
	}
	if moveAllTo(shared[0][k]) {
		return
	}
	from, to := free(0)
	for statement := from; statement < to; statement++ {
		if first.shapes[statement] == first.shapes[shared[0][k]] && moveAllTo(statement) {
			return
		}
	}
}

// symbolsIn returns the symbols of each member within its span, and the tokens that they stand for. Both are valid
// until the next call.
func (a *alignment) symbolsIn(spans []span) (sequences [][]uint32, indexes [][]int32) {
	a.sequences, a.indexes = resized(a.sequences, len(spans)), resized(a.indexes, len(spans))
	for i, s := range spans {
		sequence, places := a.sequences[i][:0], a.indexes[i][:0]
		for at := s.From; at < s.To; at++ {
			if t := &a.members[i].Tokens[at]; t.Kind != token.Punctuation {
				sequence = append(sequence, coreSymbol(t))
				places = append(places, at)
			}
		}
		a.sequences[i], a.indexes[i] = sequence, places
	}
	return a.sequences, a.indexes
}

func (a *alignment) alignWhole(ctx context.Context, statements []span) {
	sequences, indexes := a.symbolsIn(statements)
	if slices.ContainsFunc(sequences, func(s []uint32) bool { return !slices.Equal(s, sequences[0]) }) {
		// Only their hashes were equal.
		a.alignTokens(ctx, statements, leastGapShare)
		return
	}
	for k := range sequences[0] {
		a.addColumn(true, func(i int) int32 { return indexes[i][k] })
	}
}

func (a *alignment) addColumn(isWhole bool, tokenOf func(member int) int32) {
	first := len(a.cells)
	for i := range a.members {
		a.cells = append(a.cells, tokenOf(i))
	}
	a.columns = append(a.columns, column{a.cells[first:], isWhole})
}

// alignTokens adds what the gaps share, if that is at least some share of the shortest.
func (a *alignment) alignTokens(ctx context.Context, gaps []span, leastShare float64) {
	if slices.ContainsFunc(gaps, func(gap span) bool { return gap.Len() == 0 }) {
		return
	}
	if !slices.ContainsFunc(gaps, func(gap span) bool { return gap.Len() <= maxGapTokens }) {
		a.exact = false
		middle := func(i int) int32 { return gaps[i].From + gaps[i].Len()/2 }
		before := func(_ *member, i int) span { return span{From: gaps[i].From, To: middle(i)} }
		a.alignTokens(ctx, a.spans(before), leastShare)
		after := func(_ *member, i int) span { return span{From: middle(i), To: gaps[i].To} }
		a.alignTokens(ctx, a.spans(after), leastShare)
		return
	}
	sequences, indexes := a.symbolsIn(gaps)
	shared := a.longest(ctx, sequences)
	fewest, most := len(sequences[0]), 0
	for _, sequence := range sequences {
		fewest, most = min(fewest, len(sequence)), max(most, len(sequence))
	}
	if most > lopsidedGap { // A long stretch has nearly any short one in it, here a token and there a token.
		fewest = most
	}
	if float64(len(shared[0])) >= leastShare*float64(fewest) {
		for k := range shared[0] {
			a.addColumn(false, func(i int) int32 { return indexes[i][shared[i][k]] })
		}
	}
}

// coreSymbol tells literals apart, unlike the search for copies: where they differ is worth showing.
func coreSymbol(t *token.Token) uint32 {
	if t.Kind == token.Local {
		return t.Symbol()
	}
	return t.Hash
}
