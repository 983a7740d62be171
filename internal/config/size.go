package config

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/kindred-diff/kindred/internal/fileio"
)

// A Size is a number of bytes, written as 1048576 or "1MiB". It serves as a flag too.
type Size int64

// MaxSize is the largest limit that can be set: the engine counts bytes in 32 bits.
const MaxSize Size = 2<<30 - 1

// Set reads a size. K, KB and KiB all mean 1024, and so on.
func (s *Size) Set(value string) error {
	digits := strings.TrimSuffix(strings.TrimSuffix(strings.ToUpper(value), "B"), "I")
	shift := 0
	if n := len(digits); n > 0 {
		shift = 10 * (1 + strings.IndexByte("KMG", digits[n-1]))
		if shift > 0 {
			digits = digits[:n-1]
		}
	}
	number, err := strconv.ParseFloat(strings.TrimSpace(digits), 64)
	number *= float64(int64(1) << shift)
	if err != nil || !(number >= 1 && number <= float64(MaxSize+1)) {
		return fmt.Errorf("%q is not a size from 1 byte to 2GiB, such as 500KiB or 64MiB", value)
	}
	*s = min(Size(number), MaxSize)
	return nil
}

// Explain names the limit, and its flag, in an error that says a file is over it. Others stay as they are.
func (s Size) Explain(err error) error {
	if errors.Is(err, fileio.ErrTooLarge) {
		return fmt.Errorf("%w, which --max-file-size sets", fileio.TooLarge(int64(s)))
	}
	return err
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
	return fileio.Bytes(int64(s))
}
