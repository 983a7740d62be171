package drift

import (
	"slices"
	"strings"
	"testing"
)

const router = `package web

type Router interface {
	Connect(pattern string, h http.HandlerFunc)
	Delete(pattern string, h http.HandlerFunc)
	Get(pattern string, h http.HandlerFunc)
	Head(pattern string, h http.HandlerFunc)
	Options(pattern string, h http.HandlerFunc)
	Patch(pattern string, h http.HandlerFunc)
	Post(pattern string, h http.HandlerFunc)
	Put(pattern string, h http.HandlerFunc)
	Trace(pattern string, h http.HandlerFunc)
}
`

func TestANewRowHasNoTwinInItsOwnList(t *testing.T) {
	before := tree{"router.go": router}
	after := before.edited(t, `router.go: \tTrace( => \tQuery(pattern string, h http.HandlerFunc)\n\tTrace(`)
	if drifts, _ := driftsOf(before, after, driftOptions); len(drifts) > 0 {
		t.Errorf("got %+v", drifts)
	}
	if dismissals(before, after, "same-list") == 0 {
		t.Error("the rule did not apply")
	}
}

const hops = `package web

func checkHops(t *testing.T) {
	rows := []row{
		{"empty", 1, []string{""}, ""},
		{"single", 1, []string{"1.1.1.1"}, "1.1.1.1"},
		{"pair", 1, []string{"1.1.1.1, 2.2.2.2"}, "2.2.2.2"},
		{"merged", 1, []string{"1.1.1.1", "2.2.2.2"}, "2.2.2.2"},
	}
	for _, row := range rows {
		compare(t, row.name, resolve(row.headers), row.want)
	}
}
`

func TestANewRowMustBeAsWideAsTheTwins(t *testing.T) {
	for twin, wantsFix := range map[string]bool{hops: true, strings.ReplaceAll(hops, " 1, ", " "): false} {
		before := tree{"a.go": hops, "b.go": strings.Replace(twin, "checkHops", "checkLast", 1)}
		after := before.edited(t, `a.go: \t\t{"pair" => \t\t{"short", 2, []string{"3.3.3.3"}, ""},\n\t\t{"pair"`)
		drifts, _ := driftsOf(before, after, driftOptions)
		hasFix := slices.ContainsFunc(drifts, func(f Finding) bool { return f.Fixes != nil })
		if len(drifts) == 0 || hasFix != wantsFix {
			t.Errorf("want a finding, and a fix: %v; got %+v", wantsFix, drifts)
		}
	}
}

func TestANewRecordHasNoTwinInItsOwnTable(t *testing.T) {
	record := func(field string) string {
		return "\t\t{\n\t\t\tconfig: Config{Key: validKey, Lookup: \"query\"},\n\t\t\t" + field + ": encode(token, true),\n\t\t\tinfo: \"valid\",\n\t\t},\n"
	}
	table := func(records ...string) tree {
		return tree{"a.go": "package web\n\nfunc check() {\n\trows := []row{\n" + strings.Join(records, "") + "\t}\n\trun(rows)\n}\n"}
	}
	cookie, header, form := record("cookie"), record("header"), record("form")
	added := strings.Replace(cookie, "true", "false", 1)
	before := table(header, header, header, form, cookie, cookie, cookie)
	after := table(header, header, header, form, cookie, added, cookie, cookie)
	if drifts, _ := driftsOf(before, after, driftOptions); len(drifts) > 0 || dismissals(before, after, "same-list") == 0 {
		t.Errorf("the rule did not apply, or left %+v", drifts)
	}
}
