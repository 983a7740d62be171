package notebook

import (
	"bytes"
	"encoding/json"
	"slices"
)

// A value is a piece of JSON that knows its line.
type value struct {
	token json.Token // For a list or an object, its opening bracket.
	line  int        // From 0.
	items []*value
	keys  map[string]*value
}

// get returns the value of a key, or nil.
func (v *value) get(key string) *value {
	if v == nil {
		return nil
	}
	return v.keys[key]
}

// take is get, and removes the key. What is never taken is so left over, and no change can go unseen.
func (v *value) take(key string) *value {
	found := v.get(key)
	if found != nil {
		delete(v.keys, key)
	}
	return found
}

func (v *value) list() []*value {
	if v == nil {
		return nil
	}
	return v.items
}

func (v *value) isList() bool {
	return v != nil && v.token == json.Delim('[')
}

func (v *value) text() string {
	if v == nil {
		return ""
	}
	s, _ := v.token.(string)
	return s
}

// isText reports whether a value is a string, or a list of them.
func (v *value) isText() bool {
	isOther := func(v *value) bool { _, isString := v.token.(string); return !isString }
	return v != nil && !isOther(v) || v.isList() && !slices.ContainsFunc(v.items, isOther)
}

// plain returns a value as package json has it.
func (v *value) plain() any {
	switch {
	case v == nil:
		return nil
	case v.isList():
		items := make([]any, len(v.items))
		for i, item := range v.items {
			items[i] = item.plain()
		}
		return items
	case v.keys != nil:
		keys := make(map[string]any, len(v.keys))
		for key, item := range v.keys {
			keys[key] = item.plain()
		}
		return keys
	}
	return v.token
}

// canonical returns a value as indented JSON, with its keys in order. It is empty for none.
func (v *value) canonical() string {
	if v == nil || v.token == nil || v.keys != nil && len(v.keys) == 0 {
		return ""
	}
	var out bytes.Buffer
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", " ")
	_ = encoder.Encode(v.plain()) // It was decoded from JSON.
	return out.String()
}

type parser struct {
	*json.Decoder
	data     []byte
	at, line int
}

func parse(data []byte) (*value, error) {
	data = quoteNonNumbers(data)
	if !json.Valid(data) { // That also bounds the depth.
		return nil, json.Unmarshal(data, new(any))
	}
	p := parser{Decoder: json.NewDecoder(bytes.NewReader(data)), data: data}
	p.UseNumber()
	return p.value(), nil
}

func (p *parser) value() *value {
	token, _ := p.Token() // The data is valid.
	end := int(p.InputOffset())
	p.line += bytes.Count(p.data[p.at:end], []byte{'\n'})
	p.at = end
	v := &value{token: token, line: p.line}
	switch token {
	case json.Delim('['):
		for p.More() {
			v.items = append(v.items, p.value())
		}
	case json.Delim('{'):
		v.keys = map[string]*value{}
		for p.More() {
			key := p.value().text()
			v.keys[key] = p.value()
		}
	default:
		return v
	}
	_, _ = p.Token()
	return v
}

// quoteNonNumbers makes strings of NaN and Infinity, which Python writes though they are no JSON.
func quoteNonNumbers(data []byte) []byte {
	var out []byte
	copied, inString := 0, false
	for i := 0; i < len(data); i++ {
		switch c := data[i]; {
		case c == '"':
			inString = !inString
		case c == '\\':
			i++
		case !inString && (c == 'N' || c == 'I' || c == '-'):
			for _, word := range [...]string{"NaN", "Infinity", "-Infinity"} {
				if bytes.HasPrefix(data[i:], []byte(word)) {
					out = append(append(out, data[copied:i]...), `"`+word+`"`...)
					copied = i + len(word)
					i = copied - 1
					break
				}
			}
		}
	}
	if out == nil {
		return data
	}
	return append(out, data[copied:]...)
}
