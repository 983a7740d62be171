// Package ends measures what two short sequences have in common at their start, and at their end.
package ends

// Same is the test of equality for comparable elements.
func Same[T comparable](a, b T) bool {
	return a == b
}

// Prefix returns how many elements at the start are equal.
func Prefix[T any](a, b []T, equal func(T, T) bool) (n int) {
	for n < min(len(a), len(b)) && equal(a[n], b[n]) {
		n++
	}
	return n
}

// Suffix returns how many elements at the end are equal.
func Suffix[T any](a, b []T, equal func(T, T) bool) int {
	i, j := len(a), len(b)
	for i > 0 && j > 0 && equal(a[i-1], b[j-1]) {
		i, j = i-1, j-1
	}
	return len(a) - i
}
