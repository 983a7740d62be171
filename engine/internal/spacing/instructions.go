package spacing

import (
	"bytes"
	"regexp"
	"slices"
	"sync"

	"github.com/kindred-diff/kindred/engine/internal/lang"
)

// Some comments are read by a tool, so their white space and their place count.

// instructions begin the comments that a compiler or an interpreter reads, beyond those of toolComment.
var instructions = []string{
	"// +build", "/// <reference", "/// <amd", "//# source", "/*#__", "/* @__", "/*@__",
	"// @ts-", "//@ts-", "// @flow", "/* webpack", "/* @vite", "// swift-tools", "//> using", "// @dart",
	"/*+", "/*!", "--+", "{-#", "<!--[", "<!--#", "/*line ", "#!", "#[",
	"# syntax=", "# escape=", "#syntax=", "#escape=", "#cloud-config", "#SBATCH", "#PBS", "-- +goose", "-- +migrate",
}

// marginComments are read only if they are not indented.
var marginComments = []string{"//line ", "//go:generate "}

// pragmas make an instruction of a comment wherever they stand in it.
var pragmas = []string{"@jsx", "@jest-environment", "@vitest-environment"}

var (
	// toolComment matches comments such as //go:embed.
	toolComment = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`^//([a-z0-9]+:[a-z0-9]|line |export |extern )`)
	})
	// magicComment matches the settings that Python, Ruby and Emacs take from the head of a file.
	magicComment = sync.OnceValue(func() *regexp.Regexp {
		const names = `frozen.string.literal|warn.indent|shareable.constant.value|typed|cython|distutils`
		return regexp.MustCompile(`(?i)^#(.*(-\*-|coding\s*[:=])|\s*(` + names + `)\s*:)`)
	})
)

// hints begin the text of the comments that linters and other tools for people read.
var hints = []string{
	"eslint", "prettier-ignore", "istanbul ", "c8 ", "biome-ignore", "stylelint-", "noqa", "type:", "pylint:", "fmt:",
	"pragma:", "pyright:", "nosec", "nolint", "NOLINT", "rubocop:", "shellcheck ", "clang-format ", "phpcs:", "@phpstan",
}

func isInstruction(text []byte) bool {
	isTight := len(text) > 2 && text[1] == '/' && text[2] != ' '
	return lang.HasAnyPrefix(text, instructions...) || containsAny(text, pragmas...) || isTight && toolComment().Match(text)
}

// isRead reports whether a region is a comment that a tool reads.
func isRead(r *region) bool {
	return r.is(instruction) || r.is(hint)
}

func (r *reader) commentRegion(start, end int) region {
	text := r.src[start:end]
	kind := lineComment
	for _, form := range r.language.Literals {
		isBlock := form.Close != "" || form.Shape == lang.ShapeLongBracket
		if form.Kind != lang.Comment || !isBlock || !lang.HasPrefix(text, form.Open) {
			continue
		}
		if r.isExcerpt && form.Close != "" && !bytes.HasSuffix(text, []byte(form.Close)) {
			end = max(r.end-1, end) // It closes below the excerpt.
		}
		kind = blockComment
	}
	switch name := r.language.Name; {
	case kind == lineComment && name == "php" && containsAny(text, "?>"):
		return region{start, start + bytes.Index(text, []byte("?>")), instruction}
	case kind == lineComment && r.directives && bytes.HasSuffix(bytes.TrimRight(text, " \t"), []byte{'\\'}):
		r.doubt(start) // It takes in the next line.
	case name == "java" && containsAny(text, `\u000`, `\u002`, `\uu`):
		r.doubt(start) // An escape may end it.
	case kind == lineComment && containsAny(bytes.TrimSuffix(text, []byte("\r")), "\r", "\u0085", "\u2028", "\u2029"):
		r.doubt(start) // In some languages, these end a line too.
	case isInstruction(text):
		kind = instruction
	case lang.HasAnyPrefix(bytes.TrimLeft(text, "/*#- \t"), hints...):
		kind = hint
	}
	return region{start, end, kind}
}

// findInstructions finds the comments that are read for what stands around them.
func (p *parsedSection) findInstructions() {
	if p.language.Name == "go" { // Those before it may be C.
		p.headEnd = p.lastImportOfC() + 1
	}
	isInHead, within := p.line == 0, lineComment // The kind of the comments that follow in the same run.
	for i := range p.regions {
		r := &p.regions[i]
		above := p.start
		if i > 0 {
			above = p.regions[i-1].end
		}
		if !r.isSkipped() || len(bytes.TrimSpace(p.src[above:r.start])) > 0 {
			isInHead, within = false, lineComment
		}
		if !r.isSkipped() {
			continue
		}
		text := p.src[r.start:r.end]
		if isInHead && text[0] == '#' && (r.is(instruction) || magicComment().Match(text)) {
			p.headEnd = r.end
		}
		switch words := bytes.TrimLeft(text, "/!# \t"); {
		case p.language.Name == "go" && lang.HasAnyPrefix(words, "Output:", "Unordered output:"):
			within = instruction
		case p.language.DocStrings && lang.HasPrefix(text, "# /// "): // It lists what a script needs installed.
			within = instruction
		case lang.HasPrefix(words, "```") && within == lineComment: // A sample may be run as a test.
			within = hint
		case lang.HasPrefix(words, "```"):
			within = lineComment
		}
		if r.is(lineComment) {
			r.kind = within
		}
	}
	for i := 0; i < len(p.regions) && p.regions[i].start < p.headEnd; i++ {
		if p.regions[i].isSkipped() {
			p.regions[i].kind = instruction
		}
	}
}

// lastImportOfC returns the offset of the line break above Go's last import of C, or -1.
func (p *parsedSection) lastImportOfC() int {
	for _, r := range slices.Backward(p.regions) {
		if string(p.src[r.start:r.end]) != `"C"` {
			continue
		}
		followsImport := func(at int) bool { return at >= 0 && p.keywordEndingAt(p.codeBefore(at)) == "import" }
		if followsImport(r.start) || followsImport(p.openerAround(r.start)) {
			return r.start - len(p.lineUpTo(r.start)) - 1
		}
	}
	return -1
}

// isAboutLineAt reports whether the line above an offset is a comment that tells a tool about the line below it.
func (p *parsedSection) isAboutLineAt(start int) bool {
	if start <= p.start {
		return false
	}
	above := p.lineUpTo(start - 1)
	r := p.regionAt(start - 1 - len(bytes.TrimLeft(above, " \t")))
	return isRead(r) && (isAboutNextLine(bytes.TrimSpace(above)) || containsAny(above, "@ts-", "+build", "//export "))
}
