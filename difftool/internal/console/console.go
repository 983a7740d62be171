// Package console finds out where standard output goes, and pages it as git does.
package console

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/spf13/pflag"
	"golang.org/x/term"

	"github.com/kindred-diff/kindred/difftool/internal/render/style"
	"github.com/kindred-diff/kindred/internal/text"
)

// Flags are the user's choices of how output looks. The zero value leaves all to the terminal.
type Flags struct {
	Color, Hyperlinks string // auto, always or never.
	Theme             string // auto, dark or light.
	LinkFormat        string
	Width             int
	NoPager           bool
	Colors            map[string]string // The palette of the settings.
	// Landmark, if set, is the pattern of the lines that n and N go to in less.
	Landmark string
}

// A Choice is a flag that takes one of a few words.
type Choice struct {
	Value   *string
	Allowed []string
}

// Set takes one of the words.
func (c Choice) Set(value string) error {
	if !slices.Contains(c.Allowed, value) {
		return fmt.Errorf("must be one of %s", strings.Join(c.Allowed, ", "))
	}
	*c.Value = value
	return nil
}

func (c Choice) String() string {
	return *c.Value
}

// Type lists the words in a flag's help.
func (c Choice) Type() string {
	return strings.Join(c.Allowed, "|")
}

// Register adds --color, --no-color, --hyperlinks, --link-format, --theme, --width and --no-pager to a command.
func (f *Flags) Register(set *pflag.FlagSet) {
	when := []string{"auto", "always", "never"}
	set.VarPF(Choice{&f.Color, when}, "color", "", "when to use colour").NoOptDefVal = "always"
	set.BoolFunc("no-color", "same as --color=never", func(string) error {
		f.Color = "never"
		return nil
	})
	set.VarPF(Choice{&f.Hyperlinks, when}, "hyperlinks", "", "when to make file names clickable").NoOptDefVal = "always"
	const linkUsage = "where links lead: an `EDITOR` such as vscode, or an address with {path} and {line}"
	set.StringVar(&f.LinkFormat, "link-format", "", linkUsage)
	set.Var(Choice{&f.Theme, []string{"auto", "dark", "light"}}, "theme", "the terminal's background")
	set.IntVarP(&f.Width, "width", "W", 0, "lay out for `N` columns, not for the terminal's")
	set.BoolVar(&f.NoPager, "no-pager", false, "do not page long output")
}

// The widths that can be asked for.
const leastWidth, mostWidth = 20, 10_000

// Check reports a choice that is out of range.
func (f *Flags) Check() error {
	if f.Width != 0 && (f.Width < leastWidth || f.Width > mostWidth) {
		return fmt.Errorf("--width must be from %d to %d", leastWidth, mostWidth)
	}
	_, err := f.linkFormat()
	return err
}

func (f *Flags) linkFormat() (string, error) {
	return style.LinkFormat(cmp.Or(f.LinkFormat, os.Getenv("KINDRED_LINK_FORMAT")))
}

// A Console is standard output.
type Console struct {
	Flags
	Terminal bool
	// ForPeople is true on a terminal and under git's pager.
	ForPeople bool
	// GitColors says that git sent colour here, which outweighs TERM=dumb.
	GitColors bool
	height    int
}

// Open looks at standard output. Width stays 0 if nothing tells it.
func Open(flags Flags) *Console {
	c := &Console{Flags: flags, Terminal: term.IsTerminal(int(os.Stdout.Fd()))}
	c.ForPeople = c.Terminal || os.Getenv("GIT_PAGER_IN_USE") != ""
	var width int
	if c.Terminal {
		width, c.height, _ = term.GetSize(int(os.Stdout.Fd()))
	}
	if columns, err := strconv.Atoi(os.Getenv("COLUMNS")); err == nil && columns > 0 && width == 0 {
		width = columns
	}
	if width == 0 {
		width = widthBehindPipe()
	}
	if width > 0 {
		c.Width = cmp.Or(c.Width, min(max(width, leastWidth), mostWidth))
	}
	return c
}

// widthBehindPipe returns the width of the terminal that a pipe, as to less, most likely ends on, or 0.
func widthBehindPipe() int {
	if info, err := os.Stdout.Stat(); err != nil || info.Mode()&os.ModeNamedPipe == 0 {
		return 0
	}
	for _, file := range [...]*os.File{os.Stderr, os.Stdin} {
		if width, _, err := term.GetSize(int(file.Fd())); err == nil {
			return width
		}
	}
	return 0
}

// Inert returns the writer for a view. Where that may end in a log, no text in it can pass for a runner's command.
func (c *Console) Inert(w io.Writer) io.Writer {
	if c.Terminal && os.Getenv("CI") == "" && os.Getenv("TF_BUILD") == "" {
		return w
	}
	return text.Inert(w, text.InView)
}

// Colored reports whether output is to have colour.
func (c *Console) Colored() bool {
	if c.Color == "always" || c.Color == "never" {
		return c.Color == "always"
	}
	return c.ForPeople && os.Getenv("NO_COLOR") == "" && (!isDumb() || c.GitColors) && (!c.Terminal || enableEscapes())
}

// The terminal is asked once: by the second time, a pager may be reading its answers.
var backgroundAnswer = sync.OnceValue(askBackground)

func isDumb() bool {
	return os.Getenv("TERM") == "dumb"
}

// Palette returns the colours to use. It may ask the terminal for its background, so call it before a pager runs.
func (c *Console) Palette() (palette style.Palette) {
	if c.Colored() {
		depth := os.Getenv("COLORTERM")
		hasTrueColor := depth == "truecolor" || depth == "24bit" || os.Getenv("WT_SESSION") != ""
		palette = style.New(c.isLight(), hasTrueColor, c.Colors)
	}
	showsLinks := c.ForPeople && palette.Colored() && !isDumb() && os.Getenv("TERM") != "linux"
	if c.Hyperlinks == "always" || c.Hyperlinks != "never" && showsLinks {
		palette.Links, _ = c.linkFormat() // Check has told of a wrong one.
	}
	return palette
}

func (c *Console) isLight() bool {
	if c.Theme == "dark" || c.Theme == "light" {
		return c.Theme == "light"
	}
	if c.Terminal && !isDumb() { // Such a one, like the panel of lazygit, would print the question.
		if light, ok := parseBackground(backgroundAnswer()); ok {
			return light
		}
	}
	colors := os.Getenv("COLORFGBG") // "0;15" is black on white.
	background := colors[strings.LastIndexByte(colors, ';')+1:]
	return background == "7" || background == "15"
}

// parseBackground reads a terminal's answer, such as "\x1b]11;rgb:ffff/ffff/dddd\a".
func parseBackground(answer string) (light, ok bool) {
	_, color, _ := strings.Cut(answer, "]11;rgb:")
	channels := strings.FieldsFunc(color, func(r rune) bool { return r == '/' || r < ' ' })
	if len(channels) < 3 {
		return false, false
	}
	brightness := 0.0
	for i, share := range [...]float64{0.299, 0.587, 0.114} {
		level, err := strconv.ParseUint(channels[i], 16, 16)
		if err != nil {
			return false, false
		}
		brightness += share * float64(level) / float64(uint64(1)<<(4*len(channels[i]))-1)
	}
	return brightness > 0.5, true
}
