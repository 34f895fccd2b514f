package slurm

import (
	"context"
	"os"
	"regexp"
	"strconv"
	"strings"
)

// queue is Slurm's list of a user's array tasks, by the name of the array's folder. That name
// is unique, unlike a job id, and is known before sbatch answers.
type queue map[string]*queuedArray

type queuedArray struct {
	job    string
	states map[int]string
}

// readQueue costs the controller one request, however many tasks there are. Ended tasks stay in
// the list for MinJobAge, by default five minutes.
func readQueue(ctx context.Context) (queue, error) {
	output, err := call(ctx, "squeue", "--noheader", "--all", "--array", "--states=all",
		"--user="+strconv.Itoa(os.Getuid()), "--format=%Z|%F|%K|%T")
	return parseQueue(output), err
}

func parseQueue(output string) queue {
	q := queue{}
	task := regexp.MustCompile(`(?m)/(` + arrayPrefix + `\w+)\|(\d+)\|(\d+)\|(\w+)$`)
	for _, match := range task.FindAllStringSubmatch(output, -1) {
		if q[match[1]] == nil {
			q[match[1]] = &queuedArray{job: match[2], states: map[int]string{}}
		}
		index, _ := strconv.Atoi(match[3])
		q[match[1]].states[index] = match[4]
	}
	return q
}

// state is empty for a task that Slurm does not list.
func (q queue) state(array string, index int) string {
	if q[array] == nil {
		return ""
	}
	return q[array].states[index]
}

// ended tells the final states of squeue(1) from all others, and says what stopped the task,
// if it was Slurm.
func ended(state string) (cause string, isEnded bool) {
	switch state {
	case "", "COMPLETED", "FAILED":
		return "", true
	case "TIMEOUT":
		return "timed out (Slurm state TIMEOUT); resume with a longer --time", true
	case "CANCELLED":
		return "cancelled (Slurm state CANCELLED)", true
	case "OUT_OF_MEMORY":
		return "out of memory (Slurm state OUT_OF_MEMORY); resume with a larger --mem", true
	case "BOOT_FAIL", "DEADLINE", "NODE_FAIL", "PREEMPTED":
		return "stopped by Slurm (state " + state + ")", true
	}
	return "", false
}

// stateInLog recovers the state of a task that Slurm has forgotten, from the notice that
// slurmstepd writes to its output.
func stateInLog(log string) string {
	switch {
	case strings.Contains(log, "DUE TO TIME LIMIT"):
		return "TIMEOUT"
	case strings.Contains(log, "DUE TO PREEMPTION"):
		return "PREEMPTED"
	case strings.Contains(log, "DUE TO NODE FAILURE"):
		return "NODE_FAIL"
	case strings.Contains(log, "CANCELLED AT"):
		return "CANCELLED"
	}
	return ""
}
