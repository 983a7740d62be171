package review

import (
	"fmt"
	"path"
	"strings"

	"github.com/kindred-diff/kindred/internal/text"
)

// Markdown returns notes with their places and their code, to paste to the author. It is safe to show.
func Markdown(notes []Note) string {
	var out strings.Builder
	for i, n := range notes {
		if i > 0 {
			out.WriteString("\n")
		}
		place := text.Visible(n.Place())
		quote := backticksFor(place, 1)
		if len(quote) > 1 {
			place = " " + place + " "
		}
		state := "note " + n.ID
		if n.Resolved {
			state += ", resolved"
		}
		if n.Outdated {
			state += ", outdated: this code is gone"
		}
		if n.Deleted {
			state += ", on code that the change deletes there"
		}
		fence := backticksFor(n.Code, 3)
		fmt.Fprintf(&out, "### %s%s%[1]s (%[3]s)\n\n", quote, place, text.Visible(state))
		fmt.Fprintf(&out, "%s%s\n%s\n%[1]s\n\n", fence, languageOf(n.Path), quotable(n.Code))
		out.WriteString(quotable(n.Text) + "\n")
	}
	return out.String()
}

// runnerCommand matches what GitHub's runner obeys after the "::" at the start of a line.
var runnerCommand = text.Pattern(`(?i)^\s*(debug|echo|error|notice|warning|(end)?group|(add|remove|save|set|stop|internal)-)`)

// quotable makes lines safe to show. Since they will be pasted, it leaves alone the "::" of C++ or of CSS.
func quotable(lines string) string {
	var safe strings.Builder
	for line := range strings.Lines(lines) {
		indent, rest, hasColons := strings.Cut(line, "::")
		if hasColons && strings.Trim(indent, " \t") == "" && !runnerCommand().MatchString(rest) {
			safe.WriteString(indent + "::")
			line = rest
		}
		safe.WriteString(text.VisibleLines(line))
	}
	return safe.String()
}

// backticksFor returns a run of at least so many that a text does not have.
func backticksFor(content string, least int) string {
	run := strings.Repeat("`", least)
	for strings.Contains(content, run) {
		run += "`"
	}
	return run
}

// languageOf returns a file's extension, which code hosts take as the name of a language.
func languageOf(name string) string {
	extension := strings.TrimPrefix(path.Ext(name), ".")
	if strings.Trim(extension, "abcdefghijklmnopqrstuvwxyz0123456789") != "" {
		return ""
	}
	return extension
}
