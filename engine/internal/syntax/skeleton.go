package syntax

import (
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/kindred-diff/kindred/engine/internal/code"
	"github.com/kindred-diff/kindred/engine/token"
)

// A skeleton is the tokens of a file without its text: enough to align them, and a tenth of the work to read.
//
//	language  words  tokens    four bytes each: the Number, how many different tokens there are, and how many in all
//	(hash  kind) × words       four bytes and one
//	word × tokens              two bytes, with startsLine
//	depth × tokens             two bytes, where indentation has meaning
const (
	skeletonHead = 12
	wordSize     = 5
	startsLine   = 1 << 15
)

var order = binary.LittleEndian

// SkeletonOf returns nil for a file with too many different tokens. Only the same build can read the result.
func SkeletonOf(parsed *code.File) []byte {
	type slot struct {
		hash   uint32
		number uint16 // From 1.
		kind   token.Kind
	}
	// A map would double the time that a first search takes over each file.
	table := make([]slot, 2<<bits.Len(uint(min(len(parsed.Tokens), startsLine-1))))
	mask := uint32(len(table) - 1)
	var words []byte
	tokens := make([]byte, 0, 2*len(parsed.Tokens))
	for i := range parsed.Tokens {
		t := &parsed.Tokens[i]
		at := code.Mix(t.Hash) & mask
		for table[at].number != 0 && (table[at].hash != t.Hash || table[at].kind != t.Kind) {
			at = (at + 1) & mask
		}
		if table[at].number == 0 {
			if len(words) == startsLine*wordSize {
				return nil
			}
			words = append(order.AppendUint32(words, t.Hash), byte(t.Kind))
			table[at] = slot{t.Hash, uint16(len(words) / wordSize), t.Kind}
		}
		word := table[at].number - 1
		if parsed.StartsLine(int32(i)) {
			word |= startsLine
		}
		tokens = order.AppendUint16(tokens, word)
	}
	if hasDepths(parsed.Language) {
		for _, depth := range NewFile(*parsed).Depths {
			tokens = order.AppendUint16(tokens, uint16(depth))
		}
	}
	head := order.AppendUint32(nil, uint32(parsed.Language.Number()))
	head = order.AppendUint32(head, uint32(len(words)/wordSize))
	return slices.Concat(order.AppendUint32(head, uint32(len(parsed.Tokens))), words, tokens)
}

// ReadSkeleton makes f the file of a skeleton, in the memory that f has. It gets a path, a language, depths, and
// tokens with a hash and a kind. Their line numbers only tell which share a line.
func (f *File) ReadSkeleton(path string, skeleton []byte) (ok bool) {
	if len(skeleton) < skeletonHead {
		return false
	}
	language := token.Numbered(int(order.Uint32(skeleton)))
	wordCount, count := int(order.Uint32(skeleton[4:])), int(order.Uint32(skeleton[8:]))
	rest := skeleton[skeletonHead:]
	if language == nil || wordCount*wordSize+2*count > len(rest) {
		return false
	}
	words, rest := rest[:wordCount*wordSize], rest[wordCount*wordSize:]
	tokens := slices.Grow(f.Tokens[:0], count)[:count]
	line := int32(0)
	for i := range tokens {
		stored := order.Uint16(rest[2*i:])
		at := int(stored&^startsLine) * wordSize
		if at+wordSize > len(words) {
			return false
		}
		word, t := (*[wordSize]byte)(words[at:]), &tokens[i]
		line += int32(stored / startsLine)
		t.Line, t.Hash, t.Kind = line, order.Uint32(word[:]), token.Kind(word[4])
	}
	*f = File{File: code.File{Path: path, Language: language, Tokens: tokens}, Depths: f.Depths[:0]}
	for depth := range slices.Chunk(rest[2*count:len(rest)&^1], 2) {
		f.Depths = append(f.Depths, int16(order.Uint16(depth)))
	}
	return true
}
