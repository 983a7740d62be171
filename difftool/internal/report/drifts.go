package report

import (
	"bytes"
	"errors"
	"slices"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/kindred-diff/kindred/difftool/internal/render/page"
	"github.com/kindred-diff/kindred/engine/drift"
	"github.com/kindred-diff/kindred/engine/similar"
	"github.com/kindred-diff/kindred/engine/token"
	"github.com/kindred-diff/kindred/internal/dismissal"
	"github.com/kindred-diff/kindred/internal/jsonout"
	"github.com/kindred-diff/kindred/internal/text"
	"github.com/kindred-diff/kindred/internal/twins"
)

// A Drift is one missed twin.
type Drift struct {
	drift.Finding
	ID              string // From dismissal.ID.
	Commit, Subject string // Of the edit, if it is a past one.
}

// DriftOptions say what is shown of missed twins.
type DriftOptions struct {
	Read      func(path string) []byte // It is called once for the bytes of each file that holds a listed twin.
	Languages *token.Mapping
	Hints     bool    // Lists them; else they are only counted.
	Dismissed int     // How many the caller has left out.
	Behind    *Behind // The stale names of an audit, which follow the twins.
	Faults    []drift.Fault
}

// Drifts are missed twins, with the files that they are in.
type Drifts struct {
	// Remarks say what the search left out. A page has them, as its reader does not see standard error.
	Remarks []error

	options  DriftOptions
	list     []Drift
	groups   [][]*Drift // One for each card.
	files    map[string]twinFile
	warnings int
	hints    int // Listed or not.

	editedOtherwise int           // How many of the hints are declared twins.
	broken          []drift.Fault // They have the cards after those of the groups.
}

type twinFile struct {
	*twins.File
	document func() document
}

// NewDrifts keeps the order of the list, except that in text and HTML the later twins of an edit join its first.
func NewDrifts(list []Drift, options DriftOptions) *Drifts {
	d := &Drifts{options: options, files: map[string]twinFile{}}
	for _, one := range list {
		if one.Level == drift.Warning {
			d.warnings++
		} else {
			d.hints++
		}
		if one.Declared && one.Level == drift.Hint {
			d.editedOtherwise++
		}
		if one.Level == drift.Warning || options.Hints {
			d.list = append(d.list, one)
			d.read(one.Twin.Path)
		}
	}
	d.groups = byEdit(d.list)
	d.broken = slices.DeleteFunc(slices.Clone(options.Faults), func(f drift.Fault) bool { return !f.IsBroken })
	return d
}

// DriftsOf returns what a search of one change found.
func DriftsOf(result twins.Result, hints bool) *Drifts {
	list := make([]Drift, len(result.Drifts))
	for i, f := range result.Drifts {
		list[i] = Drift{Finding: f, ID: dismissal.ID(f)}
	}
	dismissed := len(result.Dismissed)
	options := DriftOptions{Read: result.File, Languages: result.Languages, Hints: hints, Dismissed: dismissed}
	options.Faults = result.Faults
	return NewDrifts(list, options)
}

func (d *Drifts) read(path string) {
	if d.files[path].File == nil {
		file := twins.NewFile(path, d.options.Read(path))
		read := func() document { return readDocument(path, file.From(0), d.options.Languages) }
		d.files[path] = twinFile{file, sync.OnceValue(read)}
	}
}

// Len returns the number of listed edits and broken markers. An edit may have several twins.
func (d *Drifts) Len() int {
	return len(d.groups) + len(d.broken)
}

// Warnings counts the twins that are more than a hint, and the broken markers.
func (d *Drifts) Warnings() int {
	return d.warnings + len(d.broken)
}

// Unlisted says in one line what was left out of the list. It is empty if nothing was.
func (d *Drifts) Unlisted() string {
	var parts []string
	if d.hints > 0 && !d.options.Hints {
		parts = append(parts, text.Count(d.hints, "hint", "hints")+", which --hints lists")
	}
	if d.editedOtherwise > 0 && !d.options.Hints {
		parts = append(parts, text.Count(d.editedOtherwise, "declared twin was", "declared twins were")+
			" edited in another way")
	}
	if d.options.Dismissed > 0 {
		count := text.Count(d.options.Dismissed, "finding", "findings")
		parts = append(parts, count+" dismissed in "+dismissal.FileName)
	}
	return strings.Join(parts, "; ")
}

func (d *Drifts) summary() string {
	broken := text.Count(len(d.broken), "marker is broken", "markers are broken")
	switch {
	case len(d.broken) == 0:
		return d.twinSummary()
	case len(d.groups) == 0:
		return broken
	}
	return d.twinSummary() + "; " + broken
}

func (d *Drifts) twinSummary() string {
	warnings := text.Count(d.warnings, "twin may have been missed", "twins may have been missed")
	if !slices.ContainsFunc(d.list, func(one Drift) bool { return one.Level == drift.Warning && !one.Declared }) {
		warnings = text.Count(d.warnings, "declared twin was missed", "declared twins were missed")
	}
	if d.hints == 0 || !d.options.Hints {
		return warnings
	}
	hints := text.Count(d.hints, "hint", "hints")
	if d.warnings == 0 {
		return hints
	}
	return warnings + ", and " + hints
}

// Behind returns the stale names of an audit, or nil.
func (d *Drifts) Behind() *Behind {
	return d.options.Behind
}

func (d *Drifts) appendText(dst []byte, look *Look) []byte {
	stale := d.Behind().appendText(nil, look)
	if d.Unlisted() == "" && d.Len() == 0 {
		stale = bytes.TrimPrefix(stale, []byte("\n"))
	}
	return append(d.appendUnlisted(dst, look), stale...)
}

func (d *Drifts) appendUnlisted(dst []byte, look *Look) []byte {
	if d.Unlisted() == "" {
		return dst
	}
	if d.Len() == 1 {
		dst = append(dst, '\n')
	}
	return append(look.Palette.Append(dst, look.Palette.Faint, d.Unlisted()), '\n')
}

func (d *Drifts) appendHTML(dst []byte) []byte {
	for _, remark := range d.Remarks {
		dst = append(dst, `<p class="remark">Note: `+page.Text(remark.Error())+"</p>\n"...)
	}
	if d.Unlisted() == "" {
		return dst
	}
	return append(dst, `<p id="unlisted">`+page.Text(d.Unlisted())+"</p>\n"...)
}

// Patch returns one patch for the listed twins, and says which it had to leave out.
func (d *Drifts) Patch() (patch []byte, leftOut []error) {
	findings := make([]drift.Finding, len(d.list))
	for i, one := range d.list {
		findings[i] = one.Finding
	}
	patch, leftOut = twins.Patch(findings, func(path string) []byte { return d.files[path].Raw() }, d.options.Languages)
	for _, fault := range d.broken {
		leftOut = append(leftOut, errors.New(twins.DescribeFault(fault)))
	}
	return patch, leftOut
}

// DriftsJSON are the keys that missed twins add to an object.
type DriftsJSON struct {
	Drifts    []DriftJSON `json:"drifts"`
	Hints     int         `json:"hints"`
	Dismissed int         `json:"dismissed"`
	Markers   []faultJSON `json:"markers,omitzero"`
}

type faultJSON struct {
	Place   jsonout.Place `json:"place"`
	Message string        `json:"message"`
	Broken  bool          `json:"broken"`
}

// A DriftJSON is a drift in the shape that it has in JSON.
type DriftJSON struct {
	Changed    jsonout.Place `json:"changed"`
	Twin       jsonout.Place `json:"twin"`
	Similarity float64       `json:"similarity"`
	Patch      string        `json:"patch"`
	WhyNoPatch string        `json:"why_no_patch"`
	Level      string        `json:"level"`
	Reasons    []string      `json:"reasons"`
	ID         string        `json:"id"`
	Edits      []editJSON    `json:"edits"`
	Declared   bool          `json:"declared,omitzero"`
	TwinText   *string       `json:"twin_text,omitzero"` // If there is no patch.
	Commit     string        `json:"commit,omitzero"`
	Subject    *string       `json:"subject,omitzero"` // A commit's may be empty.
}

type editJSON struct {
	Changed jsonout.Place `json:"changed"`
	Twin    jsonout.Place `json:"twin"`
	Before  string        `json:"before"`
	After   string        `json:"after"`

	TwinText *string `json:"twin_text,omitzero"`
}

// JSON returns the object that holds the drifts.
func (d *Drifts) JSON() any {
	var stale []StaleJSON
	if d.Behind() != nil {
		stale = d.Behind().Keys().Stale
	}
	return struct {
		Version int `json:"version"`
		DriftsJSON
		Stale []StaleJSON `json:"stale,omitzero"`
	}{1, d.Keys(), stale}
}

// Keys returns the drifts for an object that holds more.
func (d *Drifts) Keys() DriftsJSON {
	all := make([]DriftJSON, len(d.list))
	for i := range d.list {
		all[i] = d.asJSON(&d.list[i])
	}
	var faults []faultJSON
	for _, f := range d.options.Faults {
		faults = append(faults, faultJSON{placeJSON(placeOfFault(f)), f.Message, f.IsBroken})
	}
	return DriftsJSON{all, d.hints, d.options.Dismissed, faults}
}

func (d *Drifts) asJSON(one *Drift) DriftJSON {
	at := func(p drift.Place) jsonout.Place { return placeJSON(similar.Place(p)) }
	out := DriftJSON{
		Changed: at(one.Changed), Twin: at(one.Twin), Similarity: rounded(one.Similarity),
		Level: one.Level.String(), Reasons: append([]string{}, one.Reasons...), ID: one.ID, Commit: one.Commit,
		Declared: one.Declared,
	}
	if one.Commit != "" {
		out.Subject = &one.Subject
	}
	for _, e := range one.Edits {
		out.Edits = append(out.Edits, editJSON{at(e.Changed), at(e.Twin), string(e.Before), string(e.After), nil})
	}
	patch, err := d.files[one.Twin.Path].Patch(one.Finding)
	switch {
	case err != nil:
		out.WhyNoPatch = err.Error()
	case !utf8.Valid(patch):
		out.WhyNoPatch = "its lines are not UTF-8, which JSON must be; --format patch has it"
	default:
		out.Patch = string(patch)
		return out
	}
	textAt := func(p drift.Place) *string { return new(string(d.files[p.Path].Slice(p.Line, p.Line+p.Count))) }
	out.TwinText = textAt(one.Twin)
	for i, e := range one.Edits {
		if e.Twin != one.Twin {
			out.Edits[i].TwinText = textAt(e.Twin)
		}
	}
	return out
}
