package token

import (
	"slices"

	"github.com/kindred-diff/kindred/engine/internal/imports"
)

// A Binding is one thing that a file imports.
type Binding imports.Binding

// Imports are what a file imports.
type Imports struct {
	Bindings []Binding

	end int32 // The line after the imports that the file begins with, or 0 if it begins with none.
}

// Imports reads the import statements among the tokens of src.
func (l *Language) Imports(tokens []Token, src []byte) Imports {
	list := imports.Read(l.table(), inner(tokens), src)
	return Imports{recast[Binding](list.Bindings), list.End}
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
	isWanted := func(b Binding) bool { return b.Name == wanted.Name && b.Source == wanted.Source }
	return slices.ContainsFunc(m.Bindings, isWanted)
}

// Add returns a line that imports what another file's binding does, and the number of the line to put it before.
// It fails if the file does not begin with imports.
func (m Imports) Add(b Binding) (line int, text string, ok bool) {
	return imports.List{Bindings: recast[imports.Binding](m.Bindings), End: m.end}.Add(imports.Binding(b))
}

// MayCycle reports whether importing this elsewhere could close a cycle that the language forbids.
func (b Binding) MayCycle() bool {
	return imports.Binding(b).MayCycle()
}
