-- Times the landscape of Ginzburg-Landau on a 64² torus, from the state zero; prints a line of JSON for each κ².
-- Usage: saddlelab landscape.lua [KAPPA_SQUARED ...]
local sl = require "saddlelab"

local grid = sl.grid{ n = { 64, 64 }, length = 1, scheme = "fd2" }
for _, text in ipairs(arg[1] and arg or { "0.02", "0.01" }) do
  local kappa2 = assert(tonumber(text), "each argument is a value of κ²")
  local started = os.clock()
  local landscape = sl.landscape(sl.models.ginzburg_landau{ grid = grid, kappa = math.sqrt(kappa2) }, grid:field(0))
  local seconds = os.clock() - started
  assert(landscape.converged, landscape.advice)
  local states = landscape.states
  print(('{"kappa2": %g, "seconds": %.3g, "states": %d, "edges": %d, "top_index": %d, "searches": %d}'):format(
    kappa2, seconds, #states, #landscape.edges, states[#states].index, landscape.searches))
end
