package api

import (
	"crypto/sha256"
	"fmt"
	"io"

	lua "github.com/yuin/gopher-lua"
)

// Fingerprint hashes the function's name and arguments. object writes the contents of an object.
// Lua functions count only as being there.
func (c *Call) Fingerprint(object func(w io.Writer, value any)) string {
	hash := sha256.New()
	seen := map[*lua.LTable]bool{}
	var write func(v lua.LValue)
	write = func(v lua.LValue) {
		hash.Write([]byte{byte(v.Type())})
		switch v := v.(type) {
		case lua.LNumber, lua.LString, lua.LBool:
			hash.Write(fmt.Appendf(nil, "%#v;", v))
		case *lua.LUserData:
			object(hash, contents(v))
		case *lua.LTable:
			if seen[v] {
				return
			}
			seen[v] = true
			for key, value := range Pairs(v) {
				write(key)
				write(value)
			}
			write(lua.LNil)
		}
	}
	write(lua.LString(c.Name))
	for _, e := range c.entries {
		if e.raw != lua.LNil {
			write(lua.LString(e.name))
			write(e.raw)
		}
	}
	return fmt.Sprintf("%x", hash.Sum(nil))
}
