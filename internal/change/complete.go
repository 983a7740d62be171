package change

import (
	"bytes"
	"slices"

	"github.com/kindred-diff/kindred/internal/text"
)

// WantsOldFile reports whether a pair that has only parts would be shown better with all of its old file: a notebook,
// or code in which git's heading, the last line at the margin, is no function's.
func (p *Pair) WantsOldFile(options *Options) bool {
	language := options.Languages.ForFile(p.Name(), nil)
	if language.IsNotebook() {
		return len(p.Parts) > 0 && options.ByCell && !options.Text
	}
	hasNesting := !language.IsWords() && !language.IsPlain() || language.Name() == "yaml"
	return hasNesting && p.Old.Exists() && p.New.Exists() && slices.ContainsFunc(p.Parts, func(part Part) bool {
		isFunction := bytes.ContainsRune(part.Heading, '(') && !bytes.Contains(part.Heading, []byte("class "))
		isFlat := language.Name() == "go" || language.Name() == "c"
		return !isFunction && !isFlat
	})
}

// Complete gives the parts the headings that whole files would have, and makes a notebook whole. It does nothing if the
// parts are not of that old file.
func (p *Pair) Complete(oldFile []byte, options *Options) {
	whole, _ := terminated(oldFile)
	oldParts, _ := terminated(p.Old.Data)
	newParts, _ := terminated(p.New.Data)
	lines := text.IndexLines(whole)
	var newFile []byte
	var changes [][2]int // For each part, where its first change is in the old file and in the new.
	var oldAt, newAt, copied int
	for _, part := range p.Parts {
		if part.OldLine < 0 || part.OldLine+part.OldCount > lines.Count() || lines.Start(part.OldLine) < copied {
			return
		}
		start := lines.Start(part.OldLine)
		before := oldParts[oldAt:LinesAt(oldParts, oldAt, 0, part.OldCount).End]
		after := newParts[newAt:LinesAt(newParts, newAt, 0, part.NewCount).End]
		if !bytes.HasPrefix(whole[start:], before) {
			return
		}
		newFile = append(newFile, whole[copied:start]...)
		kept := commonLines(before, after)
		changes = append(changes, [2]int{start + kept, len(newFile) + kept})
		newFile = append(newFile, after...)
		oldAt, newAt, copied = oldAt+len(before), newAt+len(after), start+len(before)
	}
	newFile = append(newFile, whole[copied:]...)

	language := options.Languages.ForFile(p.Name(), newFile)
	if language.IsNotebook() {
		p.Old.Data, p.New.Data, p.Parts = oldFile, newFile, nil
		return
	}
	p.Parts = slices.Clone(p.Parts)
	for k, at := range changes {
		heading := HeadingAt(language, newFile, at[1])
		if p.Parts[k].NewCount < p.Parts[k].OldCount {
			heading = HeadingAt(language, whole, at[0])
		}
		if len(heading) > 0 {
			p.Parts[k].Heading = heading
		}
	}
}

// commonLines returns the length of the lines with which two texts begin alike.
func commonLines(a, b []byte) (length int) {
	for line := range bytes.Lines(a) {
		if !bytes.HasPrefix(b[length:], line) {
			break
		}
		length += len(line)
	}
	return length
}
