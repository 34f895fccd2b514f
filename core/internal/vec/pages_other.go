//go:build !linux

package vec

func adviseHugePages(_, _ uintptr) {}
