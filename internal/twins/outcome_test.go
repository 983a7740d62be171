package twins

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/kindred-diff/kindred/engine/drift"
	"github.com/kindred-diff/kindred/internal/cache"
	"github.com/kindred-diff/kindred/internal/config"
	"github.com/kindred-diff/kindred/internal/tree"
)

const cachedFiles = 12

// program returns a function in one of several vocabularies, so that only those of one are copies of each other.
func program(vocabulary int, comparison string) []byte {
	return []byte(strings.NewReplacer("@", fmt.Sprint(vocabulary), "?", comparison).Replace(`package shop

func Total@(order *Order@) int {
	sum := order.Base@()
	for _, item := range order.Items@ {
		if item.Quantity@ ? item.Least@ {
			report.Skipped@(item.Name@, order.Number@)
			continue
		}
		sum += item.Price@ * item.Quantity@
		ledger.Note@(item.Name@, item.Price@)
	}
	return rates.Rounded@(sum, order.Currency@)
}
`))
}

type cachedProject struct {
	t      *testing.T
	folder string
}

func newCachedProject(t *testing.T) cachedProject {
	t.Setenv("XDG_CACHE_HOME", t.TempDir())
	t.Setenv("KINDRED_NO_CACHE", "")
	p := cachedProject{t, t.TempDir()}
	for i := range cachedFiles {
		p.write(i, program(i/2, "<"))
	}
	return p
}

// write keeps the file's time, and all programs have one size.
func (p cachedProject) write(file int, content []byte) {
	path := filepath.Join(p.folder, fmt.Sprint(file, ".go"))
	if err := os.WriteFile(path, content, 0o600); err != nil {
		p.t.Fatal(err)
	}
	if err := os.Chtimes(path, time.Time{}, time.Unix(1e9, 1)); err != nil {
		p.t.Fatal(err)
	}
}

func (p cachedProject) files() []tree.File {
	files, err := tree.Folder{Dir: p.folder}.Files()
	if err != nil {
		p.t.Fatal(err)
	}
	return files
}

func (p cachedProject) settle() {
	for slices.Contains(stampsOf(p.files()), "") {
		time.Sleep(10 * time.Millisecond)
	}
}

// search looks for the twins of an edit in one vocabulary, and tells how many files it had to decode.
func (p cachedProject) search(vocabulary int, useCache bool) (found outcome, decoded int) {
	var count atomic.Int32
	decode := func(data []byte) ([]byte, bool) {
		count.Add(1)
		return data, true
	}
	settings := config.Default()
	settings.Cache.Enabled = useCache
	s := &search{Scope: Scope{Decode: decode, Limit: 1 << 20}, options: settings.Drift.Options(), cache: settings.Cache}
	edit := drift.Change{Path: "edited.go", Old: program(vocabulary, "<"), New: program(vocabulary, "<=")}
	found = s.outcomeOf([]drift.Change{edit}, p.files())
	return found, int(count.Load())
}

func TestTheCacheSparesFilesWithoutATwin(t *testing.T) {
	p := newCachedProject(t)
	p.settle()
	for _, step := range []struct {
		name             string
		vocabulary, most int
	}{{"cold", 0, cachedFiles}, {"another change", 1, cachedFiles / 2}, {"the first again", 0, 0}} {
		found, decoded := p.search(step.vocabulary, true)
		if len(found.Findings) != 2 || decoded > step.most {
			t.Errorf("%s: %d findings from %d files, want 2 from %d at most", step.name, len(found.Findings), decoded, step.most)
		}
	}
}

func TestNoStateOfTheCacheChangesAnOutcome(t *testing.T) {
	p := newCachedProject(t)
	random := rand.New(rand.NewPCG(3, 4))
	for step := range 80 {
		switch random.IntN(8) {
		case 0, 1:
			p.write(random.IntN(cachedFiles), program(random.IntN(3), []string{"<", ">"}[random.IntN(2)]))
		case 2:
			_ = os.Remove(filepath.Join(p.folder, fmt.Sprint(random.IntN(cachedFiles), ".go"))) // It may be gone already.
		case 3:
			damagePacks(t, random)
		}
		if random.IntN(3) > 0 {
			p.settle()
		}
		vocabulary := random.IntN(3)
		want, _ := p.search(vocabulary, false)
		got, _ := p.search(vocabulary, true)
		if !reflect.DeepEqual(got, want) {
			t.Fatalf("step %d: with the cache\n%+v\nwithout\n%+v", step, got, want)
		}
	}
}

func damagePacks(t *testing.T, random *rand.Rand) {
	packs, _ := filepath.Glob(filepath.Join(cache.Folder(), "*.pack"))
	for _, path := range packs {
		data, err := os.ReadFile(path)
		if err != nil || len(data) == 0 {
			continue
		}
		if at := random.IntN(len(data)); at%2 == 0 {
			data = data[:at]
		} else {
			data[at]++
		}
		if err := os.WriteFile(path, data, 0o600); err != nil {
			t.Fatal(err)
		}
	}
}
