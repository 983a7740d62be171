package token

import (
	"slices"
	"strings"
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

// Imports are what a file imports.
type Imports struct {
	Bindings []Binding

	end int32 // The line after the imports that the file begins with, or 0 if it begins with none.
}

// An importForm is how a language lists what it imports.
type importForm uint8

const (
	_               importForm = iota // It lists no names, as #include does not.
	importsPaths                      // import alias "a/b"
	importsFrom                       // from a import b as c
	importsBraced                     // import a, {b as c} from "d"
	importsPrefixed                   // import a.b.C, or use a::{b, c as d}
)

// An importStatement is the tokens of one import.
type importStatement struct {
	words  []string
	lines  []int32
	text   string
	nested bool
}

// Imports reads the import statements among the tokens of src.
func (l *Language) Imports(tokens []Token, src []byte) Imports {
	var imports Imports
	atTop := true
	for i := 0; i < len(tokens); i++ {
		if tokens[i].Kind != Import {
			atTop = atTop && (tokens[i].Kind == Comment || imports.end == 0 && tokens[i].Line < leadingLines)
			continue
		}
		s, end := readImport(tokens, i, src)
		i = end - 1
		if atTop && !s.nested {
			imports.end = s.lines[len(s.lines)-1] + 1
		}
		if s.words[0] != "package" {
			imports.Bindings = append(imports.Bindings, l.bindings(s)...)
		}
	}
	return imports
}

// Imports may follow code on this many lines, such as a licence and a namespace or an include guard.
const leadingLines = 40

func readImport(tokens []Token, first int, src []byte) (s importStatement, end int) {
	depth := 0
	last := first
	for end = first; end < len(tokens) && tokens[end].Kind <= Import; end++ {
		t := tokens[end]
		if depth <= 0 && t.Line > tokens[last].Line {
			break
		}
		if t.Kind == Comment {
			continue
		}
		if closerOf(src[t.Start]) != 0 {
			depth++
		} else if isCloser(src[t.Start]) {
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

func (l *Language) bindings(s importStatement) []Binding {
	var all []Binding
	switch l.importForm {
	case importsPaths:
		return pathBindings(s)
	case importsFrom:
		all = fromBindings(s)
	case importsBraced:
		all = bracedBindings(s)
	case importsPrefixed:
		all = prefixedBindings(s)
	}
	if len(all) == 0 {
		all = []Binding{{Source: strings.Join(s.words, " "), statement: s.text, Relative: strings.Contains(s.text, `"`)}}
	}
	for i := range all {
		all[i].First, all[i].Last = s.lines[0], s.lines[len(s.lines)-1]
		all[i].Alone = len(all) == 1
		all[i].Nested = s.nested
	}
	return all
}

// Find returns the binding of a name.
func (m Imports) Find(name string) (Binding, bool) {
	i := slices.IndexFunc(m.Bindings, func(b Binding) bool { return b.Name == name })
	if i < 0 {
		return Binding{}, false
	}
	return m.Bindings[i], true
}

// Has reports whether the same thing is imported under the same name.
func (m Imports) Has(wanted Binding) bool {
	return slices.ContainsFunc(m.Bindings, func(b Binding) bool { return b.Name == wanted.Name && b.Source == wanted.Source })
}

// Add returns a line that imports what another file's binding does, and the number of the line to put it before.
// It fails if the file does not begin with imports.
func (m Imports) Add(b Binding) (line int, text string, ok bool) {
	best := -1
	for i, other := range m.Bindings {
		isPeer := other.isListed && isStandard(other.Source) == isStandard(b.Source)
		if isPeer && (best < 0 || other.Source < b.Source) {
			best = i
		}
	}
	if best < 0 {
		return int(m.end), b.statement + "\n", m.end > 0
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
