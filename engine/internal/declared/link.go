package declared

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/kindred-diff/kindred/engine/internal/place"
	"github.com/kindred-diff/kindred/engine/token"
)

// An end is one of the places that are being linked.
type end struct {
	place.Place
	file   *file
	region *region // If the lines are one already.
	label  string
}

// Link returns, for each file and in order, the hunks that make each place a region with the others as its targets.
func (t *Tree) Link(places []place.Place) (map[string][]Hunk, error) {
	places = slices.SortedFunc(slices.Values(places), place.Compare)
	var ends []end
	for i, p := range places {
		if i > 0 && place.Overlap(places[i-1], p) {
			return nil, fmt.Errorf("%s: two of the places share line %d", p.Path, p.Line+1)
		}
		e, err := t.newEnd(p, ends)
		if err != nil {
			return nil, err
		}
		ends = append(ends, e)
	}
	hunks := map[string][]Hunk{}
	for _, e := range ends {
		own, err := e.markers(t.missingTargets(e, ends))
		if err != nil {
			return nil, err
		}
		for _, h := range own {
			hunks[e.Path] = append(hunks[e.Path], Hunk{h.Line, h.Count, e.file.withLineBreaks(h.Text)})
		}
	}
	if len(hunks) == 0 {
		return nil, errors.New("these places are linked already")
	}
	return hunks, nil
}

func (t *Tree) newEnd(p place.Place, others []end) (end, error) {
	e := end{Place: p, file: t.revision(p.Path).new}
	last := place.End(p) - 1
	switch {
	case p.Line < 0 || p.Count < 1 || last >= e.file.count():
		return e, fmt.Errorf("%s: the file has %d lines, and the range must rise within those", p.Path, e.file.count())
	case len(bytes.TrimSpace(e.file.lines(p.Line, last+1))) == 0:
		return e, fmt.Errorf("%s:%d: there is nothing but blank lines to link", p.Path, p.Line+1)
	case len(e.file.faults) > 0:
		return e, fmt.Errorf("%s:%d: %s", p.Path, e.file.faults[0].Line+1, e.file.faults[0].Message)
	case strings.ContainsAny(p.Path, ",:#\"'\n") || strings.Count(p.Path, "(") != strings.Count(p.Path, ")"):
		return e, fmt.Errorf("%s: a marker cannot name this path", p.Path)
	}
	for _, r := range e.file.regions {
		startsThere := p.Line == r.open.first || p.Line == r.open.last+1
		isLastText := last < r.close.first && len(bytes.TrimSpace(e.file.lines(last+1, r.close.first))) == 0
		endsThere := last == r.close.last || isLastText
		isInside := p.Line > r.open.last && last < r.close.first
		isAround := p.Line <= r.open.first && last >= r.close.last
		if startsThere && endsThere {
			e.region, e.label = r, r.label
			return e, nil
		} else if place.Overlap(p, r.place()) && !isInside && !isAround {
			return e, fmt.Errorf("%s: the lines cut across the region that opens on line %d", p.Path, r.open.first+1)
		}
	}
	name := e.name()
	isTaken := func(other end) bool { return other.file == e.file && other.label == e.label }
	e.label = name
	for n := 2; e.file.byLabel[e.label] != nil || slices.ContainsFunc(others, isTaken); n++ {
		e.label = fmt.Sprint(name, "_", n)
	}
	return e, nil
}

var plainLabel = pattern(`^[A-Za-z_]\w*$`)

// name returns that of the function which the lines begin with, or else their first name.
func (e end) name() string {
	b := readBody(e.file.language, e.file.lines(e.Line, place.End(e.Place)))
	names := []string{e.Name}
	if units := e.file.language.Units(b.tokens, b.src); len(units) > 0 {
		names = append(names, b.word(units[0].Name))
	}
	for i, t := range b.tokens {
		if t.IsWord() {
			names = append(names, b.word(i))
		}
	}
	names = append(names, "twin")
	return names[slices.IndexFunc(names, plainLabel().MatchString)]
}

// missingTargets returns the others as an end's marker names them, but for those that it names already.
func (t *Tree) missingTargets(e end, ends []end) (items []string) {
	for _, other := range ends {
		item := "//" + other.Path
		if other.file == e.file && other.label != "" {
			item = ""
		}
		if other.label != "" {
			item += ":" + other.label
		}
		namesIt := func(known string) bool { return t.resolve(e.Path, known) == t.resolve(e.Path, item) }
		if other.Place != e.Place && (e.region == nil || !slices.ContainsFunc(e.region.close.items, namesIt)) {
			items = append(items, item)
		}
	}
	return items
}

func (e end) markers(targets []string) ([]Hunk, error) {
	list, f := strings.Join(targets, ", "), e.file
	if e.region != nil {
		m := e.region.close
		if list == "" {
			return nil, nil
		} else if len(m.items) > 0 {
			list += ", "
		}
		rest := f.src[m.listAt:f.starts[m.first+1]]
		if len(bytes.TrimSpace(rest)) == 0 {
			list = strings.TrimSpace(list)
		}
		return []Hunk{{m.first, 1, slices.Concat(f.src[f.starts[m.first]:m.listAt], []byte(list), rest)}}, nil
	}
	open, err := f.comment(e.Line, opener+"("+e.label+")", e.Line)
	if err != nil {
		return nil, err
	}
	shut, err := f.comment(place.End(e.Place), closer+"("+list+")", e.Line)
	if e.needsBlankLine() && shut.Count == 0 {
		shut.Text = slices.Concat([]byte("\n"), shut.Text)
	}
	return []Hunk{open, shut}, err
}

// needsBlankLine reports whether gofmt would part the closing marker from the declaration above it. Within another
// region, that line would be an edit.
func (e end) needsBlankLine() bool {
	last := e.file.lines(place.End(e.Place)-1, place.End(e.Place))
	endsDeclaration := bytes.HasPrefix(last, []byte("}")) || bytes.HasPrefix(last, []byte(")"))
	isAround := func(r *region) bool { return r.open.last < e.Line && e.Line < r.close.first }
	return e.file.language == token.Named("go") && endsDeclaration && !slices.ContainsFunc(e.file.regions, isAround)
}

// comment returns a hunk that puts a marker above a line. In code it is indented like another line.
func (f *file) comment(line int, says string, like int) (Hunk, error) {
	hunk, above, below := Hunk{Line: line}, f.lines(0, line), f.lines(line, f.count())
	if len(above) > 0 && !bytes.HasSuffix(above, []byte("\n")) {
		hunk = Hunk{line - 1, 1, append(slices.Clone(f.lines(line-1, line)), '\n')}
		above = append(slices.Clone(above), '\n')
	}
	comment := f.language.CommentAbove(slices.Concat(above, below), line, says)
	// Where strings are not known, and in a document, a comment is only sure to be one at the start of a paragraph.
	endsParagraph := len(bytes.TrimSpace(f.lines(line, line+1))) == 0
	mayPart := endsParagraph || f.language.IsPlain() && f.language.Content() != token.Prose
	if comment == "" && mayPart && line > 0 && !bytes.HasSuffix(above, []byte("\\\n")) {
		comment = f.language.CommentAbove(slices.Concat(above, []byte("\n"), below), line+1, says)
		hunk.Text = append(hunk.Text, '\n')
	}
	if f.language.IsWords() && f.language.IndentationMatters() {
		like = line
	}
	model := f.lines(like, like+1)
	indent := model[:len(model)-len(bytes.TrimLeft(model, " \t"))]
	added := slices.Concat(indent, []byte(comment+"\n"))
	hunk.Text = append(hunk.Text, added...)
	written := file{text: newText(slices.Concat(above, added, below)), path: f.path, language: f.language}
	if !slices.ContainsFunc(written.markers(), func(m marker) bool { return m.first == line && m.flaw == "" }) {
		return hunk, fmt.Errorf("%s: a comment above line %d might not be one, or change the meaning", f.path, line+1)
	}
	return hunk, nil
}
