package cache

import (
	"encoding/binary"
	"time"
)

// File times advance in steps: of a few milliseconds where they have fractions of a second, and else of up to two
// seconds.
const (
	fineStep   = 100 * time.Millisecond
	coarseStep = 2 * time.Second
)

// A status is what the file system tells of a file without opening it.
type status struct {
	size              int64
	identity          uint64
	modified, changed time.Time // The second cannot be set back.
}

// Stamp returns what changes whenever the bytes of a file do, as git's index has it. It is empty for a file that was
// written so lately that another write could leave its times as they are, and for one that cannot be looked at.
func Stamp(path string) string {
	now := time.Now()
	s, isThere, err := statusOf(path)
	switch {
	case err != nil:
		return ""
	case !isThere:
		return "none"
	case isRecent(s.changed, now) || isRecent(s.modified, now):
		return ""
	}
	var stamp []byte
	for _, number := range [...]int64{s.size, int64(s.identity), s.modified.UnixNano(), s.changed.UnixNano()} {
		stamp = binary.AppendVarint(stamp, number)
	}
	return string(stamp)
}

func isRecent(t, now time.Time) bool {
	step := fineStep
	if t.Nanosecond() == 0 {
		step = coarseStep
	}
	return now.Sub(t) < step // Also if it lies ahead, as the clock of another machine may.
}
