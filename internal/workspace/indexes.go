package workspace

import (
	"context"
	"slices"

	"github.com/kindred-diff/kindred/engine/drift"
	"github.com/kindred-diff/kindred/engine/similar"
	"github.com/kindred-diff/kindred/engine/workers"
	"github.com/kindred-diff/kindred/internal/config"
)

// A file's findings are by the options of its own folder, and its copies and twins may lie in any. An index and a
// tracker are built for one set of options, so each set that a folder has gets its own, over all the folders.

// settingsOf returns the settings of a file's folder, or for a file outside those of the first.
func (d *disk) settingsOf(path string) *config.Settings {
	if f := d.folderOf(path); f != nil {
		return &f.settings
	}
	return &d.settings
}

// similarOptions keeps the first folder's languages, as driftOptions does: a file is read in one language throughout.
func (d *disk) similarOptions(path string) similar.Options {
	options := d.settingsOf(path).Similar.Options()
	options.Languages = d.settings.Similar.Options().Languages
	return options
}

func (d *disk) driftOptions(path string) drift.Options {
	options := d.settingsOf(path).Drift.Options()
	options.Languages = d.settings.Drift.Options().Languages
	return options
}

// distinct returns the options that are in use, the first folder's first.
func distinct[Options comparable](d *disk, optionsOf func(path string) Options) []Options {
	all := []Options{optionsOf("")}
	for _, f := range d.folders {
		if options := optionsOf(f.dir); !slices.Contains(all, options) {
			all = append(all, options)
		}
	}
	return all
}

// An extraIndex has the files of the main index, under other options.
type extraIndex struct {
	index *similar.Index
	files map[string]*file // The versions that it holds.
}

// indexFor returns nil until there is one.
func (d *disk) indexFor(options similar.Options) *similar.Index {
	if options == d.similarOptions("") {
		return d.index
	}
	return d.extra[options].index
}

func (l *loader) updateExtraIndexes(ctx context.Context) {
	extra := map[similar.Options]extraIndex{}
	for _, options := range distinct(&l.disk, l.similarOptions)[1:] {
		last, ok := l.extra[options]
		if !ok {
			last.index = similar.NewIndex(options)
		}
		extra[options] = l.updated(ctx, last, options)
	}
	l.extra = extra
}

func (l *loader) updated(ctx context.Context, last extraIndex, options similar.Options) extraIndex {
	var stale, fresh []string
	for path, f := range last.files {
		if f.parsed != nil && l.files[path] != f {
			stale = append(stale, path)
		}
	}
	for path, f := range l.files {
		if f.parsed != nil && last.files[path] != f {
			fresh = append(fresh, path)
		}
	}
	if len(stale)+len(fresh) == 0 {
		return last
	}
	parsed := make([]*similar.File, len(fresh))
	workers.Each(len(fresh), func(i int) {
		if ctx.Err() == nil {
			parsed[i] = l.parseAgain(fresh[i], options)
		}
	})
	parsed = slices.DeleteFunc(parsed, func(f *similar.File) bool { return f == nil })
	return extraIndex{last.index.With(parsed, stale), l.files}
}

// parseAgain returns nil for a file that has just changed, and so is about to be loaded anew.
func (d *disk) parseAgain(path string, options similar.Options) *similar.File {
	f, main := d.files[path], d.similarOptions("")
	main.Threshold = options.Threshold
	if main == options { // The threshold plays no part in parsing.
		return f.parsed
	}
	data, err := f.bytes(path)
	if err != nil {
		return nil
	}
	content, _ := decode(data)
	return similar.Parse(path, content, options)
}
