package change

import (
	"bytes"
	"encoding/json"
	"slices"
	"strings"
)

// noteKeyOrder says so if two JSON texts differ only in the order of their keys.
func (f *File) noteKeyOrder() {
	before, after := f.Diff.Old, f.Diff.New
	isJSON := f.Diff.Language.Name() == "json" && len(f.Parts) == 0 && len(f.Hunks) > 0
	if !isJSON || !sameBytesInAnyOrder(before, after) || !json.Valid(before) || !json.Valid(after) {
		return
	}
	var order keyOrder
	if order.same(readValue(before), readValue(after), false) && order.differs {
		f.note("only the order of keys differs")
		f.OnlySorted = !order.mayMatter
	}
}

// sameBytesInAnyOrder leaves white space out. It spares most files the parsing.
func sameBytesInAnyOrder(a, b []byte) bool {
	var counts [256]int
	for _, c := range a {
		counts[c]++
	}
	for _, c := range b {
		counts[c]--
	}
	return !slices.ContainsFunc(counts[' '+1:], func(count int) bool { return count != 0 })
}

// A jsonValue keeps what decoding into a map loses: the order of keys, keys that stand twice, and the digits of numbers.
type jsonValue struct {
	first json.Token
	keys  []string
	items []jsonValue
}

// isLossy reports whether its own strings may have had lone surrogates, which all decode alike.
func (v jsonValue) isLossy() bool {
	hasReplacement := func(s string) bool { return strings.Contains(s, "\uFFFD") }
	text, _ := v.first.(string)
	return hasReplacement(text) || slices.ContainsFunc(v.keys, hasReplacement)
}

func readValue(valid []byte) jsonValue {
	decoder := json.NewDecoder(bytes.NewReader(valid))
	decoder.UseNumber()
	return nextValue(decoder)
}

func nextValue(decoder *json.Decoder) (v jsonValue) {
	v.first, _ = decoder.Token()
	if _, hasItems := v.first.(json.Delim); !hasItems {
		return v
	}
	for decoder.More() {
		if v.first == json.Delim('{') {
			key, _ := decoder.Token()
			name, _ := key.(string)
			v.keys = append(v.keys, name)
		}
		v.items = append(v.items, nextValue(decoder))
	}
	_, _ = decoder.Token()
	return v
}

type keyOrder struct {
	differs   bool
	mayMatter bool // Some keys were not sorted but rearranged, or are tried in order, as the conditions of a package are.
}

func (o *keyOrder) same(a, b jsonValue, isTriedInOrder bool) bool {
	if a.first != b.first || len(a.items) != len(b.items) || a.isLossy() {
		return false
	}
	if !slices.Equal(a.keys, b.keys) {
		o.differs = true
		o.mayMatter = o.mayMatter || isTriedInOrder || !isSorted(b.keys) || slices.ContainsFunc(b.keys, isPattern)
	}
	places := make(map[string]int, len(b.keys))
	for i, key := range b.keys {
		places[key] = i
	}
	for i, item := range a.items {
		isConditions := isTriedInOrder
		if a.keys != nil {
			key := a.keys[i]
			place, ok := places[key]
			if !ok {
				return false
			}
			delete(places, key) // So a key that stands twice is found once.
			i, isConditions = place, isConditions || key == "exports" || key == "imports"
		}
		if !o.same(item, b.items[i], isConditions) {
			return false
		}
	}
	return true
}

// isPattern reports whether a key looks like a glob or a regular expression. Of those, mostly the first match counts.
func isPattern(key string) bool {
	return strings.ContainsAny(key, `*^\|`) || strings.HasSuffix(key, "$")
}

func isSorted(keys []string) bool {
	byLetters := func(a, b string) int { return bytes.Compare(bytes.ToLower([]byte(a)), bytes.ToLower([]byte(b))) }
	return slices.IsSorted(keys) || slices.IsSortedFunc(keys, byLetters)
}
