package cache

import (
	"encoding"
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

type storable[Value any] interface {
	*Value
	encoding.BinaryMarshaler
	encoding.BinaryUnmarshaler
}

// Memo returns the value that a pack has for a key, or else works it out and leaves it there.
func Memo[Value any, Pointer storable[Value]](p *Pack, key Key, workOut func() Pointer) Pointer {
	if p == nil {
		return workOut()
	}
	if data, ok := p.Get(key); ok {
		stored := Pointer(new(Value))
		if stored.UnmarshalBinary(data) == nil {
			return stored
		}
	}
	fresh := workOut()
	if data, err := fresh.MarshalBinary(); err == nil {
		p.Put(key, data)
	}
	return fresh
}
