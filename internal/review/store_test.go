package review

import (
	"encoding/json"
	"reflect"
	"strings"
	"testing"
)

// Whatever parses is written so that it parses to the same.
func FuzzState(f *testing.F) {
	blob := strings.Repeat("a", 40)
	f.Add(`{"version":1,"branch":"\"\\xff\"","marks":[{"path":"a","read":{"mode":"100644","blob":"` + blob + `"}}],"notes":[]}`)
	f.Add(`{"version":1,"notes":[{"id":"1","blob":"` + blob + `","start":1,"end":2}]}`)
	f.Fuzz(func(t *testing.T, data string) {
		s, err := parseState([]byte(data), "")
		if err != nil {
			return
		}
		written, err := json.Marshal(s)
		again, againErr := parseState(written, "")
		if err != nil || againErr != nil || !reflect.DeepEqual(s, again) {
			t.Errorf("%s comes back as %+v: %v, %v", written, again, err, againErr)
		}
	})
}
