package cache

import (
	"bufio"
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"testing"
	"time"

	"github.com/kindred-diff/kindred/internal/config"
)

var roomy = config.Cache{Enabled: true, MaxSize: 64 << 20, SharedSize: 64 << 20}

func isolate(t *testing.T) string {
	t.Helper()
	t.Setenv("XDG_CACHE_HOME", t.TempDir())
	t.Setenv("KINDRED_NO_CACHE", "")
	return Folder()
}

func keyOf(n int) Key {
	return KeyOf(fmt.Sprint(n))
}

func valueOf(n int) []byte {
	return bytes.Repeat(fmt.Append(nil, n, " "), n%700)
}

func fill(p *Pack, from, to int) {
	for n := from; n < to; n++ {
		p.Put(keyOf(n), valueOf(n))
	}
	p.Save()
}

// count returns how many of the values a pack has, and fails on a wrong one.
func count(t *testing.T, p *Pack, from, to int) (found int) {
	t.Helper()
	for n := from; n < to; n++ {
		value, ok := p.Get(keyOf(n))
		if ok && !bytes.Equal(value, valueOf(n)) {
			t.Fatalf("value %d is %q", n, value)
		}
		if ok {
			found++
		}
	}
	return found
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestAPackKeepsValuesForItsKindAndProject(t *testing.T) {
	isolate(t)
	fill(Open(roomy, "kind", "project"), 0, 100)
	for name, want := range map[[2]string]int{{"kind", "project"}: 100, {"other", "project"}: 0, {"kind", "other"}: 0} {
		if got := count(t, Open(roomy, name[0], name[1]), 0, 100); got != want {
			t.Errorf("%v has %d values, want %d", name, got, want)
		}
	}
}

func TestKeysDependOnWherePartsAreCut(t *testing.T) {
	if KeyOf("ab", "c") == KeyOf("a", "bc") || KeyOf("a") == KeyOf("a", "") {
		t.Error("different parts have one key")
	}
}

func TestSwitchedOffNothingIsWritten(t *testing.T) {
	folder := isolate(t)
	fill(Open(config.Cache{MaxSize: roomy.MaxSize, SharedSize: roomy.MaxSize}, "kind", "project"), 0, 10)
	t.Setenv("KINDRED_NO_CACHE", "1")
	fill(Open(roomy, "kind", "project"), 0, 10)
	if _, err := os.Stat(filepath.Dir(folder)); err == nil {
		t.Error("the cache's folder was made")
	}
}

func TestAFolderThatCannotBeWrittenOnlyLosesValues(t *testing.T) {
	folder := isolate(t)
	check(t, os.WriteFile(filepath.Dir(folder), nil, 0o600)) // Unlike a mode, this stops root too.
	p := Open(roomy, "kind", "project")
	fill(p, 0, 10)
	if count(t, p, 0, 10) != 10 || count(t, Open(roomy, "kind", "project"), 0, 10) != 0 {
		t.Error("values should last as long as the pack, and no longer")
	}
}

func TestEveryTearAndFlippedBitLosesValuesUntilTheyArePutAgain(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a"+packSuffix)
	opened := func() *Pack {
		p := open(path, int64(roomy.MaxSize))
		p.folderLimit = p.limit
		return p
	}
	fill(opened(), 0, 2)
	fill(opened(), 2, 4)
	whole, err := os.ReadFile(path)
	check(t, err)
	if p := opened(); count(t, p, 0, 4) != 4 || p.batches != 2 {
		t.Fatal("the whole pack does not open as two batches")
	}
	for at := range whole {
		flipped := bytes.Clone(whole)
		flipped[at] ^= 1 << (at % 8)
		for _, damaged := range [][]byte{whole[:at], flipped} {
			check(t, os.WriteFile(path, damaged, 0o600))
			p := opened()
			if count(t, p, 0, 4) == 4 {
				t.Fatalf("damage at byte %d goes unnoticed", at)
			}
			fill(p, 0, 4)
			if p = opened(); count(t, p, 0, 4) != 4 || p.isDamaged {
				t.Fatalf("damage at byte %d is not mended", at)
			}
			p.Save()
		}
	}
}

func TestUnusedValuesGoTheOldestFirst(t *testing.T) {
	isolate(t)
	for n := range 100 {
		fill(Open(roomy, "kind", "project"), n, n+1)
	}
	const kept = 2 + extraEntries
	p := Open(roomy, "kind", "project")
	if old, late := count(t, p, 0, 100-2*kept), count(t, p, 100-kept, 100); old != 0 || late != kept {
		t.Errorf("%d old values and %d late ones are left, want 0 and %d", old, late, kept)
	}
}

func TestRunsThatOverlapBothAddTheirValues(t *testing.T) {
	isolate(t)
	fill(Open(roomy, "kind", "project"), 0, 5)
	first, second := Open(roomy, "kind", "project"), Open(roomy, "kind", "project")
	fill(first, 5, 10)
	fill(second, 8, 15)
	if got := count(t, Open(roomy, "kind", "project"), 0, 15); got != 15 {
		t.Errorf("the pack has %d of 15 values", got)
	}
}

func TestTheFolderStaysWithinItsLimit(t *testing.T) {
	folder := isolate(t)
	tight := config.Cache{Enabled: true, MaxSize: 100_000, SharedSize: 100_000}
	random := rand.New(rand.NewPCG(1, 2))
	for round := range 40 {
		project, from := fmt.Sprint(random.IntN(6)), random.IntN(600)
		fill(Open(tight, "kind", project), from, from+1+random.IntN(200))
		packs, _ := filepath.Glob(filepath.Join(folder, "*"+packSuffix))
		var total int64
		for _, path := range packs {
			info, err := os.Stat(path)
			check(t, err)
			total += info.Size()
		}
		if total == 0 || total > int64(tight.MaxSize) {
			t.Fatalf("round %d: the packs take %d bytes", round, total)
		}
	}
}

func TestTrimTakesOnlyOldFilesOfOurs(t *testing.T) {
	folder := t.TempDir()
	ages := map[string]time.Duration{"old.pack": 2 * packLife, "old.draft": time.Hour, "a.pack": time.Hour, "a.draft": 0, "notes": 2 * packLife}
	for name, age := range ages {
		check(t, os.WriteFile(filepath.Join(folder, name), nil, 0o600))
		check(t, os.Chtimes(filepath.Join(folder, name), time.Time{}, time.Now().Add(-age)))
	}
	trim(folder, 100)
	for name := range ages {
		_, err := os.Stat(filepath.Join(folder, name))
		if isGone, isOld := err != nil, name[:3] == "old"; isGone != isOld {
			t.Errorf("%s is gone: %v", name, isGone)
		}
	}
}

const (
	writerVariable = "KINDRED_TEST_WRITER"
	writtenValues  = 600
)

// TestMain lets the test's program serve as a writer that replaces one pack for ever.
func TestMain(m *testing.M) {
	if os.Getenv(writerVariable) == "" {
		os.Exit(m.Run())
	}
	for {
		p := Open(roomy, "kind", "project")
		p.entries, p.stored, p.byKey, p.isDamaged = nil, 0, map[Key]int{}, true
		fill(p, 0, writtenValues)
		fmt.Println("saved")
	}
}

func TestWritersThatRaceAndAreKilledLeaveAWholePack(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("there a file cannot be opened while it is replaced, which only costs time")
	}
	isolate(t)
	program, err := os.Executable()
	check(t, err)
	for round := range 10 {
		var writers []*exec.Cmd
		for range 2 {
			writer := exec.CommandContext(t.Context(), program)
			writer.Env = append(os.Environ(), writerVariable+"=1")
			out, err := writer.StdoutPipe()
			check(t, err)
			check(t, writer.Start())
			_, err = bufio.NewReader(out).ReadString('\n')
			check(t, err)
			writers = append(writers, writer)
		}
		for _, writer := range append(writers, nil) {
			for range round + 1 { // Which also varies the moment of the kill.
				if got := count(t, Open(roomy, "kind", "project"), 0, writtenValues); got != writtenValues {
					t.Fatalf("round %d: the pack has %d of %d values", round, got, writtenValues)
				}
			}
			if writer != nil {
				check(t, writer.Process.Kill())
				_ = writer.Wait()
			}
		}
	}
}

func TestRememberSkipsWhatWouldComeBackChanged(t *testing.T) {
	isolate(t)
	p := Open(roomy, "kind", "project")
	for name, isKept := range map[string]bool{"café": true, "caf\xe9": false} {
		Remember(p, KeyOf(name), []string{name})
		if got, ok := Recall[[]string](p, KeyOf(name)); ok != isKept || ok && got[0] != name {
			t.Errorf("%q comes back as %q, %v", name, got, ok)
		}
	}
}

func settledStamp(path string) string {
	for Stamp(path) == "" {
		time.Sleep(10 * time.Millisecond)
	}
	return Stamp(path)
}

func TestAStampChangesWithAWriteThatKeepsSizeAndTime(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("there only size and time are known")
	}
	path := filepath.Join(t.TempDir(), "file")
	stamps := map[string]bool{settledStamp(path): true}
	for _, content := range []string{"one", "two"} {
		check(t, os.WriteFile(path, []byte(content), 0o600))
		check(t, os.Chtimes(path, time.Time{}, time.Unix(1e9, 0)))
		stamps[settledStamp(path)] = true
		stamps[Stamp(path)] = true
	}
	if len(stamps) != 3 {
		t.Errorf("no file and two contents have %d stamps", len(stamps))
	}
}

func TestATimeIsRecentWithinItsStep(t *testing.T) {
	now := time.Unix(1000, 5e8)
	for then, want := range map[time.Time]bool{
		time.Unix(1000, 45e7): true, time.Unix(1000, 1e8): false, time.Unix(999, 0): true, time.Unix(998, 0): false, time.Unix(2000, 1): true,
	} {
		if isRecent(then, now) != want {
			t.Errorf("%v before: want %v", now.Sub(then), want)
		}
	}
}
