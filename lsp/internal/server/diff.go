package server

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"reflect"

	"go.lsp.dev/protocol"

	"github.com/kindred-diff/kindred/internal/change"
	"github.com/kindred-diff/kindred/internal/config"
	"github.com/kindred-diff/kindred/internal/git"
	"github.com/kindred-diff/kindred/internal/text"
	changeview "github.com/kindred-diff/kindred/internal/view"
	"github.com/kindred-diff/kindred/internal/workspace"
)

// compare is the diff tool's own view of two texts in the language of path. It is never nil.
func (v *view) compare(path string, oldText, newText []byte) *changeview.File {
	options := change.OptionsFrom(v.SettingsOf(path).Diff)
	options.Text, options.Context = true, 0
	pair := change.Pair{Old: change.Side{Name: path, Data: oldText}, New: change.Side{Name: path, Data: newText}}
	pair.Note = "unchanged" // With a note, a pair is kept even if it is.
	return changeview.Build([]change.Pair{pair}, options, changeview.Policy{}).Files[0]
}

// versions are a document's text and that of its base.
type versions struct {
	base     string
	old, new []byte
}

// versions takes the empty base for that of the settings.
func (v *view) versions(d *doc, base string) (versions, error) {
	both := versions{base: cmp.Or(base, v.base), new: workspace.WithLF(d.Text())}
	if d.inert {
		both.old = both.new
		return both, nil
	}
	var err error
	both.old, err = v.Base(d.path, both.base)
	if base == "" && both.base != workspace.Head && errors.Is(err, git.ErrNoRepository) {
		return v.versions(d, workspace.Head) // The setting is meant for the files that are in one.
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
	diffJSON
	TextDocument protocol.OptionalVersionedTextDocumentIdentifier `json:"textDocument"`
	Base         string                                           `json:"base"`
	BaseText     string                                           `json:"baseText"`
	Error        string                                           `json:"error,omitzero"`
}

func (d *doc) identifier() protocol.OptionalVersionedTextDocumentIdentifier {
	return protocol.OptionalVersionedTextDocumentIdentifier{TextDocumentIdentifier: protocol.TextDocumentIdentifier{URI: d.uri}, Version: d.version}
}

func (v *view) diffOf(d *doc, both versions) diffResult {
	return diffResult{v.diffJSON(v.compare(d.path, both.old, both.new)), d.identifier(), both.base, string(both.old), ""}
}

func (v *view) diffRequest(ctx context.Context, params *diffParams) (any, error) {
	d, err := v.doc(params.TextDocument.URI)
	if err != nil {
		return nil, err
	}
	v.awaitBriefly(ctx)
	both, err := v.versions(d, params.Base)
	if err != nil {
		return nil, err
	}
	return v.diffOf(d, both), nil
}

// sendDiffs returns the work of the loop that sends kindred/diffChanged.
func (s *server) sendDiffs() func(*view) {
	type sent struct {
		doc      *doc
		versions versions
		settings config.Diff
		failed   bool
	}
	last := map[string]sent{}
	return func(v *view) {
		for path := range last {
			if v.docs[path] == nil {
				delete(last, path)
			}
		}
		for _, d := range v.inOrder() {
			both, err := v.versions(d, "")
			was := last[d.path]
			isSame := was.doc == d && was.versions.base == both.base && bytes.Equal(was.versions.old, both.old) && reflect.DeepEqual(was.settings, v.SettingsOf(d.path).Diff)
			if err == nil && isSame && !was.failed || err != nil && (was.doc == nil || was.failed && was.doc == d) {
				continue
			}
			if err != nil { // The marks that the client has would mislead.
				both.old = both.new
			}
			result := v.diffOf(d, both)
			if err != nil {
				result.Error = text.Visible(err.Error())
			}
			s.mu.Lock()
			if s.state.docs[d.path] == d && s.phase == serving {
				s.conn.Notify("kindred/diffChanged", result)
			}
			s.mu.Unlock()
			last[d.path] = sent{d, both, v.SettingsOf(d.path).Diff, err != nil}
			if v.isSuperseded() {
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
	diffJSON
	OldText string `json:"oldText"`
	NewText string `json:"newText"`
}

func (v *view) compareRequest(_ context.Context, params *compareParams) (any, error) {
	both, path, err := v.textsAt(params.Place, params.Copy)
	if err != nil {
		return nil, err
	}
	return compareResult{v.diffJSON(v.compare(path, both.old, both.new)), string(both.old), string(both.new)}, nil
}

// textsAt returns the whole lines of a place as the new version, those of its copy as the old, and the place's path.
func (v *view) textsAt(own, other protocol.Location) (both versions, path string, err error) {
	var texts [2][]byte
	for i, location := range [...]protocol.Location{other, own} {
		d, err := v.doc(location.URI)
		if err != nil {
			return versions{}, "", err
		}
		texts[i], path = workspace.WithLF(d.Lines(d.Touched(location.Range))), d.path
	}
	return versions{old: texts[0], new: texts[1]}, path, nil
}
