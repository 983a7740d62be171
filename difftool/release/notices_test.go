//go:build release

package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"
)

func TestNoticesFollowWhatEachSystemLinks(t *testing.T) {
	r := release{root: must(filepath.Abs("../.."))}
	for system, linksMousetrap := range map[string]bool{"linux": false, "windows": true} {
		notices := string(must(must(r.linked(system, "amd64")).notices()).data)
		for part, want := range map[string]bool{
			"## Go's runtime and standard library go1.": true,
			"## github.com/spf13/cobra v":               true,
			"Apache License":                            true,
			"## go.lsp.dev/protocol v":                  true,
			"## github.com/inconshreveable/mousetrap v": linksMousetrap,
			"## github.com/chromedp/":                   false, // Only tests use it.
			"## " + module:                              false,
		} {
			if strings.Contains(notices, part) != want {
				t.Errorf("%s: the notices have %q: %t", system, part, !want)
			}
		}
	}
}

func TestABundledPackageNeedsALicence(t *testing.T) {
	source := t.TempDir()
	files := fstest.MapFS{}
	for name, content := range map[string]string{
		"a/package.json":                   `{"name": "a", "version": "1.0.0"}`,
		"a/License.txt":                    "Terms of a",
		"a/lib/NOTICE":                     "Notice in a",
		"a/unused/LICENSE":                 "Terms of what is not bundled",
		"a/node_modules/@s/b/package.json": `{"name": "@s/b", "version": "2.0.0"}`,
		"a/node_modules/@s/b/license.js":   "code",
	} {
		files["node_modules/"+name] = &fstest.MapFile{Data: []byte(content)}
	}
	if err := os.CopyFS(source, files); err != nil {
		t.Fatal(err)
	}
	notices := string(must(must(bundled(source, []byte(`{"inputs": {"src/own.ts": {}, "node_modules/a/lib/x.js": {}}}`))).notices()).data)
	if want := "\n## a 1.0.0\n\nLicense.txt:\n\n    Terms of a\n\nlib/NOTICE:\n\n    Notice in a\n"; !strings.HasSuffix(notices, want) {
		t.Errorf("got\n%s", notices)
	}
	_, err := must(bundled(source, []byte(`{"inputs": {"node_modules/a/node_modules/@s/b/license.js": {}}}`))).notices()
	if err == nil || !strings.HasPrefix(err.Error(), "@s/b 2.0.0: no licence file") {
		t.Errorf("got %v", err)
	}
}
