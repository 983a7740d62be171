//go:build release

package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"io/fs"
	"reflect"
	"strings"
	"testing"
	"time"
)

var sample = release{version: "1.2.3", date: time.Date(2020, 2, 3, 4, 5, 6, 0, time.UTC)}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func TestVersions(t *testing.T) {
	for given, want := range map[string]string{
		"v1.2.3": "1.2.3", "1.2.3-rc.1": "1.2.3-rc.1", "v1.2.3-4-gabc-dirty": "1.2.3-4-gabc-dirty",
		"1.2": "", "01.2.3": "", "1.2.3 x": "", "1.2.3-a/b": "",
	} {
		if got, err := semantic(given); got != want || (err != nil) != (want == "") {
			t.Errorf("semantic(%q) = %q, %v; want %q", given, got, err, want)
		}
	}
}

func TestArchivesKeepTheModeAndTheDate(t *testing.T) {
	files := []file{{"kindred", 0o755, []byte("program")}}
	tarred := must(gzip.NewReader(bytes.NewReader(must(packTar("top", files, sample.date)))))
	zipped := must(packZip("top", files, sample.date))
	for kind, info := range map[string]fs.FileInfo{
		"tar": must(tar.NewReader(tarred).Next()).FileInfo(),
		"zip": must(fs.Stat(must(zip.NewReader(bytes.NewReader(zipped), int64(len(zipped)))), "top/kindred")),
	} {
		if info.Mode() != 0o755 || info.Size() != 7 || !info.ModTime().Equal(sample.date) {
			t.Errorf("%s holds %s", kind, fs.FormatFileInfo(info))
		}
	}
}

func TestManPages(t *testing.T) {
	files := must(collect(0o644, sample.writeManPages))
	if !reflect.DeepEqual(files, must(collect(0o644, sample.writeManPages))) {
		t.Error("two runs gave different pages")
	}
	pages := map[string]string{}
	for _, f := range files {
		pages[f.name] = string(f.data)
	}
	for name, want := range map[string]string{
		"kindred.1":         `"Feb 2020" "Kindred 1.2.3"`,
		"kindred-drift.1":   "kindred drift [flags] [BASE [TIP]]",
		"kindred-seq-lcs.1": "--length",
		"kindred-scan.1":    "--format text|json|sarif|html|gitlab|github",
		"kindred-lsp.1":     "KINDRED_POLL",
	} {
		if !strings.Contains(pages[name], want) {
			t.Errorf("%s lacks %q:\n%s", name, want, pages[name])
		}
	}
}
