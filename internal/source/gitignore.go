package source

import (
	"strings"
)

// A pattern is one line of a .gitignore file. Git's patterns are not the globs of the settings: they have no braces,
// and they count bytes, not characters.
type pattern struct {
	parts      []part // Between its slashes.
	anchored   bool   // It matches the whole path, and not just the name.
	negated    bool
	folderOnly bool
}

// A part matches one name of a path or, if it is "**", any number of them.
type part struct {
	atoms    []atom
	anyDepth bool
}

// An atom matches one byte or, if it is "*", any number of them.
type atom struct {
	star    bool
	literal byte
	class   *[256]bool // In place of the literal.
}

// parsePatterns leaves out the malformed ones, which for git match nothing.
func parsePatterns(content string) []pattern {
	var patterns []pattern
	for line := range strings.Lines(strings.TrimPrefix(content, "\uFEFF")) {
		line = strings.TrimSuffix(line, "\n")
		line = trimSpaces(strings.TrimSuffix(line, "\r"))
		if line == "" || line[0] == '#' {
			continue
		}
		var p pattern
		line, p.negated = strings.CutPrefix(line, "!")
		line, p.folderOnly = strings.CutSuffix(line, "/")
		p.anchored = strings.Contains(line, "/")
		parts, ok := parseParts(strings.TrimPrefix(line, "/"))
		if ok {
			p.parts = parts
			patterns = append(patterns, p)
		}
	}
	return patterns
}

// trimSpaces cuts off the spaces at the end, but for one that a backslash escapes.
func trimSpaces(line string) string {
	trimmed := strings.TrimRight(line, " ")
	backslashes := len(trimmed) - len(strings.TrimRight(trimmed, `\`))
	if backslashes%2 == 1 && len(trimmed) < len(line) {
		return line[:len(trimmed)+1]
	}
	return trimmed
}

func parseParts(glob string) (parts []part, ok bool) {
	var atoms []atom
	for glob != "" {
		var a atom
		a, glob, ok = parseAtom(glob)
		if !ok {
			return nil, false
		}
		if a.literal == '/' {
			parts = append(parts, newPart(atoms))
			atoms = nil
		} else {
			atoms = append(atoms, a)
		}
	}
	last := newPart(atoms)
	if last.anyDepth { // At the end it matches what is in a folder, and not the folder itself.
		parts = append(parts, part{atoms: []atom{{star: true}}})
	}
	return append(parts, last), true
}

func newPart(atoms []atom) part {
	onlyStars := true
	for _, a := range atoms {
		onlyStars = onlyStars && a.star
	}
	return part{atoms: atoms, anyDepth: onlyStars && len(atoms) > 1}
}

func parseAtom(glob string) (a atom, rest string, ok bool) {
	switch glob[0] {
	case '*':
		return atom{star: true}, glob[1:], true
	case '?':
		return atom{class: complement(new([256]bool))}, glob[1:], true
	case '[':
		a.class, rest, ok = parseClass(glob[1:])
	default:
		a.literal, rest, ok = parseByte(glob)
	}
	return a, rest, ok
}

func parseByte(glob string) (c byte, rest string, ok bool) {
	glob = strings.TrimPrefix(glob, `\`)
	if glob == "" {
		return 0, "", false
	}
	return glob[0], glob[1:], true
}

// namedClasses has the first and last byte of each range.
var namedClasses = map[string]string{
	"alnum": "09AZaz", "alpha": "AZaz", "blank": "\t\t  ", "cntrl": "\x00\x1f\x7f\x7f", "digit": "09", "graph": "!~",
	"lower": "az", "print": " ~", "punct": "!/:@[`{~", "space": "\t\n\r\r  ", "upper": "AZ", "xdigit": "09AFaf",
}

// parseClass reads what follows a "[".
func parseClass(glob string) (class *[256]bool, rest string, ok bool) {
	class = new([256]bool)
	negated := strings.HasPrefix(glob, "!") || strings.HasPrefix(glob, "^")
	if negated {
		glob = glob[1:]
	}
	for first := true; first || !strings.HasPrefix(glob, "]"); first = false {
		var ranges string
		ranges, glob, ok = parseMember(glob)
		if !ok {
			return nil, "", false
		}
		for ; ranges != ""; ranges = ranges[2:] {
			for c := int(ranges[0]); c <= int(ranges[1]); c++ {
				class[c] = true
			}
		}
	}
	if negated {
		class = complement(class)
	}
	return class, glob[1:], true
}

// parseMember reads "[:name:]", a range or one byte, and returns it in the form of namedClasses.
func parseMember(glob string) (ranges, rest string, ok bool) {
	if after, opens := strings.CutPrefix(glob, "[:"); opens {
		inside, rest, closes := strings.Cut(after, "]")
		if name, isNamed := strings.CutSuffix(inside, ":"); closes && isNamed {
			return namedClasses[name], rest, namedClasses[name] != ""
		}
	}
	low, rest, ok := parseByte(glob)
	high := low
	if len(rest) > 1 && rest[0] == '-' && rest[1] != ']' {
		high, rest, ok = parseByte(rest[1:])
	}
	return string([]byte{low, max(low, high)}), rest, ok // Git takes the first byte of a range that falls.
}

func complement(class *[256]bool) *[256]bool {
	for c := range class {
		class[c] = !class[c]
	}
	return class
}

// matches takes the names of a path from the folder of the .gitignore file.
func (p *pattern) matches(names []string, isFolder bool) bool {
	if p.folderOnly && !isFolder {
		return false
	}
	if !p.anchored {
		names = names[len(names)-1:]
	}
	return matchWild(len(p.parts), len(names),
		func(i int) bool { return p.parts[i].anyDepth },
		func(i, k int) bool { return p.parts[i].matches(names[k]) })
}

func (p *part) matches(name string) bool {
	return matchWild(len(p.atoms), len(name),
		func(i int) bool { return p.atoms[i].star },
		func(i, k int) bool { return p.atoms[i].matches(name[k]) })
}

func (a *atom) matches(c byte) bool {
	if a.class != nil {
		return a.class[c]
	}
	return a.literal == c
}

// matchWild reports whether a pattern covers an input, given their lengths. Its i-th item is either wild, and takes
// any number of items, or takes the k-th if it fits. After a mismatch only the last wild item need take more, so the
// time is at most the product of the lengths.
func matchWild(patternLength, inputLength int, isWild func(i int) bool, fits func(i, k int) bool) bool {
	i, k := 0, 0
	wild, wildEnd := -1, 0
	for k < inputLength {
		switch {
		case i < patternLength && isWild(i):
			wild, wildEnd = i, k
			i++
		case i < patternLength && fits(i, k):
			i++
			k++
		case wild >= 0:
			wildEnd++
			i, k = wild+1, wildEnd
		default:
			return false
		}
	}
	for i < patternLength && isWild(i) {
		i++
	}
	return i == patternLength
}
