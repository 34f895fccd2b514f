package sweep

import (
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"saddlelab/internal/params"
)

const (
	// formatVersion is that of sweep.json and case.json.
	formatVersion = 1
	caseVariable  = "SADDLELAB_CASE"
)

// Case is what a sweep tells a process that it starts, beyond the command line.
type Case struct {
	// Folder takes the report.
	Folder string `json:"folder"`
	// Describe asks for the script's parameters alone: the script stops at sl.params.
	Describe bool `json:"describe,omitempty"`
	// Inputs is one more folder in which to look for files to load.
	Inputs     string `json:"inputs,omitempty"`
	ScriptHash string `json:"script_sha256"`
}

// report is what a case leaves for its sweep. A case that crashes or is interrupted leaves none.
type report struct {
	Version int    `json:"version"`
	Value   Value  `json:"value"`
	Error   string `json:"error,omitempty"`
}

// CurrentCase returns the case that this process is, or nil. Processes that the script starts
// do not inherit it, but do get its SIGTERM.
func CurrentCase() (*Case, error) {
	text, isCase := os.LookupEnv(caseVariable)
	if !isCase {
		return nil, nil
	}
	c := &Case{}
	if err := errors.Join(json.Unmarshal([]byte(text), c), os.Unsetenv(caseVariable)); err != nil {
		return nil, fmt.Errorf("%s is reserved for sweeps; unset it: %w", caseVariable, err)
	}
	shareTermination()
	return c, nil
}

func (c Case) variable() string {
	text, _ := json.Marshal(c) // Strings and booleans always marshal.
	return caseVariable + "=" + string(text)
}

// CheckScript keeps one table from mixing the results of two scripts.
func (c *Case) CheckScript(source []byte) error {
	if hash(source) != c.ScriptHash {
		return errors.New("the script was edited after the sweep began; restore it and resume, or start again")
	}
	return nil
}

// Report records what the script returned, or why it failed.
func (c *Case) Report(value Value, failure error) error {
	r := report{Version: formatVersion, Value: value}
	if failure != nil {
		r.Value, r.Error = Value{}, failure.Error()
		if r.Error == "" {
			r.Error = "the script failed without a message"
		}
	}
	text, err := json.Marshal(r)
	if err != nil {
		return err
	}
	// A torn report counts for none, so it need not wait for the disk.
	return os.WriteFile(filepath.Join(c.Folder, ReportFile), append(text, '\n'), 0o666)
}

// Description is the value that answers Describe.
func Description(defaults []params.Param) Value { return Value{tableOf(defaults)} }

// Input returns the file of that name in the folder Inputs if there is one, or else the name.
func (c *Case) Input(name string) string {
	path := filepath.Join(c.Inputs, name)
	if _, err := os.Stat(path); err != nil || c.Inputs == "" || filepath.IsAbs(name) {
		return name
	}
	return path
}

// readReport takes a damaged report for none, so that its case runs again.
func readReport(folder string) (r report, found bool) {
	text, err := os.ReadFile(filepath.Join(folder, ReportFile))
	if err != nil || json.Unmarshal(text, &r) != nil || r.Version != formatVersion {
		return report{}, false
	}
	return r, true
}

func hash(source []byte) string { return fmt.Sprintf("%x", sha256.Sum256(source)) }
