package text

import "strconv"

// Count returns a number with the words that suit it, such as "1 copy" or "2 copies".
func Count(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return strconv.Itoa(n) + " " + many
}

// Percent rounds down, so that only equal things are 100% alike. The margin keeps 0.29 from showing as 28%.
func Percent(share float64) string {
	return strconv.Itoa(int(100*share+1e-6)) + "%"
}

// Plural is Count for a noun whose plural ends in s.
func Plural(n int, noun string) string {
	return Count(n, noun, noun+"s")
}
