package viewer

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	tea "charm.land/bubbletea/v2"

	"github.com/kindred-diff/kindred/difftool/internal/render/terminal"
	"github.com/kindred-diff/kindred/internal/text"
	"github.com/kindred-diff/kindred/internal/view"
)

// A target is a line to edit.
type target struct {
	name, path string
	line       int    // From 1.
	shown      []byte // The file that the line counts in, if it is known.
	isExcerpt  bool   // Only a patch tells of it.
}

// edit opens the line under the cursor. If the file on disk is not what the viewer shows, it says so first.
func (m *model) edit(offered *target) tea.Cmd {
	if offered != nil {
		return m.lend(newEditor(offered.path, offered.line), func(err error) tea.Msg {
			return fileEdited(noticeOf(err).(notice))
		})
	}
	t, err := m.target()
	var onDisk []byte
	if err == nil {
		onDisk, err = t.read()
	}
	switch {
	case err != nil:
		m.message = err.Error()
	case t.isExcerpt:
		m.offered = t
		m.message = fmt.Sprintf("A patch is no file on disk. Press e again to open %s at line %d", t.name, t.line)
	case t.shown != nil && !bytes.Equal(plainText(t.shown), plainText(onDisk)):
		t.line = followLine(plainText(t.shown), plainText(onDisk), t.line)
		m.offered = t
		const offer = "The version shown is not the one on disk. Press e again to open %s at line %d"
		m.message = fmt.Sprintf(offer, t.name, t.line)
	default:
		return m.edit(t)
	}
	return nil
}

// plainText undoes what a checkout may do to a text, which moves no line.
func plainText(data []byte) []byte {
	decoded := text.Decode(data)
	if decoded.Encoding == text.Binary {
		return data
	}
	return bytes.ReplaceAll(decoded.Text, []byte("\r\n"), []byte("\n"))
}

func (m *model) target() (*target, error) {
	s := m.section(m.cursor.section)
	if s.finding != nil {
		piece := s.lines[m.cursor.item].piece
		t := &target{name: piece.Place.Path, path: piece.Place.Path, line: piece.Place.Line + 1, shown: piece.File}
		if !filepath.IsAbs(t.path) {
			t.path = filepath.Join(m.content.Root, t.path)
		}
		i := m.sectionOf(piece.Place)
		if t.shown == nil && i >= 0 {
			t.shown = m.sections[i].file.New.Data
		}
		return t, nil
	}
	f, line := s.file, 0
	switch sample := m.sample(); {
	case sample != nil:
		f, line = sample.File, sample.Line
	case f == nil:
		return nil, errors.New("nothing to edit: the cursor is in no file")
	default:
		line = lineToEdit(s.sheet.Items[m.cursor.item:])
	}
	line = f.StoredLine(view.New, line)
	t := &target{name: f.Name(), path: f.New.Path, line: line, shown: f.New.Data, isExcerpt: f.IsExcerpt()}
	if m.content.Root != "" && filepath.IsLocal(f.New.Name) {
		t.path = cmp.Or(t.path, filepath.Join(m.content.Root, f.New.Name))
	}
	switch {
	case !f.New.Exists():
		return nil, fmt.Errorf("%s was deleted: the side shown is no file on disk", t.name)
	case !f.New.IsFile():
		return nil, fmt.Errorf("%s is a link or a submodule, with no lines to edit", t.name)
	}
	return t, nil
}

// lineToEdit returns the line of the first item. For a file's header, that is the line of its first change.
func lineToEdit(items []terminal.Item) int {
	for i := 0; items[0].Kind == terminal.Header && i < len(items); i++ {
		if items[i].StartsChange {
			return items[i].Line
		}
	}
	return items[0].Line
}

// read returns the file on disk, and makes the path absolute, so that no editor takes it for an option.
func (t *target) read() (onDisk []byte, err error) {
	info, err := os.Stat(t.path)
	if err != nil || !info.Mode().IsRegular() {
		return nil, fmt.Errorf("%s: the side shown is no file on disk", t.name)
	}
	t.path, err = filepath.Abs(t.path)
	if err != nil || t.shown == nil {
		return nil, err
	}
	return os.ReadFile(t.path)
}
