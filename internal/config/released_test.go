package config

import (
	"reflect"
	"regexp"
	"slices"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
)

func TestEveryKeyOfTheReleaseKeepsItsMeaning(t *testing.T) {
	script, err := txtar.ParseFile("../../testdata/script/released/settings.txtar")
	if err != nil {
		t.Fatal(err)
	}
	at := slices.IndexFunc(script.Files, func(f txtar.File) bool { return f.Name == "settings.toml" })
	got, err := load(t, "", string(script.Files[at].Data))
	if err != nil {
		t.Fatal(err)
	}

	want := Default() // For the keys that the release did not have.
	want.root = got.root
	want.Diff.Context = 1
	want.Diff.TabWidth = 2
	want.Diff.Theme = "light"
	want.Diff.MaxFileSize = 200
	want.Diff.Weights = []LineWeight{{Pattern: "^x$", Weight: 100, compiled: regexp.MustCompile("^x$")}}
	want.Similar.Enabled = false
	want.Similar.Threshold = 0.9
	want.Similar.MinLines = 8
	want.Similar.MinTokens = 70
	want.Similar.MaxFileSize = 2048
	want.Similar.Include = []string{"src"}
	want.Similar.Exclude = []string{"*.old.go"}
	want.Similar.Tests = true
	want.Similar.Generated = true
	want.Similar.Vendored = true
	want.Similar.Minified = true
	want.Similar.Ignored = true
	want.Similar.Imports = true
	want.Similar.Comments = true
	want.Similar.Tables = true
	want.Similar.Repeats = true
	want.Drift.Enabled = false
	want.Drift.Threshold = 0.8
	want.Drift.MaxTwins = 1
	want.Drift.Exclude = []string{"frozen.go"}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got  %+v\nwant %+v", got, want)
	}
}
