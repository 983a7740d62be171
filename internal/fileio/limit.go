package fileio

import (
	"errors"
	"fmt"
	"runtime"
)

// ErrTooLarge is what every error of [TooLarge] is, for errors.Is.
var ErrTooLarge = errors.New("larger than the limit")

// TooLarge returns the error for an input that has more bytes than limit.
func TooLarge(limit int64) error {
	return fmt.Errorf("%w of %s", ErrTooLarge, Bytes(limit))
}

// Bytes words a size in the largest unit that fits it exactly.
func Bytes(size int64) string {
	for i, unit := range [...]string{"GiB", "MiB", "KiB"} {
		if scale := int64(1) << (30 - 10*i); size >= scale && size%scale == 0 {
			return fmt.Sprintf("%d %s", size/scale, unit)
		}
	}
	return fmt.Sprintf("%d bytes", size)
}

// A buffer of this size is worth a collection first: it can then take the place of the last one that was refused.
const collectedFor = 64 << 20

// Grow returns buffer with room for n more elements, for input that is refused once it has about limit of them.
//
// The memory of a smaller buffer is no use to a larger one, so on its way to the limit append takes five times that,
// and doubling twice. Here a large buffer jumps to the limit, whose pages cost nothing until they are written.
func Grow[T any](buffer []T, n, limit int) []T {
	need := len(buffer) + n
	if need <= cap(buffer) {
		return buffer
	}
	const jump = 16
	room := 2 * need
	if need > limit/jump {
		room = max(limit, need)
	}
	if room >= collectedFor {
		runtime.GC()
	}
	return append(make([]T, 0, room), buffer...)
}

// Shrink gives back the room that [Grow] has left over, if that is most of the buffer.
func Shrink[T any](buffer []T) []T {
	if len(buffer) >= cap(buffer)/2 {
		return buffer
	}
	return append(make([]T, 0, len(buffer)), buffer...)
}
