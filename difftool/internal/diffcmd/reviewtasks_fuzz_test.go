package diffcmd

import "testing"

// A place is told so that it can be given again, whatever its path holds.
func FuzzNotePlace(f *testing.F) {
	for _, seed := range []string{"a.go:3", "a:1:2-9", "C:\\a b.go:007", "a\n:1-1", "a:99999999999999999999", ":1", "a:1-"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, place string) {
		note, err := parsePlace(place)
		if err != nil || note.End < note.Start {
			return
		}
		again, err := parsePlace(note.Place())
		if err != nil || again.Path != note.Path || again.Start != note.Start || again.End != note.End {
			t.Errorf("%q is told as %q, which is %+v: %v", place, note.Place(), again, err)
		}
	})
}
