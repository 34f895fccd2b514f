package testenv

import (
	"flag"
	"fmt"
	"os"
	"testing"
)

// Main runs the tests of a package that uses rapid, with a fixed seed and so many cases for each property.
// The flags -rapid.seed and -rapid.checks override both.
func Main(m *testing.M, checks int) {
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.checks": fmt.Sprint(checks), "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	os.Exit(m.Run())
}
