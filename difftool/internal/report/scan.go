package report

import (
	"fmt"
	"strconv"

	"github.com/kindred-diff/kindred/difftool/internal/duplication"
	"github.com/kindred-diff/kindred/difftool/internal/render/page"
	"github.com/kindred-diff/kindred/internal/text"
)

// A Scan is families, and the share of lines that all copies take.
type Scan struct {
	*Families
	Total  duplication.Share
	Files  []duplication.File
	ByFile bool // The text lists the files.
}

type shareJSON struct {
	Path       string  `json:"path,omitempty"`
	Lines      int     `json:"lines"`
	Duplicated int     `json:"duplicated"`
	Percent    float64 `json:"percent"`
}

// JSON returns the scan in the shape that it has in JSON.
func (s *Scan) JSON() any {
	files := make([]shareJSON, len(s.Files))
	for i, f := range s.Files {
		files[i] = shareJSON{f.Path, f.Lines, f.Duplicated, f.Percent()}
	}
	return struct {
		familiesJSON
		Summary shareJSON   `json:"summary"`
		Files   []shareJSON `json:"files"`
	}{s.asJSON(), shareJSON{"", s.Total.Lines, s.Total.Duplicated, s.Total.Percent()}, files}
}

func (s *Scan) sentence() string {
	const sentence = "%.2f%% of all lines of code are duplicated (%d of %d)"
	return fmt.Sprintf(sentence, s.Total.Percent(), s.Total.Duplicated, s.Total.Lines)
}

// appendText appends what follows the families. Where there are none to tell of, it stays silent unless asked.
func (s *Scan) appendText(dst []byte, look *Look) []byte {
	if s.ByFile && len(s.Files) > 0 {
		width := max(len("lines"), len(strconv.Itoa(s.Total.Lines)))
		dst = fmt.Appendf(dst, "  share  duplicated  %*s  file\n", width, "lines")
		for _, f := range s.Files {
			path := text.Visible(f.Path)
			dst = fmt.Appendf(dst, "%6.2f%%  %10d  %*d  %s\n", f.Percent(), f.Duplicated, width, f.Lines, path)
		}
		dst = append(dst, '\n')
	}
	if s.Len() == 1 { // Several end with their count.
		dst = append(dst, '\n')
	}
	if s.Len() > 0 || s.ByFile {
		dst = append(look.Palette.Append(dst, look.Palette.Bold, s.sentence()), '\n')
	}
	return dst
}

func (s *Scan) appendHTML(dst []byte) []byte {
	const opening = "<details id=\"files\"><summary>%s<small>in %s</small></summary>\n"
	dst = fmt.Appendf(dst, opening, s.sentence(), text.Count(len(s.Files), "file", "files"))
	dst = append(dst, "<table>\n<tr><th>Share</th><th>Duplicated</th><th>Lines</th><th>File</th></tr>\n"...)
	for _, f := range s.Files {
		const row = "<tr><td>%.2f%%</td><td>%d</td><td>%d</td><td><button type=\"button\">%s</button></td></tr>\n"
		dst = fmt.Appendf(dst, row,
			f.Percent(), f.Duplicated, f.Lines, page.Text(f.Path))
	}
	return append(dst, "</table></details>\n"...)
}
