package imports

import (
	"regexp"
	"slices"
	"strings"
	"sync"
)

// packageName finds, in a quoted path, the name that its package most likely has.
var packageName = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(\w+?)(?:[-.]go)?(?:[./]v(?:[2-9]|\d\d))?["\x60]$`)
})

func pathBindings(s importStatement) []Binding {
	var all []Binding
	for i, word := range s.words {
		match := packageName().FindStringSubmatch(word)
		if match == nil || i == 0 {
			continue
		}
		b := Binding{Name: match[1], Source: word, First: s.lines[i], Last: s.lines[i], statement: "import " + word}
		if alias := s.words[i-1]; i > 1 && s.lines[i-1] == s.lines[i] && alias != "(" && alias != ";" {
			b.Name = strings.Trim(alias, "._")
			b.statement = "import " + alias + " " + word
		}
		isListed := s.words[1] == "("
		b.Alone = !isListed || s.lines[i] != s.lines[0] && s.lines[i] != s.lines[len(s.lines)-1]
		b.isListed = isListed && b.Alone
		all = append(all, b)
	}
	return all
}

// items splits words at commas, and drops brackets.
func items(words []string) [][]string {
	var all [][]string
	var item []string
	for _, word := range append(slices.Clone(words), ",") {
		isEnd := word == "," || word == ";"
		switch {
		case isEnd && item != nil:
			all = append(all, item)
			item = nil
		case !isEnd && !strings.ContainsAny(word, "(){}"):
			item = append(item, word)
		}
	}
	return all
}

// spelled joins words with a space only where two of them would run together.
func spelled(words []string) string {
	var text strings.Builder
	for i, word := range words {
		if i > 0 && (isName(word) && isName(words[i-1]) || word == "as") {
			text.WriteByte(' ')
		}
		text.WriteString(word)
	}
	return text.String()
}

func isName(word string) bool {
	c := word[0]
	return c|0x20 >= 'a' && c|0x20 <= 'z' || c == '_' || c == '$' || c >= 0x80
}

// lastName returns "" for an item that ends in a wildcard.
func lastName(item []string) string {
	if last := item[len(item)-1]; isName(last) && last != "_" {
		return last
	}
	return ""
}

func fromBindings(s importStatement) []Binding {
	at := slices.Index(s.words, "import")
	if at < 0 {
		return nil
	}
	head := "import "
	if at > 0 {
		head = "from " + spelled(s.words[1:at]) + " import "
	}
	var all []Binding
	for _, item := range items(s.words[at+1:]) {
		b := Binding{Name: lastName(item), Source: head + spelled(item), Relative: strings.HasPrefix(head, "from .")}
		if at == 0 && !slices.Contains(item, "as") {
			b.Name = item[0]
		}
		b.statement = b.Source
		all = append(all, b)
	}
	return all
}

func bracedBindings(s importStatement) []Binding {
	at := slices.IndexFunc(s.words, func(word string) bool { return word[0] == '"' || word[0] == '\'' })
	end := slices.IndexFunc(s.words, func(word string) bool { return word == "from" || word == "=" })
	if end < 2 || at < end {
		return nil
	}
	module := strings.Trim(s.words[at], `"'`) // It may be half typed.
	head, first := s.words[0]+" ", 1
	if s.words[1] == "type" && end > 2 {
		head, first = head+"type ", 2
	}
	tail := " from " + s.words[at] + s.text[len(strings.TrimSuffix(s.text, ";")):]
	if s.words[end] == "=" {
		tail = " " + s.text[strings.IndexByte(s.text, '='):]
	}
	brace := slices.Index(s.words[:end], "{")
	if brace < first {
		brace = end
	}
	var all []Binding
	add := func(item []string, written string) {
		source := module + " " + strings.Replace(written, "type ", "", 1)
		isRelative, statement := strings.HasPrefix(module, "."), head+written+tail
		all = append(all, Binding{Name: lastName(item), Source: source, Relative: isRelative, statement: statement})
	}
	for _, item := range items(s.words[first:brace]) {
		add(item, strings.Join(item, " "))
	}
	for _, item := range items(s.words[brace:end]) {
		add(item, "{ "+spelled(item)+" }")
	}
	return all
}

func prefixedBindings(s importStatement) []Binding {
	keyword := 0
	if s.words[0] == "pub" {
		keyword = 1
	}
	ending := s.text[len(strings.TrimSuffix(s.text, ";")):]
	var all []Binding
	var path []string
	prefixes := []int{0} // The length of the path at each open brace.
	for _, word := range append(slices.Clone(s.words[keyword+1:]), ";") {
		prefix := prefixes[len(prefixes)-1]
		switch word {
		case "{":
			prefixes = append(prefixes, len(path))
		case ",", "}", ";":
			if len(path) > prefix {
				all = append(all, prefixedBinding(s.words[keyword], path, ending))
			}
			if word == "}" && len(prefixes) > 1 {
				prefixes = prefixes[:len(prefixes)-1]
			}
			path = path[:prefixes[len(prefixes)-1]]
		default:
			path = append(path, word)
		}
	}
	return all
}

func prefixedBinding(keyword string, path []string, ending string) Binding {
	if n := len(path); n > 2 && path[n-1] == "self" {
		path = path[:n-2]
	}
	source := spelled(path)
	isRelative := path[0] == "super" || path[0] == "self" || path[0] == "crate"
	statement := keyword + " " + source + ending
	return Binding{Name: lastName(path), Source: source, Relative: isRelative, statement: statement}
}
