package style

import (
	"fmt"
	"maps"
	"net/url"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/kindred-diff/kindred/internal/text"
)

var editorLinks = map[string]string{
	"file":     "file://{path}#{line}",
	"vscode":   "vscode://file{path}:{line}",
	"vscodium": "vscodium://file{path}:{line}",
	"cursor":   "cursor://file{path}:{line}",
	"zed":      "zed://file{path}:{line}",
	"idea":     "idea://open?file={path}&line={line}",
	"macvim":   "mvim://open?url=file://{path}&line={line}",
	"textmate": "txmt://open?url=file://{path}&line={line}",
}

// LinkFormat returns the address, with {path} and {line}, that a user's choice stands for.
func LinkFormat(choice string) (string, error) {
	if choice == "" {
		choice = "file"
	}
	if format, ok := editorLinks[choice]; ok {
		return format, nil
	}
	if !strings.Contains(choice, "{path}") || text.Visible(choice) != choice {
		editors := strings.Join(slices.Sorted(maps.Keys(editorLinks)), ", ")
		return "", fmt.Errorf("the link format %q must be an address with {path}, or one of %s", choice, editors)
	}
	return choice, nil
}

// Link returns a label that opens the file at path when clicked, at a line from 1, if the palette has links. The label
// is made safe to show.
func (p *Palette) Link(label, path string, line int) string {
	label = text.Visible(label)
	if p.Links == "" || path == "" {
		return label
	}
	absolute, err := filepath.Abs(path)
	if err != nil {
		return label
	}
	file := url.URL{Path: "/" + strings.TrimPrefix(filepath.ToSlash(absolute), "/")}
	escaped := strings.NewReplacer("&", "%26", "+", "%2B").Replace(file.EscapedPath()) // It may stand in a query.
	address := strings.NewReplacer("{path}", escaped, "{line}", strconv.Itoa(max(line, 1))).Replace(p.Links)
	return "\x1b]8;;" + address + "\x1b\\" + label + "\x1b]8;;\x1b\\"
}
