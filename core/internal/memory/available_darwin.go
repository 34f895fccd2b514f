package memory

import "golang.org/x/sys/unix"

// available returns the installed memory: macOS compresses and swaps to make room.
func available() float64 {
	bytes, err := unix.SysctlUint64("hw.memsize")
	if err != nil {
		return ceiling
	}
	return float64(bytes)
}
