package server

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"io/fs"
	"maps"
	"reflect"
	"slices"

	"go.lsp.dev/protocol"

	"github.com/kindred-diff/kindred/internal/base"
	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/config"
	"github.com/kindred-diff/kindred/internal/git"
	"github.com/kindred-diff/kindred/internal/text"
	"github.com/kindred-diff/kindred/internal/view"
	"github.com/kindred-diff/kindred/internal/workspace"
	"github.com/kindred-diff/kindred/lsp/internal/document"
	"github.com/kindred-diff/kindred/lsp/internal/wire"
)

// compare is the diff tool's own view of two texts in the language of path, beside some other files. It is never nil.
func (m *moment) compare(path string, oldText, newText []byte, beside ...change.Pair) *view.File {
	options := change.OptionsFrom(m.SettingsOf(path).Diff)
	options.Text, options.Context = true, 0 // So a notebook, too, is the text that the editor has.
	pair := textPair(path, oldText, newText)
	pair.Note = "unchanged" // With a note, a pair is kept even if it is.
	return view.Build(append([]change.Pair{pair}, beside...), options, view.Policy{}).Files[0]
}

func textPair(path string, oldText, newText []byte) change.Pair {
	return change.Pair{Old: change.Side{Name: path, Data: oldText}, New: change.Side{Name: path, Data: newText}}
}

// compareInChange is compare with the files that a document's code has moved to or from. So a keystroke costs those
// few, however many have changed.
func (m *moment) compareInChange(d *doc, both versions) *view.File {
	var beside []change.Pair
	if both.base == m.base {
		for _, f := range m.last.PartnersOf(d.path) {
			beside = append(beside, textPair(m.last.Files[d.path].Part.Path(f.Name()), f.Diff.Old, f.Diff.New))
		}
	}
	return m.compare(d.path, both.old, both.new, beside...)
}

// versions are a document's text and that of its base.
type versions struct {
	base     string
	old, new []byte
}

// versions takes the empty base for that of the settings.
func (m *moment) versions(d *doc, asked string) (versions, error) {
	both := versions{base: cmp.Or(asked, m.base), new: base.WithLF(d.Text())}
	if d.inert {
		both.old = both.new
		return both, nil
	}
	var err error
	both.old, err = m.Base(d.path, both.base)
	if asked == "" && both.base != workspace.Head && errors.Is(err, git.ErrNoRepository) {
		return m.versions(d, workspace.Head) // The setting is meant for the files that are in one.
	}
	if bom := []byte("\ufeff"); len(both.old) > 0 && bytes.HasPrefix(both.new, bom) { // Some editors leave it in the text.
		both.old = append(bom, both.old...)
	}
	return both, err
}

type diffParams struct {
	TextDocument protocol.TextDocumentIdentifier `json:"textDocument"`
	Base         string                          `json:"base"`
}

type diffResult struct {
	wire.Diff
	TextDocument protocol.OptionalVersionedTextDocumentIdentifier `json:"textDocument"`
	Base         string                                           `json:"base"`
	BaseText     string                                           `json:"baseText"`
	Error        string                                           `json:"error,omitzero"`
}

func (d *doc) identifier() protocol.OptionalVersionedTextDocumentIdentifier {
	name := protocol.TextDocumentIdentifier{URI: d.uri}
	return protocol.OptionalVersionedTextDocumentIdentifier{TextDocumentIdentifier: name, Version: d.version}
}

func (m *moment) diffOf(d *doc, both versions) diffResult {
	return diffResult{m.writer().Diff(m.compareInChange(d, both)), d.identifier(), both.base, string(both.old), ""}
}

func (m *moment) diffRequest(ctx context.Context, params *diffParams) (any, error) {
	m.awaitBriefly(ctx)
	d, missing := m.doc(params.TextDocument.URI)
	if errors.Is(missing, fs.ErrNotExist) { // It may have been deleted.
		path := m.pathOf(params.TextDocument.URI)
		d = &doc{Document: document.New(nil, m.s.client.Encoding), uri: params.TextDocument.URI, path: path}
	} else if missing != nil {
		return nil, missing
	}
	both, err := m.versions(d, params.Base)
	if err != nil || missing != nil && len(both.old) == 0 {
		return nil, cmp.Or(missing, err)
	}
	return m.diffOf(d, both), nil
}

// sendDiffs returns the work of the loop that sends kindred/diffChanged.
func (s *server) sendDiffs() func(*moment) {
	type sent struct {
		doc      *doc
		versions versions
		settings config.Diff
		failed   bool
		partners []*view.File
	}
	last := map[string]sent{}
	return func(m *moment) {
		maps.DeleteFunc(last, func(path string, _ sent) bool { return m.docs[path] == nil })
		for _, d := range m.inOrder() {
			both, err := m.versions(d, "")
			was := last[d.path]
			hasSameBase := was.versions.base == both.base && bytes.Equal(was.versions.old, both.old)
			isSame := was.doc == d && hasSameBase && reflect.DeepEqual(was.settings, m.SettingsOf(d.path).Diff)
			partners := m.last.PartnersOf(d.path)
			isSame = isSame && slices.Equal(was.partners, partners)
			needsNoError := was.doc == nil || was.failed && was.doc == d
			if err == nil && isSame && !was.failed || err != nil && needsNoError {
				continue
			}
			if err != nil { // The marks that the client has would mislead.
				both.old = both.new
			}
			result := m.diffOf(d, both)
			if err != nil {
				result.Error = text.Visible(err.Error())
			}
			s.mu.Lock()
			if s.state.docs[d.path] == d && s.phase == serving {
				s.conn.Notify("kindred/diffChanged", result)
			}
			s.mu.Unlock()
			last[d.path] = sent{d, both, m.SettingsOf(d.path).Diff, err != nil, partners}
			if m.isSuperseded() {
				return
			}
		}
	}
}

type compareParams struct {
	Place protocol.Location `json:"place"`
	Copy  protocol.Location `json:"copy"`
}

type compareResult struct {
	wire.Diff
	OldText string `json:"oldText"`
	NewText string `json:"newText"`
}

func (m *moment) compareRequest(_ context.Context, params *compareParams) (any, error) {
	both, path, err := m.textsAt(params.Place, params.Copy)
	if err != nil {
		return nil, err
	}
	return compareResult{m.writer().Diff(m.compare(path, both.old, both.new)), string(both.old), string(both.new)}, nil
}

// textsAt returns the whole lines of a place as the new version, those of its copy as the old, and the place's path.
func (m *moment) textsAt(own, other protocol.Location) (both versions, path string, err error) {
	var texts [2][]byte
	for i, location := range [...]protocol.Location{other, own} {
		d, err := m.doc(location.URI)
		if err != nil {
			return versions{}, "", err
		}
		texts[i], path = base.WithLF(d.Lines(d.Touched(location.Range))), d.path
	}
	return versions{old: texts[0], new: texts[1]}, path, nil
}
