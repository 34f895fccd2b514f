//go:build !linux

package run

// UseHugePage does nothing outside Linux.
func UseHugePage() {}
