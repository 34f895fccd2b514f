package bindings

import (
	lua "github.com/yuin/gopher-lua"

	"saddlelab/bindings/internal/api"
	"saddlelab/core/problem"
)

// observer passes a step to the script and returns whether to go on.
type observer func(problem.Step) (bool, error)

// longCall runs a method through the host, which adds progress, interruption, checkpoints and
// replay. T must be plain data that gob can encode. The host may never call run, so run must
// have no other effect than its result. observe may be nil.
func longCall[T any](lib *library, c *api.Call, observe observer, run func(problem.Monitor) (T, error)) (T, error) {
	var result T
	watched := func(monitor problem.Monitor) (err error) {
		if host := monitor; observe != nil {
			monitor.OnStep = func(step problem.Step) (bool, error) {
				if more, err := host.Report(step); !more || err != nil {
					return false, err
				}
				return observe(step)
			}
		}
		result, err = run(monitor)
		return err
	}
	if lib.host.RunLong == nil {
		err := watched(problem.Monitor{Context: lib.host.context()})
		return result, err
	}
	err := lib.host.RunLong(LongCall{
		Name: c.Name, Where: api.Where(c.L), Observed: observe != nil, Run: watched, Result: &result,
		Fingerprint: func() string { return c.Fingerprint(fingerprintObject) },
	})
	return result, err
}

// notify calls a script's callback, which stops the method by returning false.
func notify(c *api.Call, callback lua.LValue, args ...any) (bool, error) {
	results, err := c.Invoke(callback, args...)
	if err != nil {
		return false, err
	}
	return len(results) == 0 || results[0] != lua.LFalse, nil
}
