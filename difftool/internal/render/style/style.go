// Package style holds the colours of the terminal views.
package style

import (
	"strconv"

	"github.com/kindred-diff/kindred/difftool/internal/render/cells"
	"github.com/kindred-diff/kindred/internal/view"
)

// A Tint is the background of a line.
type Tint = view.Tint

// The tints.
const (
	None     = view.NoTint
	Deleted  = view.DeletedTint
	Inserted = view.InsertedTint
	Moved    = view.MovedTint
	Quiet    = view.QuietTint
	tints    = Quiet + 1
)

// A Palette is the escape sequences of one look. The zero Palette has no colour: all its sequences are empty.
type Palette struct {
	Reset, Bold, Faint, Heading, Warning string
	// Accent is the colour of the sign and the number of a line, and of a count of such lines.
	Accent [tints]string
	Back   [tints]string
	OnTint string // Plain text; the terminal's own colour might not go with the tint.
	// Links is the [LinkFormat] of the names of files, or "" if they cannot be clicked.
	Links string

	strong     [tints]string // Of changed words.
	weak       string
	highlights [cells.Echo]string
}

// A color is given twice, as the nearest of 256 is often too grey.
type color struct {
	rgb     uint32
	indexed uint8
}

type theme struct {
	accent, back, strong             [tints]color
	highlights                       [cells.Echo]color
	text, strongText, faint, heading color
	warning                          color
}

var dark = theme{
	accent: [tints]color{{0x768390, 244}, {0xf47067, 210}, {0x57c765, 114}, {0x6cb6ff, 111}, {0xc6a856, 179}},
	back:   [tints]color{Deleted: {0x3b1c20, 52}, Inserted: {0x15301e, 22}, Moved: {0x172a45, 17}, Quiet: {0x272a30, 235}},
	strong: [tints]color{Deleted: {0x922f33, 210}, Inserted: {0x1f7236, 114}},
	highlights: [...]color{
		cells.Comment: {0x939ea9, 248}, cells.Keyword: {0xcf96f2, 177}, cells.String: {0xdcb072, 180}, cells.Number: {0xf0a070, 215},
		cells.Name: {0x7cb8f5, 117}, cells.Type: {0x62c9c2, 80}, cells.Spelled: {0xe8c547, 220},
	},
	text: color{0xd8dee6, 253}, strongText: color{0xffffff, 16}, faint: color{0x768390, 244},
	heading: color{0x8da4c4, 110}, warning: color{0xd9a62e, 178},
}

var light = theme{
	accent: [tints]color{{0x7a838d, 244}, {0xc4232e, 160}, {0x177a34, 28}, {0x0a60c8, 26}, {0x8a6400, 94}},
	back:   [tints]color{Deleted: {0xffebe9, 224}, Inserted: {0xe0fae6, 194}, Moved: {0xe2f0ff, 195}, Quiet: {0xf1f2f4, 255}},
	strong: [tints]color{Deleted: {0xffb3b0, 217}, Inserted: {0x98e6ab, 120}},
	highlights: [...]color{
		cells.Comment: {0x5f6973, 242}, cells.Keyword: {0x8236c7, 91}, cells.String: {0x875200, 94}, cells.Number: {0xa84300, 130},
		cells.Name: {0x0a55b0, 25}, cells.Type: {0x076d70, 23}, cells.Spelled: {0xb3268a, 162},
	},
	text: color{0x1f2328, 235}, strongText: color{0x000000, 16}, faint: color{0x7a838d, 244},
	heading: color{0x44618c, 60}, warning: color{0x8a6400, 94},
}

// New returns the palette for a light or a dark terminal, in 24-bit colour or in 256 colours. Those in
// colors, by their names in the settings, replace its own.
func New(onLight, trueColor bool, colors map[string]string) Palette {
	t := &dark
	if onLight {
		t = &light
	}
	if len(colors) > 0 {
		t = t.with(colors)
	}
	code := func(layer string, c color) string {
		if !trueColor {
			return "\x1b[" + layer + ";5;" + strconv.Itoa(int(c.indexed)) + "m"
		}
		return "\x1b[" + layer + ";2;" + strconv.Itoa(int(c.rgb>>16)) + ";" + strconv.Itoa(int(c.rgb>>8&255)) + ";" + strconv.Itoa(int(c.rgb&255)) + "m"
	}
	const fore, back = "38", "48"
	p := Palette{
		Reset: "\x1b[m", Bold: "\x1b[1m", weak: "\x1b[22m", OnTint: code(fore, t.text),
		Faint: code(fore, t.faint), Heading: code(fore, t.heading), Warning: code(fore, t.warning),
	}
	for tint := range tints {
		p.Accent[tint] = code(fore, t.accent[tint])
		if tint != None {
			p.Back[tint] = code(back, t.back[tint])
		}
	}
	for _, tint := range [...]Tint{Deleted, Inserted} {
		p.strong[tint] = code("1;"+back, t.strong[tint]) + code(fore, t.strongText)
	}
	for highlight := range p.highlights {
		p.highlights[highlight] = code(fore, t.highlights[highlight])
	}
	p.highlights[cells.Plain] = "\x1b[39m"
	return p
}

// Colored reports whether the palette has colour.
func (p *Palette) Colored() bool {
	return p.Reset != ""
}

// Append appends text in the colour of one of the palette's sequences. The text must already be safe to show.
func (p *Palette) Append(dst []byte, code, text string) []byte {
	if code == "" || text == "" {
		return append(dst, text...)
	}
	dst = append(dst, code...)
	dst = append(dst, text...)
	return append(dst, p.Reset...)
}

// AppendCells appends line.Text[from:to] in its highlights, on a background that the caller has set to Back[tint].
// Changed words take the strong colour of mark, which is Deleted or Inserted.
func (p *Palette) AppendCells(dst []byte, line *cells.Line, from, to int, tint, mark Tint) []byte {
	if !p.Colored() {
		return append(dst, line.Text[from:to]...)
	}
	content, highlights := line.Text[:to], line.Highlights[:to]
	for from < to {
		highlight, end := highlights[from], from+1
		for run := highlight.Run(); end+cells.Stride <= to && [cells.Stride]cells.Highlight(highlights[end:]) == run; {
			end += cells.Stride
		}
		// A space looks the same in any colour of text, so it does not end a run.
		for end < to && (highlights[end] == highlight || content[end] == ' ' && max(highlights[end], highlight) < cells.Echo) {
			end++
		}
		switch {
		case highlight == cells.Trailing:
			dst = append(dst, p.strong[Deleted]...)
		case highlight == cells.Changed:
			dst = append(dst, p.strong[mark]...)
		case highlight == cells.Echo:
			dst = append(append(dst, p.Bold...), p.Accent[mark]...)
		case highlight == cells.Plain && tint != None:
			dst = append(dst, p.OnTint...)
		default:
			dst = append(dst, p.highlights[highlight]...)
		}
		dst = append(dst, content[from:end]...)
		if highlight >= cells.Echo {
			dst = append(dst, p.weak...)
			dst = append(dst, p.Back[tint]...)
		}
		from = end
	}
	return dst
}
