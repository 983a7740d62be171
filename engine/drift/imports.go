package drift

import (
	"slices"

	"github.com/kindred-diff/kindred/engine/token"
)

// bring sees to it that the twin imports what the edited file does under some name.
func (m *match) bring(binding token.Binding, key nameKey) faultKind {
	isSameFolder := folderOf(m.new.Path) == folderOf(m.twin.Path)
	theirs, isBound := m.twin.Imports.Find(binding.Name)
	switch {
	case m.twin.isVariable(m.theirs, key):
		return captured
	case isBound && theirs.Nested && !m.isNear(theirs):
		return unknown
	case isBound && (theirs.Source == binding.Source || theirs.Relative || binding.Relative):
		return noFault
	case isBound:
		return captured
	case m.twin.defines(key): // The twin's file is where it comes from, or has its own.
		return unknown
	case m.twin.names()[key] && !m.language().RejectsUnused(): // It has the name from an import that lists none.
		return noFault
	case binding.Nested || !isSameFolder && (binding.Relative || binding.MayCycle()):
		return unknown
	}
	return m.need(binding)
}

// isNear reports whether an import within a function or a module holds at the twin.
func (m *match) isNear(binding token.Binding) bool {
	function := m.twin.functionOn(int(binding.First))
	return function == nil || function == m.theirs.function
}

func (m *match) need(binding token.Binding) faultKind {
	if _, _, ok := m.twin.Imports.Add(binding); !ok {
		return unknown
	}
	if !slices.Contains(m.imports, binding) {
		m.imports = append(m.imports, binding)
	}
	return noFault
}

// bringUnlisted is for a name that no import lists. It may come from one that lists no names: those that the change
// added are brought, and of the others the twin must have some, among them one of the project's own.
func (m *match) bringUnlisted(c candidate) faultKind {
	var shared, lacking []token.Binding
	for _, binding := range c.new.Imports.Bindings {
		switch {
		case binding.Name != "":
		case m.twin.Imports.Has(binding):
			shared = append(shared, binding)
		case c.old.Imports.Has(binding):
			lacking = append(lacking, binding)
		case binding.Relative && folderOf(m.new.Path) != folderOf(m.twin.Path) || m.need(binding) != noFault:
			return unknown
		}
	}
	isLocal := func(b token.Binding) bool { return b.Relative }
	if len(lacking) > 0 && len(shared) == 0 || slices.ContainsFunc(lacking, isLocal) && !slices.ContainsFunc(shared, isLocal) {
		return unknown
	}
	return noFault
}

// importFixes adds the imports that the fix needs, and drops those that it leaves unused in the fixed file. It fails
// if one that must go shares its line.
func (m *match) importFixes(fixed *file) (fixes []Fix, ok bool) {
	for _, binding := range m.imports {
		line, text, _ := m.twin.Imports.Add(binding)
		fixes = append(fixes, Fix{Line: line, Text: withLineEndsOf(m.twin.Src, []byte(text))})
	}
	for _, binding := range m.twin.Imports.Bindings {
		key := nameKey{hash: token.Hash(binding.Name)}
		if !m.twin.names()[key] || fixed.usesImport(key) {
			continue
		}
		mustGo := m.language().RejectsUnused()
		if binding.Alone && !binding.Nested && (mustGo || !m.new.Imports.Has(binding)) {
			fixes = append(fixes, Fix{Line: int(binding.First), Count: int(binding.Last-binding.First) + 1})
		} else if mustGo {
			return nil, false
		}
	}
	return fixes, true
}

func (f *file) usesImport(key nameKey) bool {
	if !f.Language.RejectsUnused() {
		return f.mentions(key.hash)
	}
	return slices.ContainsFunc(f.occurrences(f.All(), key), func(i int32) bool { return f.is(i+1, ".") })
}
