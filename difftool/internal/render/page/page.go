// Package page is the shell of Kindred's HTML pages: one file that loads nothing, in light and dark.
//
// Its scripts work on any page that keeps to these names:
//
//	main > .box                 a file or a finding; the index links to its id
//	[data-path]                 holds a file's lines; data-old-path is its old name, data-crlf the sides with CRLF
//	[data-n] > code             a line with its number; data-line is its line in the file, if that is another
//	.before, .after             a line that only one side has
//	.panel, .sample             lines that are copied apart from all others
//	.deferred                   holds its markup in a comment, until that is needed
package page

import (
	_ "embed" // For the style sheet and the scripts.
	"html"
	"net/url"
	"path/filepath"
	"strings"

	"github.com/kindred-diff/kindred/internal/text"
)

var (
	//go:embed page.css
	baseStyle string
	//go:embed page.js
	baseScript string
	//go:embed deferred.js
	deferredScript string
	//go:embed address.js
	addressScript string
	//go:embed copy.js
	copyScript string
)

// A Shell is what stands around the content of a page. All but the title is HTML, or CSS.
type Shell struct {
	Title    string
	Style    string // It adds to the shared style sheet, and can use its colours.
	Index    string // Items of a list, with links to the boxes.
	Keys     string // Lines that tell of the page's own keys.
	Controls string
}

// Open returns a page up to the start of its content.
func (s Shell) Open() string {
	const policy = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'"
	return `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="` + policy + `">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>` + Text(s.Title) + " – Kindred</title>\n<style>\n" + baseStyle + s.Style + `</style>
</head>
<body>
<button id="show-index" type="button" popovertarget="index">Index</button>
<nav id="index" aria-label="Index" popover><a id="skip" href="#top-bar">Skip the index</a>
<ol>
` + s.Index + `</ol>
<p class="keys">` + s.Keys + `<kbd>i</kbd> this index<br><kbd>t</kbd> light or dark</p>
</nav>
<header id="top-bar"><h1>` + Text(s.Title) + "</h1>\n" + s.Controls + `
<button id="theme" type="button">Light or dark</button></header>
<main>
`
}

// Close returns the end of a page.
func Close(script string) string {
	shared := baseScript + deferredScript + addressScript + copyScript
	return "</main>\n<script>\n" + shared + script + "</script>\n</body>\n</html>\n"
}

// Text returns any text so that it stays visible text, in an element or in an attribute.
func Text(s string) string {
	return html.EscapeString(text.Visible(s))
}

var addressSpelling = strings.NewReplacer("%2F", "/", "+", "%20")

// Path returns a path as it stands in an address, which is safe in an attribute too.
func Path(path string) string {
	return addressSpelling.Replace(url.QueryEscape(filepath.ToSlash(path)))
}
