package htmlview

import (
	"fmt"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/kindred-diff/kindred/difftool/internal/render/layout"
	"github.com/kindred-diff/kindred/difftool/internal/render/page"
	"github.com/kindred-diff/kindred/internal/change"
)

func navigation(set *change.Set, title string) string {
	nav := fmt.Appendf(nil, "<nav aria-label=\"Files\">\n<h1>%s</h1>\n<p>%s</p>\n", title, figures("", set.Total()))
	if label := layout.HiddenLabel(set.Hidden); label != "" {
		nav = fmt.Appendf(nav, "<p class=\"keys\">%s</p>\n", page.Text(label))
	}
	nav = appendSwitches(nav, set)
	root := new(folder)
	for i, f := range set.Files {
		root.add(filepath.ToSlash(f.Name()), i)
	}
	return string(root.appendTo(nav, set)) + `<p class="keys"><kbd>j</kbd> <kbd>k</kbd> next and previous change<br><kbd>n</kbd> <kbd>p</kbd> next and previous file<br>
<kbd>e</kbd> all unchanged lines<br><kbd>t</kbd> light or dark</p>
` + page.ThemeButton + "\n</nav>\n"
}

// appendSwitches offers to hide each kind of chore that the page holds.
func appendSwitches(dst []byte, set *change.Set) []byte {
	held := set.ShownChores()
	if held == 0 {
		return dst
	}
	dst = append(dst, "<fieldset><legend>Hide</legend>\n"...)
	for _, s := range [...]struct {
		kind change.Chores
		name string
	}{{change.Layout, "layout"}, {change.Moves, "moves"}, {change.Comments, "comments"}, {change.Generated, "generated"}} {
		if held&s.kind != 0 {
			dst = fmt.Appendf(dst, "<label><input type=\"checkbox\" id=\"hide-%[1]s\" value=\"%[2]d\"> %[1]s</label>\n", s.name, s.kind)
		}
	}
	return append(dst, "<output></output></fieldset>\n"...)
}

// A folder is a node of the tree of files.
type folder struct {
	name    string
	folders []*folder
	files   []int // Indexes in the set.
}

func (f *folder) add(name string, index int) {
	first, rest, isDeeper := strings.Cut(name, "/")
	if !isDeeper {
		f.files = append(f.files, index)
		return
	}
	at := slices.IndexFunc(f.folders, func(inner *folder) bool { return inner.name == first })
	if at < 0 {
		at = len(f.folders)
		f.folders = append(f.folders, &folder{name: first})
	}
	f.folders[at].add(rest, index)
}

// appendTo appends the list of what a folder holds. A chain of folders that hold nothing else takes one line.
func (f *folder) appendTo(dst []byte, set *change.Set) []byte {
	dst = append(dst, "<ol>\n"...)
	for _, inner := range f.folders {
		name := inner.name
		for len(inner.files) == 0 && len(inner.folders) == 1 {
			inner = inner.folders[0]
			name += "/" + inner.name
		}
		dst = fmt.Appendf(dst, "<li class=\"folder\"><details open><summary>%s/</summary>\n", page.Text(name))
		dst = append(inner.appendTo(dst, set), "</details></li>\n"...)
	}
	for _, i := range f.files {
		name := set.Files[i].Name()
		dst = fmt.Appendf(dst, "<li><a href=\"#file-%d\" title=\"%s\">%s %s</a></li>\n",
			i, page.Text(name), page.Text(path.Base(filepath.ToSlash(name))), figures(set.Files[i].Status, set.Tally(i)))
	}
	return append(dst, "</ol>\n"...)
}
