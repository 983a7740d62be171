package config

import (
	"fmt"
	"strconv"
	"strings"
)

// A Size is a number of bytes, written as 1048576 or "1MiB". It serves as a flag too.
type Size int64

// MaxSize is the largest limit that can be set: the engine counts bytes in 32 bits.
const MaxSize Size = 2<<30 - 1

// Set reads a size. K, KB and KiB all mean 1024, and so on.
func (s *Size) Set(value string) error {
	digits, shift := strings.TrimSuffix(strings.TrimSuffix(strings.ToUpper(value), "B"), "I"), 0
	if n := len(digits); n > 0 {
		if shift = 10 * (1 + strings.IndexByte("KMG", digits[n-1])); shift > 0 {
			digits = digits[:n-1]
		}
	}
	number, err := strconv.ParseFloat(strings.TrimSpace(digits), 64)
	if number *= float64(int64(1) << shift); err != nil || !(number >= 1 && number <= float64(MaxSize+1)) {
		return fmt.Errorf("%q is not a size from 1 byte to 2GiB, such as 500KiB or 64MiB", value)
	}
	*s = min(Size(number), MaxSize)
	return nil
}

// UnmarshalText is Set.
func (s *Size) UnmarshalText(value []byte) error {
	return s.Set(string(value))
}

// Type names the value in a flag's help.
func (*Size) Type() string {
	return "size"
}

func (s Size) String() string {
	for i, unit := range [...]string{"GiB", "MiB", "KiB"} {
		if scale := Size(1) << (30 - 10*i); s >= scale && s%scale == 0 {
			return fmt.Sprintf("%d %s", s/scale, unit)
		}
	}
	return fmt.Sprintf("%d bytes", int64(s))
}
