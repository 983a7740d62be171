//go:build !amd64 || purego

package lcs

func (k *kernel) sweepVector([]uint32, int, int) bool {
	return false
}
