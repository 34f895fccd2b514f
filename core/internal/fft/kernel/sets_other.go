//go:build !amd64 || purego

package kernel

func widestBelow(int) *Set { return &portable }
