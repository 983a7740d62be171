//go:build !linux

package heap

// FitAddressSpace does nothing: only Linux is known to hold a process to ulimit -v.
func FitAddressSpace() {}
