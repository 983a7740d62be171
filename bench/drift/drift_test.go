package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/kindred-diff/kindred/engine/drift"
)

const loader = `def load_%s(path, store):
    handle = open(path, encoding="utf-8")
    total = 0
    for line in handle.readlines():
        fields = line.strip().split(",")
        if len(fields) %s 3:
            continue
        record = store.create(fields[0], fields[1])
        total += record.amount
    return total
`

func TestALateFixIsMinedAndFound(t *testing.T) {
	folder := t.TempDir()
	git := func(args ...string) string {
		out, err := exec.Command("git", append([]string{"-C", folder, "-c", "user.name=t", "-c", "user.email=t@example.com"}, args...)...).Output()
		if err != nil {
			t.Fatal(err)
		}
		return strings.TrimSpace(string(out))
	}
	commit := func(name, operator string) string {
		if err := os.WriteFile(filepath.Join(folder, name+".py"), fmt.Appendf(nil, loader, name, operator), 0o600); err != nil {
			t.Fatal(err)
		}
		git("add", ".")
		git("commit", "-m", name)
		return git("rev-parse", "HEAD")
	}
	git("init")
	commit("orders", "<")
	commit("refunds", "<")
	first := commit("orders", "!=")
	commit("refunds", "!=")

	c, err := openClone(folder)
	if err != nil {
		t.Fatal(err)
	}
	fixes, err := mine(c.repo, 10)
	if want := (lateFix{first, "refunds.py", 5}); err != nil || len(fixes) != 1 || fixes[0] != want {
		t.Fatalf("got %v, %v; want %v", fixes, err, want)
	}
	*skip = 0
	s, err := sampleOf(folder)
	if err != nil || s.caught != 1 || len(s.late[0]) != 1 || len(s.ordinary) != 3 {
		t.Errorf("got %+v, %v", s, err)
	}
}

func TestTheModelLearnsWhatSeparatesAndKeepsToItsShare(t *testing.T) {
	one := func(telling, idle float64) example {
		return example{{drift.Feature{Name: "telling", Value: telling}, drift.Feature{Name: "idle", Value: idle}}}
	}
	s := &sample{}
	for i := range 100 {
		s.late = append(s.late, one(1+float64(i)/100, float64(i%2)))
		s.ordinary = append(s.ordinary, one(float64(i)/100, float64(i%2)))
	}
	m := fit([]*sample{s}, 0.1)
	if m.weights[0] < 3 || max(m.weights[1], -m.weights[1]) > 0.1 || m.warned(s.ordinary) != 10 || m.warned(s.late) != 100 {
		t.Errorf("%+v warns of %d ordinary commits and %d late fixes", m, m.warned(s.ordinary), m.warned(s.late))
	}
}
