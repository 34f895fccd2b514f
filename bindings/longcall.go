package bindings

import (
	lua "github.com/yuin/gopher-lua"

	"saddlelab/bindings/internal/api"
	"saddlelab/core/problem"
	"saddlelab/internal/run/checkpoint"
)

// observer passes a step to the script and returns whether to go on.
type observer func(problem.Step) (bool, error)

// longCall runs a method through the host, which adds progress, interruption, checkpoints and
// replay. T must be plain data that gob can encode. The host may never call run, so run must
// have no other effect than its result. observe may be nil.
func longCall[T any](lib *library, c *api.Call, observe observer, run func(problem.Monitor) (T, error)) (T, error) {
	var result T
	call := LongCall{
		Name: c.Name, Where: api.Where(c.L), Result: &result,
		Fingerprint: func() string { return c.Fingerprint(fingerprintObject) },
		Run: func(monitor problem.Monitor) (err error) {
			result, err = run(monitor)
			return err
		},
	}
	if observe != nil {
		call.Observe = observe.within(c)
	}
	var err error
	if lib.host.RunLong != nil {
		err = lib.host.RunLong(call)
	} else {
		err = call.Compute(problem.Monitor{Context: lib.host.context()})
	}
	return result, err
}

// holdKey is where the registry has the checkpoint.Hold of the step that is being observed.
const holdKey = "saddlelab hold"

// within tells the host what the script does with each step, so that it can be replayed.
func (observe observer) within(c *api.Call) func(problem.Step, checkpoint.Hold) (checkpoint.Reaction, error) {
	return func(step problem.Step, hold checkpoint.Hold) (checkpoint.Reaction, error) {
		slot, before := holdSlot(c.L), c.Invocations
		defer func(outer any) { slot.Value = outer }(slot.Value)
		slot.Value = hold
		switch more, err := observe(step); {
		case !more || err != nil:
			return checkpoint.Stop, err
		case c.Invocations == before:
			return checkpoint.Unseen, nil
		}
		return checkpoint.GoOn, nil
	}
}

func holdSlot(L *lua.LState) *lua.LUserData {
	slot, ok := L.G.Registry.RawGetString(holdKey).(*lua.LUserData)
	if !ok {
		slot = L.NewUserData()
		L.G.Registry.RawSetString(holdKey, slot)
	}
	return slot
}

// holdState keeps the state of the step that is being observed, and returns a way to read it.
// An observer must not read Step.X itself, which is empty in a replay.
func holdState(L *lua.LState) func() []float64 {
	return holdSlot(L).Value.(checkpoint.Hold)()
}
