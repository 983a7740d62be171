package similar

import (
	"slices"
	"strings"

	"github.com/kindred-diff/kindred/engine/token"
)

// A Kind says what a family's members are. Families are ranked by their kind first, in this order.
type Kind uint8

// The kinds.
const (
	Code    Kind = iota
	Example      // Code that shows how to use the rest, and is meant to be read by itself.
	Config
	Prose
	Boilerplate // Code whose form a framework or an interface dictates, so that there is little to share.
)

func (k Kind) String() string {
	return [...]string{"code", "example", "config", "prose", "boilerplate"}[k]
}

// kind is given the share of the members that is the very same, and the folder that all files lie in.
func (d *draft) kind(sameShare float64, root string) Kind {
	first := d.members[0]
	switch content := first.language().Content(); {
	case content == token.Prose, first.isInlineText():
		return Prose
	case content != token.Code, first.language().IsMarkup(nil):
		return Config
	case d.liesIn(token.IsScaffold, ""), d.isBoilerplate(sameShare):
		return Boilerplate
	case d.liesIn(token.IsExample, root):
		return Example
	}
	return Code
}

// liesIn reports whether the path of every member, below a root, is of some sort.
func (d *draft) liesIn(is func(path string) bool, root string) bool {
	return !slices.ContainsFunc(d.members, func(m extent) bool { return !is(m.file.path[len(root):]) })
}

// rootOf returns the folder that all files lie in. Its name says nothing of one family as against another.
func rootOf(files []*File) string {
	if len(files) == 0 {
		return ""
	}
	root := files[0].folder
	for _, f := range files {
		for !strings.HasPrefix(f.folder, root) {
			root = root[:strings.LastIndexAny(root[:len(root)-1], `/\`)+1]
		}
	}
	return root
}

func (e extent) isInlineText() bool {
	inSentences := 0
	for _, l := range e.lines() {
		if l.traits&isSentence != 0 {
			inSentences += int(l.symbols)
		}
	}
	return e.language().HasInlineText() && float64(inSentences) > textShareOfCode*float64(sizeOf(e.lines()).symbols)
}

func (d *draft) isBoilerplate(sameShare float64) bool {
	lines := d.members[0].lines()
	saying := len(slices.DeleteFunc(slices.Clone(lines), func(l line) bool { return l.symbols == 0 }))
	listed, functions := countWith(lines, isListed), countWith(lines, defines)
	decisions, overriding := countWith(lines, decides), countWith(lines, overrides)
	isRenamed := d.similarity >= renamedSimilarity
	areShort := functions >= leastForwarders && saying-listed <= functions*shortForwarder
	switch {
	case d.members[0].language().IsWords():
		return false
	case float64(listed) > mostlyListed*float64(saying) && countWith(lines, decides|calls)*listedPerCall < saying:
		return true // Parameters, or the arguments that pass them on.
	case overriding > 0 && saying <= overriding*shortOverride && decisions <= overriding:
		return true
	case areShort && decisions*leastForwarders <= functions && !isRenamed:
		return true // Accessors, overloads, and methods that only pass a call on.
	}
	return decisions == 0 && len(d.members) >= manyMembers && (sameShare < filledInShare || saying <= shortOverride)
}
