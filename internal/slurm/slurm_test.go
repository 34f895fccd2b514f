package slurm

import (
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"saddlelab/internal/testenv"
)

// The tests of cmd/saddlelab run sweeps on a real Slurm. These cover what is hard to stage there.

func TestArrayLimit(t *testing.T) {
	for configuration, want := range map[string]int{
		"MaxArraySize            = 7\n":                                        7,
		"MaxArraySize = 100001\nSchedulerParameters = a=1,max_array_tasks=9\n": 9,
		"MaxArraySize = 4000001\n":                                             largestArray,
		"MaxArraySize = 0\n":                                                   0,
	} {
		if got, err := arrayLimit(configuration); got != want || (err != nil) != (want == 0) {
			t.Errorf("%q: got %d, %v", configuration, got, err)
		}
	}
}

func TestOptions(t *testing.T) {
	got, err := ParseOptions([]string{"--time 5 -p debug", "--exclusive", "--comment=a b"})
	if !slices.Equal(got, []string{"--time=5", "-pdebug", "--exclusive", "--comment=a b"}) {
		t.Errorf("got %q, %v", got, err)
	}
	for _, option := range []string{"debug", "--", "--array=1-2", "-olog", "--wait"} {
		if _, err := ParseOptions([]string{option}); err == nil {
			t.Errorf("%s is accepted", option)
		}
	}
}

func TestQuotedWordsStayText(t *testing.T) {
	const word = "a'b\"; $(echo c) `echo d` \\ *\r\n#SBATCH --hold\n"
	script := "CR=$(printf '\\r'); printf %s " + quote(word)
	if got, err := exec.Command(testenv.Program(t, "sh"), "-c", script).Output(); string(got) != word || strings.Contains(script, "\r") {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestQueue(t *testing.T) {
	q := parseQueue("/a|b/array-X|7|0|TIMEOUT\n/a|b/array-X|7|1|REQUEUED\n/home|8|N/A|RUNNING\n/array-Y|9|0|COMPLETED\n")
	arrays := []*array{{Cases: []int{4, 5}, folder: "array-X"}, {Cases: []int{0}, folder: "array-Y"}, {Cases: []int{1}, folder: "array-Z"}}
	if got := activeJobs(arrays, q); !slices.Equal(got, []string{"7"}) {
		t.Errorf("active jobs are %v", got)
	}
}

// testdata/version1 has an array whose tasks Slurm has since forgotten.
func TestOutcomesOfForgottenTasks(t *testing.T) {
	arrays, err := readArrays(filepath.Join("testdata", "version1"))
	if err != nil || len(arrays) != 1 || !slices.Equal(arrays[0].Cases, []int{4, 5, 6, 7}) {
		t.Fatalf("got %v, %v", arrays, err)
	}
	for index, want := range []string{"killed by signal 9", "timed out", "cancelled (", "cancelled before it started"} {
		if got, certain := arrays[0].outcome(index, ""); !strings.HasPrefix(got, want) || certain != (index < 3) {
			t.Errorf("task %d: got %q, %v", index, got, certain)
		}
	}
}
