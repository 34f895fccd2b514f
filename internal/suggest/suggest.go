// Package suggest finds the name that a user probably meant.
package suggest

import (
	"fmt"
	"strings"
)

// listed is the most names that a hint spells out.
const listed = 24

// Nearest returns the known name closest to a misspelt one, or "" if none is close.
// Case, hyphens and underscores do not count. Ties go to the earlier name.
func Nearest(name string, known []string) string {
	typed := fold(name)
	best, least := "", 0
	for _, candidate := range known {
		folded := fold(candidate)
		d := distance(typed, folded)
		near := 3*d <= max(len(typed), len(folded)) || (d == 1 && len(typed) > 1)
		if (near || abbreviates(typed, folded)) && (best == "" || d < least) {
			best, least = candidate, d
		}
	}
	return best
}

// Hint returns the end of a message about an unknown name: the nearest known name, or else all
// of them. It starts with its own punctuation, and is empty if there is nothing useful to say.
func Hint(name string, known []string) string {
	if nearest := Nearest(name, known); nearest != "" {
		return fmt.Sprintf("; did you mean %q?", nearest)
	}
	if len(known) == 0 || len(known) > listed {
		return ""
	}
	return " (known: " + strings.Join(known, ", ") + ")"
}

func fold(name string) []rune {
	return []rune(strings.NewReplacer("_", "", "-", "", " ", "").Replace(strings.ToLower(name)))
}

// abbreviates reports whether one name begins or ends the other, as with "tol" and "tolerance",
// or is its first letter and its end, as with "cmap" and "colormap".
func abbreviates(a, b []rune) bool {
	if len(a) > len(b) {
		a, b = b, a
	}
	short, long := string(a), string(b)
	return len(a) >= 3 && (strings.HasPrefix(long, short) || strings.HasSuffix(long, short)) ||
		len(a) >= 4 && a[0] == b[0] && strings.HasSuffix(long, string(a[1:]))
}

// distance counts the insertions, deletions, replacements and swaps of neighbours from a to b.
func distance(a, b []rune) int {
	older, last, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range last {
		last[j] = j
	}
	for i := 1; i <= len(a); i++ {
		row[0] = i
		for j := 1; j <= len(b); j++ {
			replace := last[j-1]
			if a[i-1] != b[j-1] {
				replace++
			}
			row[j] = min(replace, last[j]+1, row[j-1]+1)
			if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
				row[j] = min(row[j], older[j-2]+1)
			}
		}
		older, last, row = last, row, older
	}
	return last[len(b)]
}
