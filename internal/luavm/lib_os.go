package luavm

import (
	"errors"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"time"

	"github.com/ncruces/go-strftime"
	lua "github.com/yuin/gopher-lua"
)

func (vm *VM) openOS() {
	start := time.Now()
	vm.publish("os", []function{
		{"clock", func(L *lua.LState) int { return pushNumber(L, time.Since(start).Seconds()) }},
		{"date", date},
		{"difftime", func(L *lua.LState) int { return pushNumber(L, checkInt(L, 1)-optInt(L, 2, 0)) }},
		{"execute", vm.execute},
		{"exit", exit},
		{"getenv", func(L *lua.LState) int {
			if value, set := os.LookupEnv(checkString(L, 1)); set {
				return pushString(L, value)
			}
			return push(L, lua.LNil)
		}},
		{"remove", func(L *lua.LState) int {
			path, err := vm.options.Files.UpdatePath(checkString(L, 1), false)
			if err == nil {
				err = os.Remove(path)
			}
			return pushResult(L, checkString(L, 1), err)
		}},
		{"rename", func(L *lua.LState) int {
			return pushResult(L, checkString(L, 1), vm.rename(checkString(L, 1), checkString(L, 2)))
		}},
		{"setlocale", func(L *lua.LState) int {
			if locale := optString(L, 1, ""); locale != "" && locale != "C" && locale != "POSIX" {
				return push(L, lua.LNil)
			}
			return pushString(L, "C")
		}},
		{"time", unixTime},
		{"tmpname", func(L *lua.LState) int {
			f, err := os.CreateTemp("", "lua_")
			if err != nil || f.Close() != nil {
				fail(L, "unable to generate a unique filename")
			}
			return pushString(L, f.Name())
		}},
	})
}

func exit(L *lua.LState) int {
	code := 0
	if L.Get(1) == lua.LFalse {
		code = 1
	} else if L.Get(1) != lua.LTrue {
		code = optInt(L, 1, 0)
	}
	panic(Fatal(&Exit{code}))
}

func (vm *VM) rename(from, to string) error {
	from, err := vm.options.Files.UpdatePath(from, false)
	if err != nil {
		return err
	}
	if _, err = os.Lstat(from); err != nil {
		return err
	}
	if to, err = vm.options.Files.WritePath(to); err != nil {
		return err
	}
	return os.Rename(from, to)
}

// execute returns the status as C's system does: the exit code times 256, or the fatal signal.
func (vm *VM) execute(L *lua.LState) int {
	if L.Get(1) == lua.LNil {
		return pushNumber(L, 1)
	}
	err := vm.shell(checkString(L, 1)).Run()
	var failed *exec.ExitError
	switch vm.poll(); {
	case err == nil:
		return pushNumber(L, 0)
	case !errors.As(err, &failed):
		return pushNumber(L, -1)
	}
	if status, ok := failed.Sys().(syscall.WaitStatus); ok && status.Signaled() {
		vm.awaitInterrupt(status.Signal())
		return pushNumber(L, int(status.Signal()))
	}
	return pushNumber(L, failed.ExitCode()<<8)
}

// awaitInterrupt gives a signal that has ended a child the time to reach this process too.
// Ctrl-C goes to both, and the script must not run on as if the command had merely failed.
func (vm *VM) awaitInterrupt(signal syscall.Signal) {
	if signal != syscall.SIGINT && signal != syscall.SIGTERM && signal != syscall.SIGHUP {
		return
	}
	for range 50 {
		time.Sleep(5 * time.Millisecond)
		vm.poll()
	}
}

func unixTime(L *lua.LState) int {
	if L.Get(1) == lua.LNil {
		return pushNumber(L, time.Now().Unix())
	}
	t := checkTable(L, 1)
	field := func(name string, fallback int) int {
		if x, ok := asNumber(L.GetField(t, name)); ok {
			return int(x)
		}
		if fallback < 0 {
			fail(L, "field '%s' missing in date table", name)
		}
		return fallback
	}
	day, month, year := field("day", -1), time.Month(field("month", -1)), field("year", -1)
	return pushNumber(L, time.Date(year, month, day, field("hour", 12), field("min", 0), field("sec", 0), 0, time.Local).Unix())
}

func date(L *lua.LState) int {
	layout, universal := strings.CutPrefix(optString(L, 1, "%c"), "!")
	t := time.Unix(int64(optInt(L, 2, int(time.Now().Unix()))), 0)
	if universal {
		t = t.In(time.FixedZone("GMT", 0))
	}
	if layout != "*t" {
		return pushString(L, strftime.Format(layout, t))
	}
	fields := L.NewTable()
	values := [...]int{t.Year(), int(t.Month()), t.Day(), t.Hour(), t.Minute(), t.Second(), int(t.Weekday()) + 1, t.YearDay()}
	for i, name := range [...]string{"year", "month", "day", "hour", "min", "sec", "wday", "yday"} {
		fields.RawSetString(name, lua.LNumber(values[i]))
	}
	fields.RawSetString("isdst", lua.LBool(t.IsDST()))
	return push(L, fields)
}
