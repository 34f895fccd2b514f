// Package bindings gives Lua the library saddlelab. Each module has a file that declares its
// functions with their help and types, and a line in library.modules.
package bindings

import (
	lua "github.com/yuin/gopher-lua"

	"saddlelab/bindings/internal/api"
)

// library is the state that the modules share within one Lua state.
type library struct {
	host   *Host
	root   *lua.LTable
	topics []api.Topic
	// seedsDrawn counts the seeds that the script has left out.
	seedsDrawn uint64
}

// modules lists every module, in the order of the reference.
func (lib *library) modules() []api.Module {
	return []api.Module{
		// Grids, fields and energies.
		lib.gridModule(),
		pointwiseModule(),
		operatorsModule(),
		projectionModule(),
		energyModule(),
		lib.modelsModule(),

		// Methods.
		lib.searchModule(),
		lib.flowModule(),

		// Transitions.
		lib.rateModule(),
		lib.transitionsModule(),

		// Pictures.
		lib.plotModule(),

		// Files and runs.
		lib.filesModule(),
		lib.paramsModule(),
		lib.sweepModule(),

		lib.helpModule(),
	}
}

// Open makes saddlelab and saddlelab.* available to require, and sets the global help.
func Open(L *lua.LState, host *Host) {
	lib := &library{host: host}
	lib.root, lib.topics = api.Install(L, lib.modules())
	guardMath(L)
	L.SetGlobal("help", lib.root.RawGetString("help"))
}
