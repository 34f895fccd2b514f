package luavm

import (
	"fmt"
	"slices"
	"testing"

	lua "github.com/yuin/gopher-lua"
)

func TestWatchSeesBranchesOnUserdata(t *testing.T) {
	vm := New(Options{})
	vm.L.SetGlobal("u", vm.L.NewUserData())
	const source = `for i = 1, 2 do if i == 1 then local _ = u == 3, "a" ~= u end end if u then return not u, u or 1 end`
	var seen []string
	stop := Watch(vm.L, func(b Branch) { seen = append(seen, fmt.Sprint(b.Other)) })
	for range 2 {
		if results, err := vm.RunString(source, "test"); err != nil || results[0] != lua.LFalse {
			t.Fatal(results, err)
		}
		stop()
	}
	if want := []string{"3", "a", "<nil>", "<nil>", "<nil>"}; !slices.Equal(seen, want) {
		t.Errorf("saw %v, want %v", seen, want)
	}
}
