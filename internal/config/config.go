// Package config reads the settings that both programs share.
package config

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"regexp"
	"slices"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/kindred-diff/kindred/engine/diff"
	"github.com/kindred-diff/kindred/engine/drift"
	"github.com/kindred-diff/kindred/engine/similar"
	"github.com/kindred-diff/kindred/engine/token"
)

// formatVersion is the newest version of the settings format.
const formatVersion = 1

// FindThreshold is the least similarity of a snippet's match, unless a flag says otherwise.
const FindThreshold = 0.65

// Settings are all that a settings file can hold; docs/settings.md describes each.
type Settings struct {
	Version int     `toml:"version"`
	Diff    Diff    `toml:"diff"`
	Similar Similar `toml:"similar"`
	Drift   Drift   `toml:"drift"`
	Cache   Cache   `toml:"cache"`
	// Languages is only for decoding: each table that is read goes to the front of languageRules.
	Languages map[string]string `toml:"languages"`

	languageRules []languageRule
	root          string // What their globs count from.
}

// Diff holds the settings of the diff views.
type Diff struct {
	Context     int          `toml:"context"`
	TabWidth    int          `toml:"tab-width"`
	Fold        bool         `toml:"fold"`
	Format      string       `toml:"format"`
	Theme       string       `toml:"theme"`
	MaxFileSize Size         `toml:"max-file-size"`
	Weights     []LineWeight `toml:"weights"`
	// Palette replaces colours of the theme, by their ColorNames.
	Palette map[string]string `toml:"palette"`

	languages *token.Mapping
}

// A LineWeight gives the lines that match a pattern a weight.
type LineWeight struct {
	Pattern string `toml:"pattern"`
	Weight  int    `toml:"weight"`

	compiled *regexp.Regexp
}

// Similar holds the settings of the search for copies.
type Similar struct {
	Enabled     bool     `toml:"enabled"`
	Threshold   float64  `toml:"threshold"`
	MinLines    int      `toml:"min-lines"`
	MinTokens   int      `toml:"min-tokens"`
	MaxFileSize Size     `toml:"max-file-size"`
	Include     []string `toml:"include"`
	Exclude     []string `toml:"exclude"`
	Underline   []string `toml:"underline"`

	// Each of these takes in something that is left out by default.
	Tests     bool `toml:"tests"`
	Generated bool `toml:"generated"`
	Vendored  bool `toml:"vendored"`
	Minified  bool `toml:"minified"`
	Ignored   bool `toml:"ignored"`
	Imports   bool `toml:"imports"`
	Comments  bool `toml:"comments"`
	Tables    bool `toml:"tables"`
	Repeats   bool `toml:"repeats"`

	languages *token.Mapping
}

// Drift holds the settings of the search for missed twins.
type Drift struct {
	Enabled   bool     `toml:"enabled"`
	Threshold float64  `toml:"threshold"`
	MaxTwins  int      `toml:"max-twins"`
	Exclude   []string `toml:"exclude"`

	languages *token.Mapping
}

// Cache holds the settings of what is kept between runs.
type Cache struct {
	Enabled bool `toml:"enabled"`
	MaxSize Size `toml:"max-size"`
	// SharedSize limits all projects together, and so is the MaxSize of the user's own file.
	SharedSize Size `toml:"-"`
}

// Default returns the settings in force where no file says otherwise.
func Default() Settings {
	return Settings{
		Version: formatVersion,
		Diff:    Diff{Context: 3, TabWidth: 4, Fold: true, Format: "auto", Theme: "auto", MaxFileSize: 256 << 20},
		Similar: Similar{
			Enabled: true, Threshold: 0.68, MinLines: 6, MinTokens: 50, MaxFileSize: 4 << 20,
			Underline: []string{"code"},
		},
		Drift: Drift{Enabled: true, Threshold: 0.65, MaxTwins: 4},
		Cache: Cache{Enabled: true, MaxSize: 512 << 20, SharedSize: 512 << 20},
	}
}

// Check reports the first setting that is out of range, and makes the settings ready for use.
// Call it again after changing them.
func (s *Settings) Check() error {
	isSize := func(size Size) bool { return size >= 1 && size <= MaxSize }
	isNoContent := func(name string) bool { return !slices.Contains(contentNames[:], name) }
	for _, rule := range []struct {
		holds   bool
		message string
	}{
		{s.Version == formatVersion, "version must be 1, the newest that this Kindred reads"},
		{s.Diff.Context >= 0, "diff.context must not be negative"},
		{s.Diff.TabWidth >= 1 && s.Diff.TabWidth <= 16, "diff.tab-width must be from 1 to 16"},
		{
			slices.Contains([]string{"auto", "inline", "side"}, s.Diff.Format),
			"diff.format must be auto, inline or side",
		},
		{slices.Contains([]string{"auto", "dark", "light"}, s.Diff.Theme), "diff.theme must be auto, dark or light"},
		{s.Similar.Threshold >= 0.3 && s.Similar.Threshold <= 1, "similar.threshold must be from 0.3 to 1"},
		{s.Similar.MinLines >= 1, "similar.min-lines must be at least 1"},
		{s.Similar.MinTokens >= 1, "similar.min-tokens must be at least 1"},
		{s.Drift.Threshold >= 0.3 && s.Drift.Threshold <= 1, "drift.threshold must be from 0.3 to 1"},
		{isSize(s.Diff.MaxFileSize) && isSize(s.Similar.MaxFileSize),
			"max-file-size must be from 1 byte to 2GiB"},
		{!slices.ContainsFunc(s.Similar.Underline, isNoContent),
			`similar.underline may list only "code", "config" and "prose"`},
		{isSize(s.Cache.MaxSize), "cache.max-size must be from 1 byte to 2GiB"},
		{s.Drift.MaxTwins >= 1, "drift.max-twins must be at least 1"},
	} {
		if !rule.holds {
			return errors.New(rule.message)
		}
	}
	for i := range s.Diff.Weights {
		rule := &s.Diff.Weights[i]
		var err error
		if rule.compiled, err = regexp.Compile(rule.Pattern); err != nil {
			return fmt.Errorf("diff.weights: %w", err)
		}
		if rule.Pattern == "" || rule.Weight < 1 {
			return fmt.Errorf("diff.weights: entry %d needs a pattern, and a weight of at least 1", i+1)
		}
	}
	if err := checkPalette(s.Diff.Palette); err != nil {
		return err
	}
	if err := checkLanguages(s.languageRules); err != nil {
		return err
	}
	languages := s.LanguagesFrom(".")
	s.Diff.languages = languages
	s.Similar.languages = languages
	s.Drift.languages = languages
	return CheckGlobs(s.Similar.Include, s.Similar.Exclude, s.Drift.Exclude)
}

// Fingerprint differs for settings under which a search may read a file, or judge it, in another way.
func (s *Settings) Fingerprint() string {
	copies, twins := s.Similar, s.Drift
	copies.languages, twins.languages = nil, nil // An address differs from run to run.
	// It is short, as it goes into the key of every file.
	sum := sha256.Sum256(fmt.Appendf(nil, "%#v %#v %q %q", copies, twins, s.root, s.languageRules))
	return string(sum[:16])
}

// CheckGlobs reports the first glob that is malformed.
func CheckGlobs(lists ...[]string) error {
	for _, list := range lists {
		for _, glob := range list {
			if !doublestar.ValidatePattern(glob) {
				return fmt.Errorf("the glob %q is malformed", glob)
			}
		}
	}
	return nil
}

// Languages returns the mapping for paths that are absolute or count from the working directory.
func (d Diff) Languages() *token.Mapping {
	return d.languages
}

// Options returns the options of a comparison under these settings.
func (d Diff) Options() diff.Options {
	if len(d.Weights) == 0 {
		return diff.Options{}
	}
	return diff.Options{Weight: func(line []byte, standard int) int {
		for _, rule := range d.Weights {
			if rule.compiled.Match(line) {
				return rule.Weight
			}
		}
		return standard
	}}
}

// Options returns the options of the search for copies under these settings.
func (s Similar) Options() similar.Options {
	return similar.Options{
		Threshold: s.Threshold, MinLines: s.MinLines, MinTokens: s.MinTokens,
		Imports: s.Imports, Comments: s.Comments, Tables: s.Tables, Repeats: s.Repeats,
		Tests: s.Tests, Languages: s.languages,
	}
}

// contentNames are what similar.underline can list.
var contentNames = [...]string{token.Code: "code", token.Config: "config", token.Prose: "prose", token.Data: "config"}

// Underlines reports whether the editor points out copies in a language without being asked.
func (s Similar) Underlines(language *token.Language) bool {
	return slices.Contains(s.Underline, contentNames[language.Content()])
}

// Options returns the options of the search for missed twins under these settings.
func (d Drift) Options() drift.Options {
	return drift.Options{Threshold: d.Threshold, MaxTwins: d.MaxTwins, Languages: d.languages}
}
