//go:build !linux

package run

func useHugePage() {}
