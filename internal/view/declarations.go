package view

import (
	"bytes"
	"path"
	"slices"
	"sort"
	"strings"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/engine/token"
	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/text"
)

// The place of a statement has meaning. So a move may be hidden only if it is whole declarations, which stay under the
// same headers, conditions and macros, and which pass no code that runs where it stands and may have to do with them.

// An outline is one side of a file, as far as it tells declarations from statements.
type outline struct {
	name      string
	language  *token.Language
	text      []byte
	tokens    []token.Token // Without comments.
	functions []extent
	lines     []codeLine
	isExcerpt bool
}

// An extent is the bytes of a function, with its name.
type extent struct {
	start, end int32
	name       token.Token
}

// A codeLine is a line on which a token starts that is the first there.
type codeLine struct {
	first  int // Of the tokens.
	start  int32
	indent int
	text   []byte // From that token on.
	depth  int    // Of the brackets that are open before it.
}

func readOutline(f *change.File, name string, text []byte) *outline {
	o := &outline{name: name, language: f.Language(), text: text, isExcerpt: len(f.Parts) > 0}
	for _, section := range o.language.Read(text).Sections {
		if section.Language.Content() != token.Code || section.Language.IsWords() {
			continue
		}
		tokens := section.Tokens(nil, text)
		for _, unit := range section.Language.Units(tokens, text) {
			if unit.Name >= 0 {
				o.functions = append(o.functions, extent{tokens[unit.First].Start, tokens[unit.End-1].End, tokens[unit.Name]})
			}
		}
		o.tokens = append(o.tokens, slices.DeleteFunc(tokens, func(t token.Token) bool { return t.Kind == token.Comment })...)
	}
	o.readLines()
	return o
}

func (o *outline) readLines() {
	depth, end := 0, int32(0)
	for i, t := range o.tokens {
		if i == 0 || bytes.IndexByte(o.text[end:t.Start], '\n') >= 0 {
			start := bytes.LastIndexByte(o.text[:t.Start], '\n') + 1
			text, _, _ := bytes.Cut(o.text[t.Start:], []byte("\n"))
			o.lines = append(o.lines, codeLine{i, int32(start), int(t.Start) - start, bytes.TrimSpace(text), depth})
		}
		if t.Kind == token.Punctuation {
			depth += strings.Count("([{", string(o.text[t.Start])) - strings.Count(")]}", string(o.text[t.Start]))
		}
		end = t.End
	}
}

const (
	modifiers = `export|default|declare|pub(\(\w+\))?|public|private|protected|internal|static|abstract|final|` +
		`sealed|open|data|case|partial|unsafe|readonly|typedef`
	containers = `class|struct|enum|union|interface|trait|impl|type|record|object|protocol|extension|module|mod|` +
		`namespace|defmodule`
)

var (
	// typeHeader matches the first line of a type, or of another container of declarations.
	typeHeader = text.Pattern(`^((` + modifiers + `)\s+)*(` + containers + `)(\s+[\w{]|<)`)
	// constantHeader matches a value of Go or Rust. At the top level, their order means nothing unless they call.
	constantHeader = text.Pattern(`^(pub(\(\w+\))? )?(const|static|var) `)
	// runner matches the name of what runs as a function is declared: its decorator, or a call that wraps it.
	runner      = text.Pattern(`^(?:@(\w+)|[^(=]*= *(\w+)[.(<])`)
	macroHeader = text.Pattern(`^#\s*(?:define|undef)\s+(\w+)`)
	pragma      = text.Pattern(`^#\s*pragma\b`)
	idlePragma  = text.Pattern(`^#\s*pragma\s+(once|mark|region|endregion)\b`)
	// fileNamespace matches one of PHP or C# that holds all below it.
	fileNamespace = text.Pattern(`^namespace [\w.\\]+;`)
	buildLine     = text.Pattern(`(?m)^//go:build .*`)
	accessLabel   = text.Pattern(`^(public|private|protected|module_function)( slots)?:?$`)
)

func (o *outline) lineAt(offset int) int {
	return sort.Search(len(o.lines), func(i int) bool { return int(o.lines[i].start) >= offset })
}

func (o *outline) functionAt(offset int32) *extent {
	i := sort.Search(len(o.functions), func(i int) bool { return o.functions[i].end > offset })
	if i == len(o.functions) || o.functions[i].start > offset {
		return nil
	}
	return &o.functions[i]
}

// declarations returns the names that the lines from one offset to another declare, unless they hold more than whole
// declarations.
func (o *outline) declarations(start, end int) (names []string, ok bool) {
	first, last := o.lineAt(start), o.lineAt(end)
	if first == last {
		return nil, false
	}
	top := o.lines[first]
	if first > 0 && o.belongsToNext(first-1) || last < len(o.lines) && o.goesOn(last, top) || o.isExcerpt && top.indent > 0 {
		return nil, false
	}
	for i := first; i < last; {
		for i < last && o.belongsToNext(i) {
			for i++; i < last && o.lines[i].depth > top.depth; i++ {
				continue
			}
		}
		next := i + 1
		for next < last && o.goesOn(next, top) {
			next++
		}
		if i == last || o.lines[i].indent != top.indent || o.lines[i].depth != top.depth {
			return nil, false
		}
		name, ok := o.declared(i, next)
		if !ok {
			return nil, false
		}
		names, i = append(names, name), next
	}
	return names, true
}

// belongsToNext reports whether the i-th line is a decorator or the like, or the end of one.
func (o *outline) belongsToNext(i int) bool {
	for i > 0 && o.lines[i].depth > 0 && bytes.HasPrefix(o.lines[i].text, []byte(")")) {
		for depth := o.lines[i].depth; i > 0 && o.lines[i].depth >= depth; {
			i--
		}
	}
	line := token.Line(o.lines[i].text)
	isOneLiner := bytes.HasSuffix(line, []byte("}")) || bytes.HasSuffix(line, []byte(";"))
	return line.IsAttribute() && !isOneLiner && !bytes.HasPrefix(line, []byte("#if")) && !line.Opens() ||
		line.IsAttribute() && bytes.HasSuffix(line, []byte("("))
}

// goesOn reports whether the i-th line is a later one of a declaration that stands as far in as another line.
func (o *outline) goesOn(i int, top codeLine) bool {
	line := &o.lines[i]
	if f := o.functionAt(o.tokens[line.first].Start); f != nil && f.start < line.start && f.start >= top.start {
		return true
	}
	isLevel := line.indent == top.indent && line.depth == top.depth
	isEnd := token.Line(line.text).Closes() && line.text[0] != '#' && line.text[0] != '}'
	if line.depth > top.depth || line.indent > top.indent {
		return line.depth >= top.depth
	}
	return isLevel && (isEnd || line.text[0] == '{' || bytes.HasPrefix(line.text, []byte("where")))
}

// declared returns the name of the function, the type or the constant that some lines are.
func (o *outline) declared(first, end int) (name string, ok bool) {
	line := &o.lines[first]
	last := len(o.tokens) - 1
	if end < len(o.lines) {
		last = o.lines[end].first - 1
	}
	if text := o.text[o.tokens[last].Start:o.tokens[last].End]; string(text) == ";" && last > line.first {
		last--
	}
	if f := o.functionAt(o.tokens[line.first].Start); f != nil {
		isWhole := f.end >= o.tokens[last].End && f.name.Start >= line.start && f.name.End <= o.tokens[last].End
		// Go runs these in their order.
		name = string(o.text[f.name.Start:f.name.End])
		return name, isWhole && (name != "init" || o.language.Name() != "go")
	}
	header := o.headerOf(line, last)
	at := o.tokens[line.first].Start + int32(len(header)) - 1
	for _, t := range o.tokens[line.first : last+1] {
		if t.End > at && header != nil {
			return string(o.text[t.Start:t.End]), true
		}
	}
	return "", false
}

// headerOf returns the start of a line that declares a type or a constant, which ends with the last-th token.
func (o *outline) headerOf(line *codeLine, last int) []byte {
	header := typeHeader().Find(line.text)
	switch language := o.language.Name(); {
	case language == "shell": // Most of those words can name a command.
		return nil
	case language == "ruby" || language == "elixir" || language == "python":
		if word, _, _ := strings.Cut(string(header), " "); !slices.Contains([]string{"class", "module", "defmodule"}, word) {
			return nil
		}
	case header == nil && line.indent == 0 && (language == "go" || language == "rust"):
		for i := line.first + 1; i < last && bytes.HasPrefix(line.text, []byte("var")); i++ {
			if o.isCalled(i) {
				return nil
			}
		}
		return constantHeader().Find(line.text)
	}
	return header
}

// isCalled reports whether a parenthesis follows the i-th token at once.
func (o *outline) isCalled(i int) bool {
	return bytes.HasPrefix(o.text[o.tokens[i].End:], []byte("("))
}

// inert are the decorators, and the keywords in a wrapper's place, that change nothing but their own function.
var inert = strings.Fields("staticmethod classmethod property cached_property abstractmethod override dataclass " +
	"function async")

// runners returns the names of what the declarations from one offset to another run. That may put them in a list, as
// of routes, so their order among its other uses counts.
func (o *outline) runners(start, end int) (names []string) {
	lines := o.lines[o.lineAt(start):o.lineAt(end)]
	for _, line := range lines {
		parts := runner().FindSubmatch(line.text)
		if parts == nil || line.indent > lines[0].indent && line.text[0] != '@' {
			continue
		}
		if name := string(parts[1]) + string(parts[2]); !slices.Contains(inert, name) {
			names = append(names, name)
		}
	}
	return names
}

// directives returns those above an offset that may bear on the text from there to an end: a macro of one of its
// words, a pragma, a namespace, or an import of all names.
func (o *outline) directives(start, end int) (directives []string) {
	for _, line := range o.lines[:o.lineAt(start)] {
		if bytes.HasPrefix(line.text, []byte("namespace ")) && fileNamespace().Match(line.text) {
			directives = append(directives, string(line.text))
		}
		if line.text[0] != '#' && !bytes.HasPrefix(line.text, []byte("from ")) {
			continue
		}
		parts := macroHeader().FindSubmatch(line.text)
		isOwnMacro := parts != nil && bytes.Contains(o.text[start:end], parts[1])
		isPragma := pragma().Match(line.text) && !idlePragma().Match(line.text)
		if isOwnMacro || isPragma || bytes.HasSuffix(line.text, []byte("import *")) {
			directives = append(directives, string(line.text))
		}
	}
	return directives
}

// platforms are the ends of a Go file's name that say when it is built.
var platforms = strings.Fields("test aix android darwin dragonfly freebsd illumos ios js linux netbsd openbsd plan9 " +
	"solaris wasip1 windows 386 amd64 arm arm64 loong64 mips mipsle mips64 mips64le ppc64 ppc64le riscv64 s390x wasm")

// buildConstraints returns what keeps a file of Go out of some builds.
func (o *outline) buildConstraints() (constraints []string) {
	if o.language.Name() != "go" {
		return nil
	}
	words := strings.Split(strings.TrimSuffix(path.Base(o.name), ".go"), "_")[1:]
	words = slices.DeleteFunc(words, func(word string) bool { return !slices.Contains(platforms, word) })
	return append(words, string(buildLine().Find(o.text)))
}

// surroundings returns the headers, conditions and label of access that the line at an offset is under.
func (o *outline) surroundings(offset int) (around []string) {
	i := o.lineAt(offset)
	indent, depth := o.lines[i].indent, o.lines[i].depth
	closed, hasLabel := 0, false // Conditions that end above the line.
	for i--; i >= 0 && !o.isExcerpt; i-- {
		line := &o.lines[i]
		directive := bytes.TrimLeft(line.text, "# \t")
		switch {
		case line.text[0] == '#' && bytes.HasPrefix(directive, []byte("endif")):
			closed++
		case line.text[0] == '#' && bytes.HasPrefix(directive, []byte("if")) && closed > 0:
			closed--
		case line.text[0] == '#':
			isBranch := bytes.HasPrefix(directive, []byte("if")) || bytes.HasPrefix(directive, []byte("el"))
			if isBranch && closed == 0 {
				around = append(around, string(line.text))
			}
		case line.depth == depth && line.indent <= indent && accessLabel().Match(line.text):
			if !hasLabel {
				around, hasLabel = append(around, string(line.text)), true
			}
		case line.depth < depth && line.text[0] != '{' || line.depth == depth && line.indent < indent:
			around, hasLabel = append(around, string(line.text)), true
			indent, depth = line.indent, line.depth
		}
	}
	return around
}

// mentionsAbove counts how often code above an offset has one of some names, other than in the body of a function.
func (o *outline) mentionsAbove(offset int, names []string) (count int) {
	if !runsFromTheTop(o.language) {
		return 0
	}
	for _, t := range o.tokens[:o.lines[o.lineAt(offset)].first] {
		if !t.IsWord() || !slices.Contains(names, string(o.text[t.Start:t.End])) {
			continue
		}
		if f := o.functionAt(t.Start); f == nil || o.isBeforeParameters(t, f) {
			count++
		}
	}
	return count
}

// isBeforeParameters reports whether a token of a function is its name, its decorator or its wrapper.
func (o *outline) isBeforeParameters(t token.Token, f *extent) bool {
	return t.Start <= f.name.Start || !bytes.ContainsAny(o.text[f.name.Start:t.Start], "({\n")
}

// callsAbove counts how often code above an offset calls a function of the file, which may use any other.
func (o *outline) callsAbove(offset int) (count int) {
	if !runsFromTheTop(o.language) {
		return 0
	}
	isOwn := map[string]bool{}
	for _, f := range o.functions {
		isOwn[string(o.text[f.name.Start:f.name.End])] = true
	}
	for i, t := range o.tokens[:o.lines[o.lineAt(offset)].first] {
		if o.isCalled(i) && isOwn[string(o.text[t.Start:t.End])] && o.functionAt(t.Start) == nil {
			count++
		}
	}
	return count
}

// runsFromTheTop reports whether a declaration may count only from where it stands.
func runsFromTheTop(language *token.Language) bool {
	return !slices.Contains([]string{"go", "rust", "java", "c#", "c", "c++", "kotlin", "swift", "dart"}, language.Name())
}

// outlines reads each side of each file of a set once, when it is first asked for.
type outlines struct {
	set  *change.Set
	read map[[2]int]*outline
}

func (all *outlines) at(place diff.Place, side int) (o *outline, start, end int) {
	f := all.set.Files[place.File]
	text := [...][]byte{f.Diff.Old, f.Diff.New}[side]
	key := [...]int{place.File, side}
	if all.read[key] == nil {
		all.read[key] = readOutline(f, f.Sides()[side].Name, text)
	}
	edit := editAt(f, place, side)[side]
	start = change.LinesAt(text, edit.Start, 0, place.Line-edit.Line).End
	return all.read[key], start, change.LinesAt(text, start, 0, place.Count).End
}

// editAt returns both sides of the edit that a place is in.
func editAt(f *change.File, place diff.Place, side int) [2]diff.Range {
	sides := func(i int) [2]diff.Range { return [...]diff.Range{f.Diff.Edits[i].Old, f.Diff.Edits[i].New} }
	endsBelow := func(i int) bool { return sides(i)[side].Line+sides(i)[side].Count > place.Line }
	return sides(sort.Search(len(f.Diff.Edits), endsBelow))
}

// isOfDeclarations reports whether a move leaves the program as it was, but for the file that holds them.
func (all *outlines) isOfDeclarations(move *diff.Move) bool {
	from, fromStart, fromEnd := all.at(move.From, Old)
	to, toStart, toEnd := all.at(move.To, New)
	names, wereWhole := from.declarations(fromStart, fromEnd)
	_, areWhole := to.declarations(toStart, toEnd)
	if !wereWhole || !areWhole || !slices.Equal(from.surroundings(fromStart), to.surroundings(toStart)) {
		return false
	}
	if !slices.Equal(from.directives(fromStart, fromEnd), to.directives(toStart, toEnd)) {
		return false
	}
	if !slices.Equal(from.buildConstraints(), to.buildConstraints()) {
		return false
	}
	names = append(names, from.runners(fromStart, fromEnd)...)
	if move.From.File != move.To.File {
		return to.mentionsAbove(toStart, names) == 0
	}
	left := editAt(all.set.Files[move.From.File], move.From, Old)[New] // Where they stood, in the new text.
	passed := diff.Span{Start: left.Start, End: toStart}
	if left.Start > toStart {
		passed = diff.Span{Start: toEnd, End: max(left.End, toEnd)}
	}
	if !to.mayPass(diff.Span{Start: toStart, End: toEnd}, passed) {
		return false
	}
	passesUse := from.mentionsAbove(fromStart, names) != to.mentionsAbove(toStart, names)
	return !passesUse && from.callsAbove(fromStart) == to.callsAbove(toStart)
}
