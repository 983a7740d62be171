package htmlview

import (
	"fmt"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/kindred-diff/kindred/difftool/internal/render/page"
	"github.com/kindred-diff/kindred/internal/view"
)

const keys = `<p class="keys"><kbd>j</kbd> <kbd>k</kbd> next and previous change<br>` +
	`<kbd>n</kbd> <kbd>p</kbd> next and previous file<br>
<kbd>e</kbd> all unchanged lines, and all places of repeats<br><kbd>t</kbd> light or dark</p>
`

func navigation(v *view.View, switches *view.Switches, title string) string {
	nav := fmt.Appendf(nil, "<nav aria-label=\"Files\">\n<h1>%s</h1>\n<p>%s</p>\n", title, figures("", v.Total()))
	if label := v.Hidden.Label(); label != "" {
		nav = fmt.Appendf(nav, "<p class=\"keys\">%s</p>\n", page.Text(label))
	}
	nav = appendSwitches(nav, switches)
	nav = appendRepeats(nav, v)
	root := new(folder)
	for _, f := range v.Files {
		if f.Section == nil {
			root.add(filepath.ToSlash(f.Name()), f)
		}
	}
	return string(root.appendTo(nav)) + keys + page.ThemeButton + "\n</nav>\n"
}

// appendSwitches appends a box for each switch, and the sentence that counts what each choice of them hides.
func appendSwitches(dst []byte, switches *view.Switches) []byte {
	if switches.Offered == 0 {
		return dst
	}
	dst = append(dst, "<fieldset><legend>Hide</legend>\n"...)
	for reason, name := range switches.Offered.Names() {
		const box = `<label><input type="checkbox" id="hide-%[1]s" value="%[2]d"> %[1]s</label>` + "\n"
		dst = fmt.Appendf(dst, box, name, reason)
	}
	dst = append(dst, "<output"...)
	for choice, v := range switches.Views {
		if choice > 0 && v != nil {
			dst = fmt.Appendf(dst, ` data-%d="%s"`, choice, page.Text(v.Hidden.Label()))
		}
	}
	return append(dst, "></output></fieldset>\n"...)
}

func appendRepeats(dst []byte, v *view.View) []byte {
	repeats := v.Folded()
	if len(repeats) == 0 {
		return dst
	}
	dst = append(dst, "<ol>\n"...)
	for _, r := range repeats {
		dst = fmt.Appendf(dst, "<li><a href=\"#repeat-%d\">%s</a></li>\n", r.Number, r.Title())
	}
	return append(dst, "</ol>\n"...)
}

// A folder is a node of the tree of files.
type folder struct {
	name    string
	folders []*folder
	files   []*view.File
}

func (f *folder) add(name string, file *view.File) {
	first, rest, isDeeper := strings.Cut(name, "/")
	if !isDeeper {
		f.files = append(f.files, file)
		return
	}
	at := slices.IndexFunc(f.folders, func(inner *folder) bool { return inner.name == first })
	if at < 0 {
		at = len(f.folders)
		f.folders = append(f.folders, &folder{name: first})
	}
	f.folders[at].add(rest, file)
}

// appendTo appends the list of what a folder holds. A chain of folders that hold nothing else takes one line.
func (f *folder) appendTo(dst []byte) []byte {
	dst = append(dst, "<ol>\n"...)
	for _, inner := range f.folders {
		name := inner.name
		for len(inner.files) == 0 && len(inner.folders) == 1 {
			inner = inner.folders[0]
			name += "/" + inner.name
		}
		dst = fmt.Appendf(dst, "<li class=\"folder\"><details open><summary>%s/</summary>\n", page.Text(name))
		dst = append(inner.appendTo(dst), "</details></li>\n"...)
	}
	for _, file := range f.files {
		name, counts := file.Name(), figures(file.Status, file.Tally)
		dst = fmt.Appendf(dst, "<li><a href=\"#file-%d\" title=\"%s\">%s %s</a></li>\n",
			file.Index, page.Text(name), page.Text(path.Base(filepath.ToSlash(name))), counts)
	}
	return append(dst, "</ol>\n"...)
}
