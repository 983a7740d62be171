package htmlview

import (
	"fmt"
	"path"
	"path/filepath"
	"strings"

	"github.com/kindred-diff/kindred/difftool/internal/render/page"
	"github.com/kindred-diff/kindred/internal/text"
	"github.com/kindred-diff/kindred/internal/view"
)

// index returns an item for each part of the page, in the page's order.
func (d *document) index() string {
	const item = "<li><a href=\"#%s\">%s</a></li>\n"
	var items []byte
	if len(d.Notes) > 0 {
		items = fmt.Appendf(items, item, "notes", d.notesTitle())
	}
	items = appendRepeats(items, d.view.Folded())
	root := new(node)
	for _, f := range d.view.Files {
		if f.Section == nil {
			root.add(filepath.ToSlash(f.Name()), f)
		}
	}
	items = append(root.appendItems(items), d.FindingsIndex...)
	if len(d.Read) > 0 {
		items = fmt.Appendf(items, item, "read", d.readTitle())
	}
	return string(items)
}

// More repeats than this would push the files out of sight, so their list starts closed.
const mostOpenRepeats = 8

func appendRepeats(dst []byte, repeats []view.Repeat) []byte {
	if len(repeats) == 0 {
		return dst
	}
	open := ""
	if len(repeats) <= mostOpenRepeats {
		open = " open"
	}
	const opening = "<li class=\"folder\"><details%s><summary>%s</summary><ol>\n"
	dst = fmt.Appendf(dst, opening, open, text.Plural(len(repeats), "repeat"))
	for _, r := range repeats {
		const item = "<li><a href=\"#repeat-%d\">%s <small>%s</small></a></li>\n"
		dst = fmt.Appendf(dst, item, r.Number, page.Text(fmt.Sprintf("%.60s", r.Summary())), r.Title())
	}
	return append(dst, "</ol></details></li>\n"...)
}

// A node is a file or a folder. A folder that the page leaves and comes back to has a node for each visit.
type node struct {
	name     string
	file     *view.File
	children []*node
}

func (n *node) add(name string, file *view.File) {
	first, rest, isDeeper := strings.Cut(name, "/")
	if !isDeeper {
		n.children = append(n.children, &node{file: file})
		return
	}
	if last := len(n.children) - 1; last < 0 || n.children[last].file != nil || n.children[last].name != first {
		n.children = append(n.children, &node{name: first})
	}
	n.children[len(n.children)-1].add(rest, file)
}

// appendItems appends what a folder holds. A chain of folders that hold nothing else takes one line.
func (n *node) appendItems(dst []byte) []byte {
	for _, child := range n.children {
		if f := child.file; f != nil {
			name := page.Text(path.Base(filepath.ToSlash(f.Name())))
			const item = "<li><a href=\"#%s\" title=\"%s\">%s %s</a></li>\n"
			dst = fmt.Appendf(dst, item, anchorOf(f), page.Text(f.Name()), name, figures(f.Status, f.Tally))
			continue
		}
		name := child.name
		for len(child.children) == 1 && child.children[0].file == nil {
			child = child.children[0]
			name += "/" + child.name
		}
		dst = fmt.Appendf(dst, "<li class=\"folder\"><details open><summary>%s/</summary><ol>\n", page.Text(name))
		dst = append(child.appendItems(dst), "</ol></details></li>\n"...)
	}
	return dst
}
