package main

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"testing"
)

func TestOutRecordsTheRun(t *testing.T) {
	w := newWorkspace(t)
	const script = `require "lib.shape"; io.open("sub/a.txt", "w"):write("A"); print(io.open("input.txt"):read(), io.open("sub/a.txt"):read())`
	w.write("code/s.lua", script)
	w.write("code/lib/shape.lua", "return 1")
	w.write("input.txt", "in")
	w.write("sub/a.txt", "the working folder's")
	w.equal(w.run("--out", "o", "--seed", "5", "code/s.lua", "x"), "in\tA\n")
	w.equal(w.read("sub/a.txt"), "the working folder's")
	w.equal(w.read("o/run.source/s.lua"), script)
	w.equal(w.read("o/run.source/lib/shape.lua"), "return 1")

	var record struct {
		Format, Seed               int
		Version, Processor, Status string
		Arguments                  []string
		Modules, Outputs           []struct{ Path, SHA256 string }
	}
	w.must(json.Unmarshal([]byte(w.read("o/run.json")), &record))
	w.equal(fmt.Sprintln(record.Format, record.Seed, record.Status, record.Arguments, record.Modules, record.Outputs),
		fmt.Sprintf("1 5 finished [x] [{lib/shape.lua %x}] [{sub/a.txt %x}]\n", sha256.Sum256([]byte("return 1")), sha256.Sum256([]byte("A"))))
	if record.Version == "" || record.Processor == "" || w.has("o/run.checkpoint") {
		t.Errorf("the record is %+v, or checkpoints are left", record)
	}
}

func TestOutKeepsWhatItReplaces(t *testing.T) {
	w := newWorkspace(t)
	w.write("s.lua", `io.open("a", "w"):write(...); io.open("log", "a"):write(...); io.open(..., "w")`)
	w.run("--out", "o", "s.lua", "first")
	w.fails(0, "kept in o/run.earlier/1", "--out", "o", "s.lua", "second")
	w.equal(w.read("o/a")+" "+w.read("o/log"), "second firstsecond")
	w.equal(w.read("o/run.earlier/1/a")+" "+w.read("o/run.earlier/1/log"), "first first")
	w.contains(w.read("o/run.earlier/1/run.json"), `"first"`)

	w.run("--out", "o", "--resume", "s.lua", "second")
	w.equal(w.read("o/log"), "firstsecond")
	w.fails(1, "use another name", "--out", "o", "-e", `assert(io.open("run.json", "w"))`)
	w.contains(w.read("o/run.json"), `"failed"`)

	w.write("foreign/run.json", `{"mine": true}`)
	w.fails(1, "not the record of a saddlelab run", "--out", "foreign", "s.lua")
	w.write("newer/run.json", `{"format": 2}`)
	w.fails(1, "from a newer saddlelab", "--out", "newer", "s.lua")
}

// The script overwrites its own input, tests for its own output and appends to a log.
func TestResumeSeesTheFilesAsTheyFirstWere(t *testing.T) {
	for _, out := range []string{"o", "."} {
		w := newWorkspace(t)
		w.write("count", "1")
		w.write("s.lua", `
			local count = io.open("count"):read("*n")
			print(count, io.open("log") ~= nil)
			io.open("count", "w"):write(count + 1):close()
			io.open("draft", "a"):write("line"):close()
			assert(os.rename("draft", "log"))
			assert(io.open("ready"), "not ready")`)
		w.equal(w.fails(1, "not ready", "--out", out, "s.lua"), "1\tfalse\n")
		w.write("ready", "")
		w.equal(w.run("--out", out, "--resume", "s.lua"), "1\tfalse\n")
		w.equal(w.read(out+"/count")+w.read(out+"/log"), "2line")
	}
}

func TestResumeRefusesAnotherRun(t *testing.T) {
	w := newWorkspace(t)
	const script = `require "m"; os.exit(9)`
	w.write("s.lua", script)
	w.write("m.lua", "")
	w.fails(9, "holds no run to resume", "--out", "o", "--resume", "s.lua", "a")
	record := w.read("o/run.json")
	w.fails(1, `arguments have changed from ["a"] to ["b"]`, "--out", "o", "--resume", "s.lua", "b")
	w.fails(1, "seed has changed from 0 to 1", "--out", "o", "--resume", "--seed", "1", "s.lua", "a")
	w.fails(1, "code of -e has changed", "--out", "o", "--resume", "-e", "x = 1", "s.lua", "a")
	w.write("m.lua", "x = 1")
	w.fails(1, "module m.lua has changed", "--out", "o", "--resume", "s.lua", "a")
	w.write("s.lua", script+" ")
	w.fails(1, "script has changed", "--out", "o", "--resume", "s.lua", "a")
	w.equal(w.read("o/run.json"), record)
	w.equal(w.read("o/run.source/s.lua"), script)
}
