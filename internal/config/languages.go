package config

import (
	"cmp"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"sync"

	"github.com/kindred-diff/kindred/engine/token"
)

// A languageRule is one entry of [languages].
type languageRule struct {
	glob, language string
}

// languageRules returns the entries of one table in the order in which they are tried. A table has no order of its own.
func languageRules(table map[string]string) []languageRule {
	var rules []languageRule
	for _, glob := range slices.SortedFunc(maps.Keys(table), compareGlobs) {
		rules = append(rules, languageRule{glob, table[glob]})
	}
	return rules
}

// compareGlobs puts the longer first, as it is likely to be an exception to the other.
func compareGlobs(a, b string) int {
	return cmp.Or(cmp.Compare(len(b), len(a)), cmp.Compare(a, b))
}

func checkLanguages(rules []languageRule) error {
	for _, rule := range rules {
		if err := CheckGlobs([]string{rule.glob}); err != nil {
			return fmt.Errorf("languages: %w", err)
		}
		if token.Named(rule.language) == nil {
			const advice = "use a name such as python, or an extension such as py"
			return fmt.Errorf("languages: there is no language %q, given for %q; "+advice,
				rule.language, rule.glob)
		}
	}
	return nil
}

// mappings gives equal settings the very same mapping, so that options which hold one can be compared with ==.
var mappings sync.Map

// LanguagesFrom returns what [languages] says of paths that are absolute or count from a folder. It is nil if that says
// nothing. The options that the settings give have the mapping for the working directory.
func (s *Settings) LanguagesFrom(folder string) *token.Mapping {
	if len(s.languageRules) == 0 {
		return nil
	}
	folder, _ = filepath.Abs(folder) // Without a working directory, absolute paths still do.
	root := s.root
	key := fmt.Sprintf("%q %q %q", root, folder, s.languageRules)
	mapping, _ := mappings.LoadOrStore(key, newMapping(s.languageRules, root, folder))
	return mapping.(*token.Mapping)
}

func newMapping(rules []languageRule, root, folder string) *token.Mapping {
	languages := make([]*token.Language, len(rules))
	for i, rule := range rules {
		languages[i] = token.Named(rule.language)
	}
	return &token.Mapping{Lookup: func(path string) *token.Language {
		if path == "" {
			return nil
		}
		if !filepath.IsAbs(path) {
			path = filepath.Join(folder, path)
		}
		relative, err := filepath.Rel(root, path)
		if err != nil { // On another drive.
			relative = filepath.Base(path)
		}
		for i, rule := range rules {
			if Matches([]string{rule.glob}, filepath.ToSlash(relative)) {
				return languages[i]
			}
		}
		return nil
	}}
}
