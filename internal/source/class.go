// Package source finds and reads the files in which copies are looked for, and knows which to leave out.
package source

import (
	"bytes"
	"path"
	"slices"
	"strings"

	"github.com/kindred-diff/kindred/engine/token"
	"github.com/kindred-diff/kindred/internal/config"
)

// A Skip is a reason to leave a file out; its value is the name that users see. The empty Skip takes the file in.
type Skip string

// The reasons.
const (
	Excluded   Skip = "excluded"
	Ignored    Skip = "ignored"
	Vendored   Skip = "vendored"
	Generated  Skip = "generated" // Lock files, licences and change logs too: nobody goes back to edit them.
	Minified   Skip = "minified"
	Test       Skip = "test"
	Data       Skip = "data"
	Key        Skip = "key or certificate"
	Binary     Skip = "binary"
	TooLarge   Skip = "too large"
	Unreadable Skip = "unreadable"
	Sparse     Skip = "outside the sparse checkout"
)

// Rules say which files one kind of search takes in. Paths are relative to the root, with slashes.
type Rules struct {
	settings      config.Similar
	notebookLimit config.Size // With its outputs.
}

// ForCopies returns the rules of the search for near-copies.
func ForCopies(settings config.Settings) Rules {
	return Rules{settings.Similar, max(settings.Diff.MaxFileSize, settings.Similar.MaxFileSize)}
}

// ForDrift returns the rules of the search for missed twins, which covers tests.
func ForDrift(settings config.Settings) Rules {
	all := config.Similar{Tests: true, Tables: true}
	all.Exclude, all.MaxFileSize = settings.Drift.Exclude, settings.Similar.MaxFileSize
	return Rules{settings: all}
}

// ByPath returns why a file is left out, as far as its path tells. It does not know what git ignores.
func (r Rules) ByPath(relative string) Skip {
	folder, name := path.Split(relative)
	s := &r.settings
	switch {
	case !config.Selects(s.Include, s.Exclude, relative):
		return Excluded
	case slices.Contains(binaryExtensions, strings.ToLower(path.Ext(name))):
		return Binary
	case !s.Vendored && hasFolder(folder, isVendorFolder):
		return Vendored
	case !s.Generated && (isGeneratedName(name) || hasFolder(folder, isGeneratedFolder)):
		return Generated
	case !s.Minified && (strings.Contains(name, ".min.") || strings.HasSuffix(name, "-min.js")):
		return Minified
	case !s.Tests && token.IsTestFile(relative):
		return Test
	}
	return ""
}

// SkipsFolder reports whether ByPath leaves out all that a folder could hold, as excluded or vendored.
func (r Rules) SkipsFolder(relative string) bool {
	return config.Matches(r.settings.Exclude, relative) || !r.settings.Vendored && hasFolder(relative, isVendorFolder)
}

// language takes a path that is absolute or counts from the working directory.
func (r Rules) language(path string, text []byte) *token.Language {
	return r.settings.Options().Languages.ForFile(path, text)
}

// Limit returns the size of the largest file that is read. Only the code of a notebook counts against the usual one.
func (r Rules) Limit(path string) config.Size {
	if r.language(path, nil).IsNotebook() {
		return max(r.notebookLimit, r.settings.MaxFileSize)
	}
	return r.settings.MaxFileSize
}

// ByFile returns why a file is left out, given its decoded text and a path by which it can be opened.
func (r Rules) ByFile(path string, text []byte) Skip {
	language := r.language(path, text)
	if language.IsNotebook() {
		text = language.Read(text).Src
	}
	switch {
	case r.settings.Tables:
	case isKey(text):
		return Key
	case language.Content() == token.Data:
		return Data
	}
	return r.ByContent(text)
}

// isKey reports whether a file is nothing but keys or certificates, whatever its name.
func isKey(text []byte) bool {
	text = bytes.TrimSpace(text)
	lastLine := text[bytes.LastIndexByte(text, '\n')+1:]
	return bytes.HasPrefix(text, []byte("-----BEGIN ")) && bytes.HasPrefix(lastLine, []byte("-----END "))
}

// ByContent returns why a file is left out, as far as its decoded text tells.
func (r Rules) ByContent(text []byte) Skip {
	switch {
	case len(text) > int(r.settings.MaxFileSize):
		return TooLarge
	case !r.settings.Generated && (saysGenerated(text) || isGeneratedPage(text)):
		return Generated
	case !r.settings.Minified && isMinified(text):
		return Minified
	}
	return ""
}

var binaryExtensions = []string{
	".png", ".jpg", ".jpeg", ".gif", ".ico", ".webp", ".pdf", ".zip", ".gz", ".xz", ".jar", ".class", ".o", ".a", ".so",
	".dll", ".exe", ".woff", ".woff2", ".ttf", ".mp3", ".mp4", ".pyc", ".wasm",
}

func hasFolder(folder string, is func(name string) bool) bool {
	for name := range strings.SplitSeq(folder, "/") {
		if is(name) {
			return true
		}
	}
	return false
}

func isVendorFolder(name string) bool {
	switch name {
	case "vendor", "_vendor", "vendored", "node_modules", "bower_components",
		"third_party", "third-party", "thirdparty",
		"3rdparty", "Godeps", "Pods", "Carthage", "site-packages", ".venv", ".yarn":
		return true
	}
	return false
}

func isGeneratedFolder(name string) bool {
	return strings.HasSuffix(name, ".docset") ||
		slices.Contains([]string{"relnotes", "release-notes", "releasenotes", "release_notes"}, strings.ToLower(name))
}

func isGeneratedName(name string) bool {
	switch strings.ToLower(strings.TrimSuffix(strings.TrimSuffix(name, ".txt"), ".md")) {
	case "go.sum", "go.work.sum", "npm-shrinkwrap.json", "package.resolved",
		"license", "licence", "copying", "notice", "patents",
		"changelog", "changes", "news":
		return true
	}
	isReleaseNotes := strings.HasPrefix(name, "ReleaseNotes") && hasSuffix(name, ".md", ".txt", ".html")
	return isToolsName(name) || isReleaseNotes || strings.HasPrefix(name, "LICENSE") ||
		hasSuffix(name, ".snap", ".svg", ".po", ".pot", ".pbxproj", ".kindred-baseline.json", ".kindred-dismissed")
}

func hasSuffix(s string, suffixes ...string) bool {
	return slices.ContainsFunc(suffixes, func(suffix string) bool { return strings.HasSuffix(s, suffix) })
}

// headerLength covers a licence and the notice that may follow it.
const headerLength = 2048

// saysGenerated looks for the notice in comments only, or a generator that prints one would be left out too.
func saysGenerated(text []byte) bool {
	head := bytes.ToLower(text[:min(len(text), headerLength)])
	if !bytes.Contains(head, []byte("generated")) && !bytes.Contains(head, []byte("do not edit")) {
		return false
	}
	for line := range strings.Lines(string(head)) {
		notice := strings.TrimLeft(line, " \t/*#;-<!%")
		if !strings.ContainsAny(line[:len(line)-len(notice)], "/*#;-%") && !strings.HasPrefix(line, `"""`) {
			continue
		}
		notice = strings.TrimLeft(notice, `" `)
		for _, filler := range noticeFillers {
			notice = strings.TrimPrefix(notice, filler)
		}
		isMarked := strings.Contains(line, "do not edit") || strings.Contains(line, "@generated")
		namesSource := strings.Contains(notice, "generated by") || strings.Contains(notice, "generated from")
		if isMarked || strings.HasPrefix(notice, "generated") && (namesSource || strings.Contains(line, "auto")) {
			return true
		}
	}
	return false
}

// footerLength covers the last lines of a page.
const footerLength = 512

// isGeneratedPage knows the output of a documentation tool, which signs a page in its head or its footer. The template
// that it was made from has braces there.
func isGeneratedPage(text []byte) bool {
	const doctype = "<!doctype html"
	if len(text) < len(doctype) || !bytes.EqualFold(text[:len(doctype)], []byte(doctype)) {
		return false
	}
	signs := func(part []byte, signature string) bool {
		return bytes.Contains(bytes.ToLower(part), []byte(signature)) && !bytes.ContainsRune(part, '{')
	}
	return signs(text[:min(len(text), headerLength)], `<meta name="generator"`) ||
		signs(text[max(len(text)-footerLength, 0):], "generated by")
}

// A file is minified if most of it is in lines of this length that have few spaces.
const minifiedLine = 500

func isMinified(text []byte) bool {
	packed := 0
	for line := range bytes.Lines(text) {
		if len(line) >= minifiedLine && 9*bytes.Count(line, []byte{' '}) < len(line) {
			packed += len(line)
		}
	}
	return 2*packed > len(text)
}

// noticeFillers may stand before the word "generated", in this order.
var noticeFillers = []string{
	"this ", "file ", "code ", "is ", "was ", "has been ", "an ", "automatically ", "auto", "-", " ", "@",
}
