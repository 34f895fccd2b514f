// Package phrase puts numbers into the words of messages.
package phrase

import "fmt"

// Counted writes "1 field" or "2 fields".
func Counted(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
