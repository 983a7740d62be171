package twins

import (
	"bytes"
	"fmt"
	"maps"
	"slices"
	"unicode"

	"github.com/kindred-diff/kindred/engine/token"
)

// names are what two fixes in one file can get in each other's way with, though their lines are far apart.
type names struct {
	isStrict  bool                // An unused name is an error.
	imports   map[string][]string // The sources of each name that holds in the whole file.
	bindings  int
	code      int // The tokens that are neither imports nor comments.
	used      map[string]bool
	variables map[variable]int // How often each occurs.
}

// A variable is a local name in a function. Functions of one name count as one, as do all blocks outside any.
type variable struct{ function, name string }

func readNames(language *token.Language, src []byte) names {
	n := names{isStrict: language.RejectsUnused()}
	n.imports, n.used, n.variables = map[string][]string{}, map[string]bool{}, map[variable]int{}
	document := language.Read(src)
	src = document.Src
	for _, section := range document.Sections {
		tokens := section.Tokens(nil, src)
		for _, binding := range section.Language.Imports(tokens, src).Bindings {
			n.bindings++
			if binding.Name != "" && !binding.Nested {
				n.imports[binding.Name] = append(n.imports[binding.Name], binding.Source)
			}
		}
		n.readUses(tokens, src)
		if section.Language.Content() == token.Code {
			n.readVariables(section.Language.Units(tokens, src), tokens, src)
		}
	}
	return n
}

func (n *names) readUses(tokens []token.Token, src []byte) {
	isDot := func(i int) bool {
		return i >= 0 && i < len(tokens) && string(src[tokens[i].Start:tokens[i].End]) == "."
	}
	isGap := func(r rune) bool { return r != '_' && r != '$' && !unicode.IsLetter(r) && !unicode.IsDigit(r) }
	for i, t := range tokens {
		if t.Kind == token.Comment || t.Kind == token.Import {
			continue
		}
		n.code++
		if isDot(i-1) && t.Kind != token.String || n.isStrict && !isDot(i+1) {
			continue
		}
		for word := range bytes.FieldsFuncSeq(src[t.Start:t.End], isGap) { // A string may hold code.
			n.used[string(word)] = true
		}
	}
}

func (n *names) readVariables(units []token.Unit, tokens []token.Token, src []byte) {
	for _, unit := range units {
		function := ""
		if unit.Name >= 0 {
			function = string(src[tokens[unit.Name].Start:tokens[unit.Name].End])
		}
		for _, t := range tokens[unit.First:unit.End] {
			if t.Kind == token.Local {
				n.variables[variable{function, string(src[t.Start:t.End])}]++
			}
		}
	}
}

// isImport reports whether a hunk only adds or drops imports, given the names after it.
func (n names) isImport(after names) bool {
	return after.bindings != n.bindings && after.code == n.code
}

// importFault says what is wrong with an imported name, or "".
func (n names) importFault(name string) string {
	switch sources := n.imports[name]; {
	case len(sources) > 1:
		return "be imported twice"
	case len(sources) == 1 && !n.used[name]:
		return "be imported but not used"
	case len(sources) == 0 && n.used[name]:
		return "be used but not imported"
	}
	return ""
}

// clash finds a fault that the file has after two sets of fixes together, and after neither alone.
func clash(original, first, second, together names) error {
	imported := slices.AppendSeq(slices.Collect(maps.Keys(original.imports)), maps.Keys(together.imports))
	for _, name := range slices.Sorted(slices.Values(imported)) {
		fault := together.importFault(name)
		if fault != "" && fault != first.importFault(name) && fault != second.importFault(name) {
			return fmt.Errorf("together with another fix, `%s` would %s", name, fault)
		}
	}
	var shared []string
	for _, version := range [...]names{original, second} {
		for v := range version.variables {
			if !slices.Contains(imported, v.name) && areAtOdds(v, original, first, second) {
				shared = append(shared, v.name)
			}
		}
	}
	if len(shared) > 0 {
		return fmt.Errorf("another fix in its function also changes where `%s` is declared or used", slices.Min(shared))
	}
	return nil
}

// areAtOdds reports whether two sets of fixes may both declare a variable, leave it unused between them, or one use
// what the other takes away.
func areAtOdds(v variable, original, first, second names) bool {
	count := original.variables[v]
	byFirst, bySecond := first.variables[v]-count, second.variables[v]-count
	switch {
	case byFirst > 0 && bySecond > 0:
		return count == 0
	case byFirst < 0 && bySecond < 0:
		return original.isStrict && count+byFirst+bySecond > 0
	}
	return byFirst != 0 && bySecond != 0
}
