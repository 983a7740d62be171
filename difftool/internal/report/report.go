// Package report writes findings (families of copies, drift, matches of a snippet) as text, JSON and HTML, and
// as alerts for code hosts.
package report

import (
	"fmt"
	"io"
	"math"

	"github.com/kindred-diff/kindred/difftool/internal/render/cells"
	"github.com/kindred-diff/kindred/difftool/internal/render/style"
	"github.com/kindred-diff/kindred/engine/similar"
	"github.com/kindred-diff/kindred/internal/jsonout"
	"github.com/kindred-diff/kindred/internal/text"
)

// The formats.
const (
	Text   = "text"
	JSON   = "json"
	SARIF  = "sarif"
	HTML   = "html"
	GitLab = "gitlab" // Its Code Quality report.
	GitHub = "github" // Workflow commands.
)

// IsForHosts reports whether a format is a list of alerts for a code host, with no room for anything else.
func IsForHosts(format string) bool {
	return format == SARIF || format == GitLab || format == GitHub
}

// A Look says how text is drawn.
type Look struct {
	Palette  style.Palette
	Width    int // With 0, lines are not cut.
	TabWidth int
	Root     string // What the paths are relative to, for links.

	// For SARIF, GitLab and GitHub. Both may be nil.
	FromTop func(path string) string // Leads from the top of the repository to a file of a family or a match.
	Remark  func(error)              // Is told what a format has no room for.
}

// Findings are of one kind, and can be written in any format.
type Findings interface {
	Len() int
	// JSON returns the value to write as JSON.
	JSON() any
	summary() string
	// card lays the i-th finding out, for a page or else for a terminal, where room is short.
	card(i int, onPage bool) card
	alerts(options alertOptions) []alert
}

// An overview is findings that have something to say of them all.
type overview interface {
	appendText(dst []byte, look *Look) []byte
	appendHTML(dst []byte) []byte
}

// Write writes findings in one of the formats. As text, no findings are no output.
func Write(w io.Writer, findings Findings, format string, look Look) error {
	switch format {
	case JSON:
		return jsonout.Write(w, findings.JSON())
	case SARIF:
		return writeSARIF(w, alertsOf(findings, alertOptions{fromTop: look.FromTop}), look.Remark)
	case GitLab:
		return writeGitLab(w, alertsOf(findings, alertOptions{fromTop: look.FromTop, eachMember: true}))
	case GitHub:
		return writeGitHub(w, alertsOf(findings, alertOptions{fromTop: look.FromTop, eachMember: true}))
	case HTML:
		return writeHTML(text.Inert(w, text.InHTML), findings, look.TabWidth)
	}
	return writeText(w, findings, &look)
}

// A card is one finding, as both text and HTML show it.
type card struct {
	title, detail string
	kind          string // What a page can be filtered by.
	isWarning     bool
	isAligned     bool // The panels that have rows have as many, and those side by side belong together.
	panels        []panel
}

// A panel is lines from one place.
type panel struct {
	place         similar.Place // Without a path, it has only the words.
	before, after string
	rows          []row
	omitted       int      // Further rows.
	notes         []string // Sentences below the rows.
}

// cut leaves out the rows past most, unless saying so takes as much room as they do.
func (p panel) cut(most int) panel {
	if len(p.rows) > most+1 {
		p.rows, p.omitted = p.rows[:most], len(p.rows)-most
	}
	return p
}

type row struct {
	cells.Source
	number     int // From 1; 0 for none.
	tint       style.Tint
	sign       rune
	endsInCRLF bool
	isPadding  bool // It only keeps the rows below aligned.
}

func placeJSON(p similar.Place) jsonout.Place {
	return jsonout.Place{Path: p.Path, Start: p.Line + 1, End: p.Line + p.Count}
}

// rounded never rounds up, so that 1 means that nothing differs.
func rounded(similarity float64) float64 {
	return math.Floor(similarity*1000+1e-6) / 1000
}

func label(p similar.Place) string {
	if p.Count <= 1 {
		return fmt.Sprintf("%s:%d", p.Path, p.Line+1)
	}
	return fmt.Sprintf("%s:%d-%d", p.Path, p.Line+1, p.Line+p.Count)
}
