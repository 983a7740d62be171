package lang

import (
	"bytes"
	"path"
	"slices"
	"strings"
	"sync"
)

var languages = slices.Concat(programmingLanguages, formats)

var byExtension = sync.OnceValue(func() map[string]*Language {
	all := make(map[string]*Language, 4*len(languages))
	for _, l := range languages {
		for extension := range strings.FieldsSeq(l.Extensions) {
			all[extension] = l
		}
	}
	return all
})

// ForFile returns the language of a file by its name or, failing that, by a modeline or the interpreter that the
// first line of src names. It never returns nil.
func ForFile(name string, src []byte) *Language {
	base := strings.ToLower(name[strings.LastIndexAny(name, `/\`)+1:])
	stem, _, _ := strings.Cut(base, ".")
	// As in CMakeLists.txt, home.blade.php, main.go and Dockerfile.dev.
	for _, key := range [...]string{base, base[len(stem):], path.Ext(base), stem} {
		if l := byExtension()[key]; l != nil {
			return l
		}
	}
	if l := byModeline(src); l != nil {
		return l
	}
	const longestFirstLine = 100
	if line, ok := bytes.CutPrefix(src[:min(len(src), longestFirstLine)], []byte("#!")); ok {
		line, _, _ = bytes.Cut(line, []byte("\n"))
		for field := range strings.FieldsSeq(string(line)) {
			interpreter := strings.TrimRight(path.Base(field), "0123456789.")
			isRunBy := func(l *Language) bool { return Listed(l.Interpreters, interpreter) }
			if i := slices.IndexFunc(languages, isRunBy); i >= 0 {
				return languages[i]
			}
		}
	}
	return &plainText
}

// Named returns the language with a name, an editor's id or an extension, in any case, or nil.
func Named(name string) *Language {
	name = strings.ToLower(name)
	if name == plainText.Name {
		return &plainText
	}
	for _, l := range languages {
		if l.Name == name || Listed(l.EditorIDs, name) {
			return l
		}
	}
	return byExtension()["."+strings.TrimPrefix(name, ".")]
}

// Number returns what Numbered finds this very language by. Unlike a name it is unique, but only one build keeps to it.
func (l *Language) Number() int {
	return slices.Index(languages, l) + 1
}

// Numbered returns the language with that Number, or nil.
func Numbered(number int) *Language {
	switch {
	case number == 0:
		return &plainText
	case number < 0 || number > len(languages):
		return nil
	}
	return languages[number-1]
}

// ExtensionFor returns the file extension, with its dot, of the language that editors know by an id.
func ExtensionFor(editorID string) string {
	if l := Named(editorID); l != nil && l != &plainText {
		extension, _, _ := strings.Cut(l.Extensions, " ")
		return extension
	}
	return "." + editorID
}
