package behind

import (
	"cmp"
	"path"
	"slices"
	"strings"
	"sync"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/engine/token"
	"github.com/kindred-diff/kindred/internal/text"
)

// A Stale is a name whose last definition went, and the lines on which it still stands.
type Stale struct {
	Name    string
	Removed Site // The definition, in the text before the change.
	Left    []Site
}

// A Definition is that of a function, a type or a constant, in the text before a change.
type Definition struct {
	Name    string
	Removed Site

	language    *token.Language
	isFunction  bool
	renamedUses int // If the change renamed it, how many other mentions it took away.
}

// Wrote reports whether a name was put on a line in the knowledge that it is gone.
type Wrote func(name, path string, line int) bool

// Removed returns the definitions on the lines that a diff deletes, if their names have several words.
func Removed(path string, d *diff.File, languages *token.Mapping) (removed []Definition) {
	lost := lostNames(d)
	if len(lost) == 0 {
		return nil
	}
	f := newFile(path, d.Old, languages)
	if f.isRecord() {
		return nil
	}
	c := f.code()
	for i := range c.definitions() {
		if t := c.tokens[i]; lost[int(t.Start)] == int(t.End) && !c.overrides(i) {
			if site := f.site(int(t.Start), int(t.End)); !f.isSilenced(site.Line, 1) {
				removed = append(removed, Definition{c.word(i), site, f.language, c.isFunctionName(i), 0})
			}
		}
	}
	return removed
}

// lostNames returns the end for the start of each compound name in the deleted lines.
func lostNames(d *diff.File) map[int]int {
	lost := map[int]int{}
	for _, e := range d.Edits {
		for at, word := range wordsOf(d.Old[e.Old.Start:e.Old.End]) {
			if isCompound(word) {
				lost[e.Old.Start+at] = e.Old.Start + at + len(word)
			}
		}
	}
	return lost
}

// A nameSearch follows removed names through a tree.
type nameSearch struct {
	wrote Wrote
	list  []*trace
	named map[string]*trace
	mutex sync.Mutex
}

// A trace is what has been seen of one name.
type trace struct {
	Definition
	Left      []Site
	isAlive   bool // Something else may define it.
	looseUses int  // In code that need not mean the removed definition.
}

func newNameSearch(removed []Definition, wrote Wrote) *nameSearch {
	s := &nameSearch{wrote: wrote, named: map[string]*trace{}}
	for _, d := range removed {
		if s.named[d.Name] == nil {
			s.named[d.Name] = &trace{Definition: d}
			s.list = append(s.list, s.named[d.Name])
		}
	}
	return s
}

func (s *nameSearch) addWords(words *wordSearch) {
	for name := range s.named {
		words.addGroup(name)
	}
}

func (s *nameSearch) visit(f *file, found hits) {
	for name, offsets := range found {
		t := s.named[name]
		if t == nil || s.isAlive(t) || f.isRecord() {
			continue
		}
		seen := s.traceIn(f, &t.Definition, offsets)
		s.mutex.Lock()
		t.isAlive = t.isAlive || seen.isAlive
		t.looseUses += seen.looseUses
		t.Left = append(t.Left, seen.Left...)
		s.mutex.Unlock()
	}
}

func (s *nameSearch) isAlive(t *trace) bool {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return t.isAlive
}

// definingComment matches what stands before a name that a comment or a symbol defines: an example, a type of JSDoc,
// or an attribute of Ruby.
var definingComment = text.Pattern(`(` + exampleStart + `|@typedef.*|@callback) $|^\s*(attr_|alias|delegate).*:$`)

const exampleStart = `^\W*(pub )?(class|const|def|fn|func|function|struct)`

func (f *file) isDefinedInText(offset int) bool {
	return f.language.Content() == token.Code && definingComment().Match(f.text[f.lineStarts()[f.lineOf(offset)]:offset])
}

// isInPath reports whether a word is part of a path, and so the name of a file.
func (f *file) isInPath(start, end int) bool {
	followsFolder := start > 1 && f.text[start-1] == '/' && f.text[start-2] != '/' && f.text[start-2] != ')'
	return followsFolder || end < len(f.text) && f.text[end] == '/'
}

// traceIn judges each mention of a name in one file.
func (s *nameSearch) traceIn(f *file, d *Definition, offsets []int) (seen trace) {
	c := f.code()
	isBound := f.path == d.Removed.Path // The bare name means the removed definition here.
	for _, offset := range offsets {
		line := f.lineOf(offset)
		isDeliberate := s.wrote(d.Name, f.path, line)
		switch i := c.at(offset); {
		case i < 0 && f.isInPath(offset, offset+len(d.Name)):
			continue
		case i < 0:
			if f.isDefinedInText(offset) {
				return trace{isAlive: true}
			}
		case f.isScript() && f.language != d.language:
			if c.isFunctionName(i) || isListed("= := ?= += :", c.word(i+1)) {
				return trace{isAlive: true}
			}
		default:
			var isAnothers bool
			if isBound, isAnothers = d.bindingAt(f, i, isBound); isDeliberate || isAnothers {
				return trace{isAlive: true}
			}
			switch {
			case d.isMeantBy(f, i, isBound):
			case c.isMember(i) && c.imports(c.word(i-2)):
				return trace{isAlive: true}
			default:
				seen.looseUses++
			}
		}
		isNewLine := len(seen.Left) == 0 || seen.Left[len(seen.Left)-1].Line != line
		if isNewLine && !isDeliberate && !f.isSilenced(line, 1) {
			seen.Left = append(seen.Left, f.site(offset, offset+len(d.Name)))
		}
	}
	return seen
}

// bindingAt reports whether the bare name means the removed definition from a token of code on, and whether that token
// defines or imports another of that name.
func (d *Definition) bindingAt(f *file, i int, wasBound bool) (isBound, isAnothers bool) {
	c := f.code()
	required := c.requiredFrom(i)
	if required == "" && c.mayDefine(i) || c.isFunctionName(i) || f.isDefinedInText(int(c.tokens[i].Start)) {
		return wasBound, true
	}
	if required == "" && c.tokens[i].Kind != token.Import {
		return wasBound, false
	}
	isFromHome := d.isHomeNamedNear(c, i) || d.isHome(required)
	return wasBound || isFromHome, !isFromHome && (!wasBound || f.path == d.Removed.Path)
}

// isHome reports whether a word is what other code calls the definition's file, or the folder that stands for it.
func (d *Definition) isHome(word string) bool {
	folder, name := path.Split(d.Removed.Path)
	stem, _, _ := strings.Cut(name, ".")
	if d.language.Reach() == token.InFolder || isListed("mod index __init__", stem) {
		return word == stem || word == path.Base(folder)
	}
	return word == stem
}

// isHomeNamedNear reports whether the import that a token is part of names the definition's file.
func (d *Definition) isHomeNamedNear(c *code, i int) bool {
	for _, step := range [...]int{-1, 1} {
		for k := i + step; k >= 0 && k < len(c.tokens) && c.tokens[k].Kind == token.Import; k += step {
			beginsImport := c.startsLine(k) && isListed("import from use", c.word(k))
			if beginsImport {
				break
			}
			for _, word := range wordsOf([]byte(c.word(k))) {
				if d.isHome(string(word)) {
					return true
				}
			}
		}
	}
	return false
}

// isMeantBy reports whether a token of code plainly refers to the definition.
func (d *Definition) isMeantBy(f *file, i int, isBound bool) bool {
	c := f.code()
	if c.isMember(i) {
		return d.isHome(c.word(i-2)) || f.path == d.Removed.Path && c.tokens[max(i-2, 0)].Use() == token.Self
	}
	if !d.isFunction && isLower(d.Name[0]) { // Any variable may look so.
		return false
	}
	isBeside := path.Dir(f.path) == path.Dir(d.Removed.Path) && f.language.Reach() == token.InFolder
	// A call of a name that the file does not import has no library to come from, but for the headers of C.
	isUnboundCall := c.word(i+1) == "(" && f.language == d.language && f.language.Family() != "c"
	return isBound || isBeside || isUnboundCall
}

// stale returns the names that nothing defines. Code that need not mean the definition may mean that of a library,
// unless the change has renamed as many uses as it left.
func (s *nameSearch) stale() (stale []Stale) {
	for _, t := range s.list {
		if !t.isAlive && len(t.Left) > 0 && t.looseUses <= max(t.renamedUses, 0) {
			stale = append(stale, Stale{t.Name, t.Removed, sortSites(t.Left)})
		}
	}
	slices.SortStableFunc(stale, func(a, b Stale) int { return cmp.Compare(a.Name, b.Name) })
	return stale
}
