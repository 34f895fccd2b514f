// Package slurm runs the cases of a sweep as Slurm job arrays on a shared folder. It needs
// sbatch, squeue, scancel and scontrol, and no accounting database.
package slurm

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// largestArray keeps a batch script, which lists its cases, well below Slurm's limit on size.
const largestArray = 1000

// CheckInstalled fails where Slurm's commands are missing.
func CheckInstalled() error {
	for _, program := range []string{"sbatch", "squeue", "scancel", "scontrol"} {
		if _, err := exec.LookPath(program); err != nil {
			return fmt.Errorf("cannot find Slurm: %s is not on the PATH; use the cluster's login node, or leave out --cluster", program)
		}
	}
	return nil
}

// call runs a Slurm command, without the variables that would filter or redirect its work.
func call(ctx context.Context, program string, args ...string) (string, error) {
	command := exec.CommandContext(ctx, program, args...)
	command.Env = slices.DeleteFunc(os.Environ(), func(variable string) bool {
		return slices.ContainsFunc([]string{"SQUEUE_", "SCANCEL_", "SBATCH_WAIT=", "SBATCH_ERROR=", "SBATCH_CLUSTERS="},
			func(prefix string) bool { return strings.HasPrefix(variable, prefix) })
	})
	var stderr bytes.Buffer
	command.Stderr = &stderr
	output, err := command.Output()
	if message := strings.Join(strings.Fields(stderr.String()), " "); err != nil && message != "" {
		return "", fmt.Errorf("%s failed: %s", program, message)
	} else if err != nil {
		return "", fmt.Errorf("%s failed: %w", program, err)
	}
	return string(output), nil
}

// arrayLimit returns the most tasks that an array may have, by MaxArraySize and by
// max_array_tasks among the SchedulerParameters.
func arrayLimit(configuration string) (int, error) {
	limit := largestArray
	setting := regexp.MustCompile(`(?im)(?:^MaxArraySize|\bmax_array_tasks)\s*=\s*(\d+)`)
	for _, match := range setting.FindAllStringSubmatch(configuration, -1) {
		if n, err := strconv.Atoi(match[1]); err == nil {
			limit = min(limit, n)
		}
	}
	if limit == 0 {
		return 0, fmt.Errorf("this cluster allows no job arrays (MaxArraySize is 0); run the sweep with --jobs inside one batch job")
	}
	return limit, nil
}

// ParseOptions returns a word for each sbatch option, given texts such as "-p short --time=5".
// It refuses the options that would undo the sweep's own.
func ParseOptions(texts []string) (options []string, err error) {
	for _, text := range texts {
		for i, word := range strings.Fields(text) {
			last := len(options) - 1
			switch {
			case strings.HasPrefix(word, "-") && strings.Trim(word, "-") != "":
				options = append(options, word)
			case i == 0:
				return nil, fmt.Errorf("%q is not an sbatch option; write it as in --sbatch --time=2:00:00", text)
			case len(options[last]) == len("-p"):
				options[last] += word
			case strings.HasPrefix(options[last], "--") && !strings.Contains(options[last], "="):
				options[last] += "=" + word
			default:
				options[last] += " " + word
			}
		}
	}
	reserved := []string{"--array", "-a", "--chdir", "-D", "--output", "-o", "--error", "-e", "--wait", "-W",
		"--wrap", "--test-only", "--clusters", "-M"}
	for _, option := range options {
		name, _, _ := strings.Cut(option, "=")
		if !strings.HasPrefix(name, "--") {
			name = option[:2]
		}
		if slices.Contains(reserved, name) {
			return nil, fmt.Errorf("a sweep cannot take the sbatch option %s: it places and follows its own jobs", name)
		}
	}
	return options, nil
}
