// Package page is the shell of Kindred's HTML pages: one file that loads nothing, in light and dark.
package page

import (
	_ "embed" // For the style sheet and the script.
	"html"

	"github.com/kindred-diff/kindred/difftool/internal/render/cells"
	"github.com/kindred-diff/kindred/internal/text"
)

var (
	//go:embed page.css
	baseStyle string
	//go:embed page.js
	baseScript string
)

// ThemeButton switches between light and dark, as the key t does.
const ThemeButton = `<button id="theme" type="button">Light or dark</button>`

// Open returns a page up to the start of its body. The style sheet adds to the shared one, and can use its colours.
func Open(title, styleSheet string) string {
	return `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>` + Text(title) + "</title>\n<style>\n" + baseStyle + styleSheet + "</style>\n</head>\n<body>\n"
}

// Close returns the end of a page.
func Close(script string) string {
	return "<script>\n" + baseScript + script + "</script>\n</body>\n</html>\n"
}

// Text returns any text so that it stays visible text, in an element or in an attribute.
func Text(s string) string {
	return html.EscapeString(text.Visible(s))
}

var highlightClasses = [cells.Changed]string{
	cells.Comment: "c", cells.Keyword: "k", cells.String: "s", cells.Number: "n", cells.Name: "f", cells.Type: "t", cells.Spelled: "x",
	cells.Echo: "echo",
}

// AppendCode appends a line in its highlights. Changed words go into an element named changed, such as "ins" or "mark".
func AppendCode(dst []byte, line *cells.Line, changed string) []byte {
	for from := 0; from < len(line.Text); {
		highlight, end := line.Highlights[from], from+1
		for end < len(line.Text) && line.Highlights[end] == highlight {
			end++
		}
		escaped := html.EscapeString(string(line.Text[from:end]))
		switch highlight {
		case cells.Plain:
			dst = append(dst, escaped...)
		case cells.Changed:
			dst = append(dst, "<"+changed+">"+escaped+"</"+changed+">"...)
		case cells.Trailing:
			dst = append(dst, `<span class="trailing" title="white space at the end of the line">`+escaped+"</span>"...)
		default:
			dst = append(dst, `<span class="`+highlightClasses[highlight]+`">`+escaped+"</span>"...)
		}
		from = end
	}
	return dst
}
