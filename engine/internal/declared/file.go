package declared

import (
	"bytes"
	"fmt"
	"slices"
	"sort"
	"sync"

	"github.com/kindred-diff/kindred/engine/internal/place"
	"github.com/kindred-diff/kindred/engine/token"
)

// A text has its lines counted.
type text struct {
	src    []byte
	starts []int // Of each line, and the end of the last.
}

func newText(src []byte) text {
	starts := []int{0}
	for line := range bytes.Lines(src) {
		starts = append(starts, starts[len(starts)-1]+len(line))
	}
	return text{src, starts}
}

func (t text) count() int {
	return len(t.starts) - 1
}

func (t text) lines(from, to int) []byte {
	return t.src[t.starts[min(from, t.count())]:t.starts[min(to, t.count())]]
}

func (t text) lineAt(offset int) int {
	return sort.SearchInts(t.starts, offset+1) - 1
}

// A file is one version of one, with line feeds for its line breaks.
type file struct {
	text
	path     string
	language *token.Language
	exists   bool
	hasCRLF  bool

	bare    text  // Without the markers.
	lineOf  []int // For each line of that, the file's.
	regions []*region
	byLabel map[string]*region
	faults  []Fault
	words   sync.Map // By the language that it was read in.
}

// A region is the lines between two markers.
type region struct {
	file        *file
	label       string
	open, close marker
	from, to    int // Lines of the bare text.
}

func (r *region) body() []byte {
	return r.file.bare.lines(r.from, r.to)
}

func (r *region) lineAbove() []byte {
	return r.file.bare.lines(max(r.from-1, 0), r.from)
}

func (r *region) lineBelow() []byte {
	return r.file.bare.lines(r.to, r.to+1)
}

// place takes in the markers.
func (r *region) place() place.Place {
	return place.Place{Path: r.file.path, Line: r.open.first, Count: r.close.last + 1 - r.open.first, Name: r.label}
}

// lineOf returns the line of the file for one of the body, or for its end.
func (r *region) lineOf(line int) int {
	if r.from+line >= r.to {
		return r.close.first
	}
	return r.file.lineOf[r.from+line]
}

// parse takes nil for a file that is not there.
func parse(path string, src []byte, languages *token.Mapping) *file {
	f := &file{path: path, exists: src != nil, hasCRLF: bytes.Contains(src, []byte("\r\n"))}
	if f.hasCRLF {
		src = bytes.ReplaceAll(src, []byte("\r\n"), []byte("\n"))
	}
	f.text, f.language, f.byLabel = newText(src), languages.ForFile(path, src), map[string]*region{}
	var bare []byte
	var open []*region
	done := 0
	keepUpTo := func(end int) {
		bare = append(bare, f.lines(done, end)...)
		for ; done < end; done++ {
			f.lineOf = append(f.lineOf, done)
		}
	}
	for _, m := range f.markers() {
		keepUpTo(m.first)
		if m.opens {
			open = append(open, &region{file: f, open: m, from: len(f.lineOf)})
		}
		if len(bytes.TrimSpace(m.code)) > 0 {
			bare, f.lineOf = append(append(bare, m.code...), '\n'), append(f.lineOf, m.first)
		}
		done = m.last + 1
		if m.flaw != "" {
			f.fault(m.first, m.flaw)
		}
		switch {
		case m.opens:
		case len(open) == 0:
			f.fault(m.first, closer+" has no "+opener+" above it")
		default:
			r := open[len(open)-1]
			open, r.close, r.to = open[:len(open)-1], m, len(f.lineOf)
			f.add(r)
		}
	}
	keepUpTo(f.count())
	f.bare = newText(bare)
	for _, r := range open {
		f.fault(r.open.first, opener+" has no "+closer+" below it")
	}
	slices.SortFunc(f.regions, func(a, b *region) int { return a.open.first - b.open.first })
	return f
}

func (f *file) add(r *region) {
	f.regions = append(f.regions, r)
	if len(r.open.items) == 0 {
		return
	}
	r.label = r.open.items[0]
	if first := f.byLabel[r.label]; first != nil {
		f.fault(r.open.first, fmt.Sprintf("line %d has the label %q too", first.open.first+1, r.label))
	} else {
		f.byLabel[r.label] = r
	}
}

func (f *file) fault(line int, message string) {
	f.faults = append(f.faults, Fault{Path: f.path, Line: line, Message: message, IsBroken: true})
}

// withLineBreaks gives new lines the file's own breaks.
func (f *file) withLineBreaks(lines []byte) []byte {
	if f.hasCRLF {
		return bytes.ReplaceAll(lines, []byte("\n"), []byte("\r\n"))
	}
	return lines
}
