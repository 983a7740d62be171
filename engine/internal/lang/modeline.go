package lang

import (
	"bytes"
	"regexp"
	"sync"
)

// Vim reads this many lines at each end of a file. They are looked for within so many bytes.
const modelineLines, modelineReach = 5, 1 << 10

var modeline = sync.OnceValue(func() *regexp.Regexp {
	const vim = `(?:^|\s)(?:vim?|ex):(?:.*[\s:])?(?:ft|filetype|syn|syntax)=([\w+#]+)`
	const emacs = `-\*-\s*(?:(?:.*;\s*)?(?i:mode):\s*([\w+#-]+)\s*(?:;.*)?|([\w+#-]+)\s*)-\*-`
	return regexp.MustCompile(vim + "|" + emacs)
})

// byModeline returns the language that a line for Vim or Emacs names, or nil.
func byModeline(src []byte) *Language {
	head := bytes.Split(src[:min(len(src), modelineReach)], []byte("\n"))
	tail := bytes.Split(bytes.TrimSpace(src[max(len(src)-modelineReach, 0):]), []byte("\n"))
	for _, line := range append(head[:min(len(head), modelineLines)], tail[max(len(tail)-modelineLines, 0):]...) {
		if !bytes.Contains(line, []byte("-*-")) && !bytes.Contains(line, []byte("=")) {
			continue
		}
		if groups := modeline().FindSubmatch(line); groups != nil {
			name := bytes.TrimSuffix(bytes.Join(groups[1:], nil), []byte("-script"))
			if l := Named(string(bytes.ReplaceAll(name, []byte("++"), []byte("pp")))); l != nil {
				return l
			}
		}
	}
	return nil
}
