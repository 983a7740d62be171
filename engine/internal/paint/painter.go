// Package paint finds what to colour in a line of code, settings or markup.
package paint

import (
	"bytes"
	"path"
	"strings"

	"github.com/kindred-diff/kindred/engine/internal/lang"
	"github.com/kindred-diff/kindred/engine/internal/spacing"
)

// A Painter finds what to colour in the lines of a text.
type Painter struct {
	src      []byte
	sections []lang.Section  // From the current one on.
	scanner  *lang.Scanner   // Of the current section, once it is needed.
	rule     paintRule       // Of the file, if its language does not say.
	blocks   *spacing.Layout // Knows the blocks of text in YAML and Markdown.
	inTag    bool

	start   int // Of the line.
	line    []byte
	scanned []lang.Token
	painted []lang.Token
}

// A paintRule paints the current line of a format, below its strings and comments.
type paintRule func(*Painter)

// NewPainter returns a Painter for the text of a file with that name, or nil if nothing is known of its syntax.
func NewPainter(l *lang.Language, name string, src []byte) *Painter {
	p := &Painter{src: src}
	if l.Plain {
		l, p.rule = lookAlike(strings.ToLower(path.Base(name)))
		if l == nil {
			return nil
		}
	}
	p.sections = l.Read(src).Sections
	if l.Name == "yaml" || l.Name == "markdown" {
		p.blocks = spacing.NewLayout(l, src, nil, nil)
	}
	return p
}

// lookAlike returns how to paint a file that has no table of its own.
func lookAlike(base string) (*lang.Language, paintRule) {
	is := func(names string) bool { return lang.Listed(names, base) || lang.Listed(names, path.Ext(base)) }
	switch {
	case is("cargo.lock poetry.lock uv.lock pdm.lock pipfile"):
		return lang.Named("toml"), nil
	case is("composer.lock flake.lock pipfile.lock deno.lock package.resolved"),
		is(".ipynb .webmanifest .babelrc .eslintrc .prettierrc"):
		return lang.Named("jsonc"), nil
	case is("pubspec.lock podfile.lock yarn.lock .clang-format .clang-tidy .cff"):
		return lang.Named("yaml"), nil
	case is("go.mod go.work go.sum"):
		return lang.Named("jsonc"), (*Painter).goModule
	case is(".ini .cfg .conf .properties .env .editorconfig .dockerignore .npmrc"),
		is(".gitconfig .gitmodules .gitignore .gitattributes"),
		strings.HasPrefix(base, ".env."), strings.HasPrefix(base, "requirements") && is(".txt .in"):
		return lang.Named("dockerfile"), (*Painter).setting
	}
	return nil, nil
}

// Line appends tokens for the line src[start:end], of which a later one covers an earlier one.
func (p *Painter) Line(dst []lang.Token, start, end int) []lang.Token {
	for len(p.sections) > 1 && int(p.sections[0].End) <= start {
		p.sections, p.scanner = p.sections[1:], nil
	}
	if len(p.sections) == 0 {
		return dst
	}
	section := p.sections[0]
	if p.scanner == nil {
		p.scanner = section.Language.NewScanner(p.src[:section.End])
		p.scanner.StartAt(int(section.Start))
	}
	to := min(end+1, int(section.End))
	if !section.Language.Words && p.rule == nil {
		return p.scanner.Range(dst, start, to)
	}
	p.inTag = p.inTag && start == p.start+len(p.line)+1
	p.start, p.line = start, bytes.TrimSuffix(p.src[start:end], []byte{'\r'})
	p.scanned = p.scanner.Range(p.scanned[:0], start, to)
	p.painted = dst
	p.paintFormat(section.Language)
	return p.painted
}

func (p *Painter) paintFormat(l *lang.Language) {
	if p.blocks != nil && p.blocks.IsInTextBlock(p.start) {
		p.paint(0, len(p.line), lang.String)
		return
	}
	switch {
	case p.rule != nil:
		p.rule(p)
	case l.Markup:
		p.tags()
	case l.Name == "markdown":
		p.markdown()
	case l.Name == "toml":
		p.setting()
	case l.Name == "yaml":
		p.yaml()
	case l.Name == "json" || l.Name == "jsonc":
		p.json()
	case l.Name == "css" || l.Name == "scss" || l.Name == "sass":
		p.styles()
	case l.Name == "makefile":
		p.makefile()
	case l.Name == "dockerfile":
		p.dockerfile()
	default:
		p.keep(lang.Keyword, lang.Number, lang.String)
	}
	p.keep(lang.Comment)
}

// paint colours line[from:to].
func (p *Painter) paint(from, to int, kind lang.Kind) {
	if from < to {
		p.painted = append(p.painted, lang.Token{Start: int32(p.start + from), End: int32(p.start + to), Kind: kind})
	}
}

// keep paints the scanner's tokens of some kinds.
func (p *Painter) keep(kinds ...lang.Kind) {
	for _, kind := range kinds {
		for _, t := range p.scanned {
			if t.Kind == kind {
				p.painted = append(p.painted, t)
			}
		}
	}
}

// bounds returns the part of the line that a token covers.
func (p *Painter) bounds(t lang.Token) (from, to int) {
	return min(max(int(t.Start)-p.start, 0), len(p.line)), min(int(t.End)-p.start, len(p.line))
}

// skip returns the first place in the line, from one on, whose byte is not one of some.
func (p *Painter) skip(from int, marks string) int {
	return len(p.line) - len(bytes.TrimLeft(p.line[from:], marks))
}

// until returns the first place in the line, from one on, whose byte is one of some, or else its end.
func (p *Painter) until(from int, marks string) int {
	if n := bytes.IndexAny(p.line[from:], marks); n >= 0 {
		return from + n
	}
	return len(p.line)
}

// isAt reports whether the line has one of some marks at a place.
func (p *Painter) isAt(at int, marks string) bool {
	return at >= 0 && at < len(p.line) && lang.IsOneOf(p.line[at], marks)
}
