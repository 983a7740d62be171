package change

import (
	"bytes"
	"encoding/json"
	"reflect"
	"testing"
)

func decodedJSON(t *testing.T, data []byte) (value any) {
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.UseNumber()
	if err := decoder.Decode(&value); err != nil {
		t.Fatalf("%q: %v", data, err)
	}
	return value
}

// What passes for sorted decodes to the same.
func FuzzOnlySorted(f *testing.F) {
	f.Add([]byte(`{"b": [1, {"d": 2, "c": 3}], "a": "x y"}`), []byte(`{"a": "x y", "b": [1, {"c": 3, "d": 2}]}`))
	f.Add([]byte(`{"b": 1, "a": 2, "a": 3}`), []byte(`{"a": 3, "a": 2, "b": 1}`))
	f.Add([]byte(`{"b": "\ud800", "a": "\udc00"}`), []byte(`{"a": "\udc00", "b": "\ud800"}`))
	f.Fuzz(func(t *testing.T, before, after []byte) {
		if sortedFile(before, after) && !reflect.DeepEqual(decodedJSON(t, before), decodedJSON(t, after)) {
			t.Errorf("%q is not %q sorted", after, before)
		}
	})
}

func sortedFile(before, after []byte) bool {
	pair := Pair{Old: Side{Name: "a.json", Data: before}, New: Side{Name: "a.json", Data: after}}
	files := Compare([]Pair{pair}, Options{}).Files
	return len(files) == 1 && files[0].OnlySorted
}

func TestStringsThatOnlyDecodeAlikeAreNotTheSame(t *testing.T) {
	if !sortedFile([]byte(`{"b": "x", "a": "y"}`), []byte(`{"a": "y", "b": "x"}`)) {
		t.Error("sorted keys were not seen as such")
	}
	for _, values := range [][2]string{{`\ud800`, `\udc00`}, {"\xe9", "\xe8"}} {
		before := `{"b": "` + values[0] + `", "a": "` + values[1] + `"}`
		after := `{"a": "` + values[0] + `", "b": "` + values[1] + `"}`
		if sortedFile([]byte(before), []byte(after)) {
			t.Errorf("%q passes for %q sorted", after, before)
		}
	}
}
