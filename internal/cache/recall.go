package cache

import (
	"encoding/json"
	"reflect"
)

// Recall returns what Remember was given under a key.
func Recall[Value any](p *Pack, key Key) (value Value, ok bool) {
	data, ok := p.Get(key)
	if !ok {
		return value, false
	}
	err := json.Unmarshal(data, &value)
	return value, err == nil
}

// Remember puts a value, unless Recall would not give exactly that, as with a name that is not UTF-8.
func Remember[Value any](p *Pack, key Key, value Value) {
	if p == nil {
		return
	}
	data, err := json.Marshal(value)
	var recalled Value
	if err == nil && json.Unmarshal(data, &recalled) == nil && reflect.DeepEqual(value, recalled) {
		p.Put(key, data)
	}
}
