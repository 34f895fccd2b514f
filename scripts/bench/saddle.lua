-- Times sl.saddle on one case, once, from building the grid to checking the index; prints a line of JSON.
-- Usage: saddlelab saddle.lua CASE [N]
local sl, cases = require "saddlelab", require "cases"

local started = os.clock()
local s = sl.saddle(cases[arg[1]](tonumber(arg[2])))
local seconds = os.clock() - started
assert(s.converged, "the search has not converged")
print(('{"seconds": %.6g, "energy": %.15g, "cycles": %d, "round_trips": %g}'):format(
  seconds, s.energy, s.iterations, s.work.transforms / 2))
