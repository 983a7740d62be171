package drift

import (
	"strings"
	"testing"
)

const serving = `package web

import (
	"io/ioutil"
	"net/http"
	"os"
)

func (w *zipWriter) serve(name string, status int) error {
	var rows []struct {
		label string
		extra int
	}
	text, err := ioutil.ReadFile(os.Getenv(name))
	if err != nil || len(text) > w.limit {
		return report(w.log, "cannot read", err, len(rows))
	}
	w.inner.WriteHeader(status)
	w.inner.Each(func(item Context) error { return item.Close() })
	w.inner.Use(func(next http.Request) error { return next.Open() })
	if w.Skipper == nil {
		w.Skipper = Defaults.Skipper
	}
	switch name {
	case "header":
		w.extract = keyFromHeader(text, w.key)
	case "query":
		w.extract = keyFromQuery(text, w.key)
	}
	flush(w.inner, text, http.StatusOK, w.skipper)
	return finish(w.inner, len(text))
}
`

// Each edit gets its fix in a plain copy, and none in one that differs as given.
func TestNoFixRestsOnAGuessedName(t *testing.T) {
	for name, c := range map[string]struct{ edit, own, twins, why string }{
		"another package":              {"ioutil.ReadFile => os.ReadFile", "ReadFile", "ReadAll", "another name"},
		"no package":                   {"http.StatusOK => StatusOK", "StatusOK", "StatusFound", "another name"},
		"a package's member":           {"ioutil.ReadFile => ioutil.API.ReadFile", "ioutil", "afero", "not known to exist"},
		"a member that moves":          {`\ttext, err := ioutil.ReadFile( => \treader := open(name)\n\ttext, err := reader.ReadFile(`, "ReadFile", "ReadAll", "another name"},
		"a member in a rewritten line": {`\ttext, err := ioutil.ReadFile(os.Getenv(name)) => \treader := open(name)\n\ttext, err := reader.ReadFile()`, "ReadFile", "ReadAll", "another name"},
		"a value of a switch":          {`case "query": => case "query", "form":`, `case "header"`, `case "header", "form"`, "already"},
		"a pointer":                    {"item Context => item *Context", "Context", "Handler", "another name"},
		"a shortened path":             {"Defaults.Skipper => DefaultSkipper", "Skipper", "Handler", "guess"},
		"a package's pointer":          {"next http.Request => next *http.Request", "Request", "Handler", "another name"},
		"a sibling":                    {`\t}\n\tflush => \tcase "cookie":\n\t\tw.extract = keyFromCookie(text, w.key)\n\t}\n\tflush`, "keyFrom", "tokenFrom", "guess"},
		"a field of a type":            {`(status)\n => (status)\n\tw.wrote = true\n`, "zipWriter", "dumpWriter", "wrote"},
		"a field in use":               {`\t\textra int\n =>`, "len(text))", "rows[0].extra)", "still uses"},
	} {
		t.Run(name, func(t *testing.T) {
			plain := strings.Replace(serving, "serve(", "send(", 1)
			for twin, why := range map[string]string{plain: "", strings.ReplaceAll(plain, c.own, c.twins): c.why} {
				before := tree{"a.go": serving, "b.go": twin}
				drifts, _ := driftsOf(before, before.edited(t, "a.go: "+c.edit), driftOptions)
				if len(drifts) != 1 {
					t.Fatalf("got %+v", drifts)
				}
				if got := drifts[0].WhyNoFix; (got == "") != (why == "") || !strings.Contains(got, why) {
					t.Errorf("why there is no fix: %q, want %q", got, why)
				}
			}
		})
	}
}
