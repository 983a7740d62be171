// Package imports reads what a file imports, and writes the line that imports one more thing.
package imports

import (
	"strings"

	"github.com/kindred-diff/kindred/engine/internal/lang"
)

// A Binding is one thing that a file imports.
type Binding struct {
	Name        string // Empty if it brings names that it does not list.
	Source      string // Equal for equal imports, however they are grouped.
	First, Last int32  // The lines of its statement, or of its entry in a list with one to a line.
	Alone       bool   // Nothing else is on those lines.
	Nested      bool   // It holds only within a function or a module.
	Relative    bool   // It means something else in another folder.

	statement string // One that imports only this.
	isListed  bool   // It has a line to itself in a bracketed list of paths.
}

// A List is what a file imports.
type List struct {
	Bindings []Binding
	End      int32 // The line after the imports that the file begins with, or 0 if it begins with none.
}

// An importStatement is the tokens of one import.
type importStatement struct {
	words  []string
	lines  []int32
	text   string
	nested bool
}

// Read reads the import statements among the tokens of src.
func Read(l *lang.Language, tokens []lang.Token, src []byte) List {
	var imports List
	atTop := true
	for i := 0; i < len(tokens); i++ {
		if tokens[i].Kind != lang.Import {
			atTop = atTop && (tokens[i].Kind == lang.Comment || imports.End == 0 && tokens[i].Line < leadingLines)
			continue
		}
		s, end := readImport(tokens, i, src)
		i = end - 1
		if atTop && !s.nested {
			imports.End = s.lines[len(s.lines)-1] + 1
		}
		if s.words[0] != "package" {
			imports.Bindings = append(imports.Bindings, bindings(l, s)...)
		}
	}
	return imports
}

// Imports may follow code on this many lines, such as a licence and a namespace or an include guard.
const leadingLines = 40

func readImport(tokens []lang.Token, first int, src []byte) (s importStatement, end int) {
	depth := 0
	last := first
	for end = first; end < len(tokens) && tokens[end].Kind <= lang.Import; end++ {
		t := tokens[end]
		if depth <= 0 && t.Line > tokens[last].Line {
			break
		}
		if t.Kind == lang.Comment {
			continue
		}
		if lang.CloserOf(src[t.Start]) != 0 {
			depth++
		} else if lang.IsCloser(src[t.Start]) {
			depth--
		}
		s.words = append(s.words, string(src[t.Start:t.End]))
		s.lines = append(s.lines, t.Line)
		last = end
	}
	start := tokens[first].Start
	s.text = string(src[start:tokens[last].End])
	s.nested = start > 0 && src[start-1] != '\n'
	return s, end
}

func bindings(l *lang.Language, s importStatement) []Binding {
	var all []Binding
	switch l.ImportForm {
	case lang.ImportsPaths:
		return pathBindings(s)
	case lang.ImportsFrom:
		all = fromBindings(s)
	case lang.ImportsBraced:
		all = bracedBindings(s)
	case lang.ImportsPrefixed:
		all = prefixedBindings(s)
	}
	if len(all) == 0 {
		isRelative := strings.Contains(s.text, `"`)
		all = []Binding{{Source: strings.Join(s.words, " "), statement: s.text, Relative: isRelative}}
	}
	for i := range all {
		all[i].First, all[i].Last = s.lines[0], s.lines[len(s.lines)-1]
		all[i].Alone = len(all) == 1
		all[i].Nested = s.nested
	}
	return all
}

// Add returns a line that imports what another file's binding does, and the number of the line to put it before.
func (m List) Add(b Binding) (line int, text string, ok bool) {
	best := -1
	for i, other := range m.Bindings {
		isPeer := other.isListed && isStandard(other.Source) == isStandard(b.Source)
		if isPeer && (best < 0 || other.Source < b.Source) {
			best = i
		}
	}
	if best < 0 {
		return int(m.End), b.statement + "\n", m.End > 0
	}
	neighbour := m.Bindings[best]
	line = int(neighbour.First)
	if neighbour.Source < b.Source {
		line++
	}
	return line, "\t" + strings.TrimPrefix(b.statement, "import ") + "\n", true
}

// MayCycle reports whether importing this elsewhere could close a cycle that the language forbids.
func (b Binding) MayCycle() bool {
	return strings.HasPrefix(b.Source, `"`) && !isStandard(b.Source)
}

// isStandard reports whether a quoted path names no host.
func isStandard(path string) bool {
	first, _, _ := strings.Cut(path, "/")
	return !strings.Contains(first, ".")
}
