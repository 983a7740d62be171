package fix

import (
	"bytes"
	"slices"

	"github.com/kindred-diff/kindred/engine/internal/match"
	"github.com/kindred-diff/kindred/engine/internal/syntax"
	"github.com/kindred-diff/kindred/engine/token"
)

// bring sees to it that the twin imports what the edited file does under some name.
func (n *Names) bring(binding token.Binding, key syntax.NameKey) FaultKind {
	isSameFolder := n.match.IsInSameFolder()
	theirs, isBound := n.twin.Imports.Find(binding.Name)
	switch {
	case isVariable(n.twin, n.theirs, key):
		return Captured
	case isBound && theirs.Nested && n.twin.FunctionOn(int(theirs.First)) != n.theirs.Function:
		return Unknown
	case isBound && (theirs.Source == binding.Source || theirs.Relative || binding.Relative):
		return NoFault
	case isBound:
		return Captured
	case defines(n.twin, key): // The twin's file is where it comes from, or has its own.
		return Unknown
	case n.twin.Names()[key] != nil && !n.match.Language().RejectsUnused(): // From an import that lists no names.
		return NoFault
	case binding.Nested || !isSameFolder && (binding.Relative || binding.MayCycle()):
		return Unknown
	}
	return n.need(binding)
}

func (n *Names) need(binding token.Binding) FaultKind {
	if _, _, ok := n.twin.Imports.Add(binding); !ok {
		return Unknown
	}
	if !slices.Contains(n.imports, binding) {
		n.imports = append(n.imports, binding)
	}
	return NoFault
}

// bringUnlisted is for a name that no import lists. It may come from one that lists no names: those that the change
// added are brought, and of the others the twin must have some, among them one of the project's own.
func (n *Names) bringUnlisted(c match.Candidate) FaultKind {
	var shared, lacking []token.Binding
	for _, binding := range c.New.Imports.Bindings {
		switch {
		case binding.Name != "":
		case n.twin.Imports.Has(binding):
			shared = append(shared, binding)
		case c.Old.Imports.Has(binding):
			lacking = append(lacking, binding)
		case binding.Relative && !c.IsInSameFolder() || n.need(binding) != NoFault:
			return Unknown
		}
	}
	isLocal := func(b token.Binding) bool { return b.Relative }
	lacksLocal := slices.ContainsFunc(lacking, isLocal) && !slices.ContainsFunc(shared, isLocal)
	if len(lacking) > 0 && len(shared) == 0 || lacksLocal {
		return Unknown
	}
	return NoFault
}

// usesImport reports whether the fixed file still uses an imported name.
func (t trial) usesImport(key syntax.NameKey) bool {
	isUse := func(f *syntax.File, i int32) bool { return !f.Language.RejectsUnused() || f.Is(i+1, ".") }
	isElsewhere := func(i int32) bool { return (i < t.part.From || i >= t.part.To) && isUse(t.Twin, i) }
	isInPart := func(i int32) bool { return isUse(t.fixed, i) }
	return slices.ContainsFunc(t.Twin.Names()[key], isElsewhere) || slices.ContainsFunc(t.fixed.Names()[key], isInPart)
}

// importFixes adds the imports that the fix needs, and drops those that it leaves unused in the fixed file. It fails
// if one that must go shares its line.
func (t trial) importFixes(names *Names, carried []Hunk) (fixes []Hunk, ok bool) {
	m := t.Match
	for _, binding := range names.imports {
		line, text, _ := m.Twin.Imports.Add(binding)
		added := Hunk{Line: line, Text: withLineEndsOf(m.Twin.Src, []byte(text))}
		// An import right beside the edited code is part of that edit.
		if !slices.ContainsFunc(carried, func(h Hunk) bool { return bytes.Contains(h.Text, bytes.TrimSpace(added.Text)) }) {
			fixes = append(fixes, added)
		}
	}
	for _, binding := range m.Twin.Imports.Bindings {
		key := syntax.Free(token.Hash(binding.Name))
		if m.Twin.Names()[key] == nil || t.usesImport(key) {
			continue
		}
		mustGo := m.Language().RejectsUnused()
		if binding.Alone && !binding.Nested && (mustGo || !m.New.Imports.Has(binding)) {
			fixes = append(fixes, Hunk{Line: int(binding.First), Count: int(binding.Last-binding.First) + 1})
		} else if mustGo {
			return nil, false
		}
	}
	return fixes, true
}
