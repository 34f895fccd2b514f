-- What searches take and give: starts, options, callbacks, results and warnings.
local sl, check = require "saddlelab", require "check"

local grid = sl.grid{ n = 100, length = 1 }
local F = sl.models.ginzburg_landau{ grid = grid, metric = "projected" }
local start = check.dip(grid, 0.6, 0.6, 0.12)
local nucleus = { energy = 0.1028495054207, index = 1, zero_modes = 1 }

local steps = {}
local s = sl.saddle(F, start, { count = 3, on_step = function(step) steps[#steps + 1] = step end })
assert(tostring(s):find("^converged: index 1, 1 zero mode, energy 0%.1028495054, residual %de%-%d+, %d+ cycles$"))
assert(s.converged and s.complete and s.advice == nil and s.residual <= s.tol and s.fields[1] == s.field)
assert(#s.eigenvalues >= 3 and #s.modes == #s.eigenvalues and #s.history == s.iterations + 1)
assert(#s.neutral_modes == 1 and math.abs(s.neutral_eigenvalues[1]) <= s.zero_threshold)
assert(s.work.gradients > 0 and s.work.hessians > 0 and s.work.transforms > 0)
for i, mode in ipairs(s.modes) do
  check.near("norm of a mode", mode:norm(), 1, 1e-10)
  check.near("its eigenvalue", sl.dot(mode, F:hessian(s, mode)), s.eigenvalues[i], 1e-6)
end

check.equal("a step for each cycle", #steps, s.iterations)
for i, step in ipairs(steps) do
  check.equal("iteration", step.iteration, i)
  check.near("a kept step holds its own state", F(step.field), step.energy, 1e-14)
end

local copy = {}
for key, value in pairs(s) do copy[key] = value end
s.note = "results take new keys"
for _, from in ipairs{ s, copy, steps[1], { start } } do check.state("restart", sl.imf(F, from), nucleus) end
sl.save("s.npz", s)
check.state("a loaded result", sl.saddle(F, sl.load("s.npz")), nucleus)
check.equal("a converged start needs no cycle", sl.saddle(F, s).iterations, 0)
check.state("a direction", sl.saddle(F, start, { direction = s.modes[1] }), nucleus)
check.state("a list of directions", sl.saddle(F, start, { direction = { s.modes[1] } }), nucleus)
check.state("gad with a direction", sl.gad(F, start, { direction = s.modes[1] }), nucleus)
check.equal("index 0", sl.saddle(F, grid:field(0.6), { index = 0 }).index, 0)
check.equal("tol", sl.saddle(F, start, { tol = 1e-7 }).tol, 1e-7)

local V = sl.potential{ dim = 3, value = function(x) return sl.cos(x[1]) + 2 * sl.cos(x[2]) + x[3]^2 end }
local top = sl.saddle(V, { 0.3, 0.2, 1 }, { index = 2, direction = { { 1, 0, 0 }, { 0, 1, 0 } } })
check.state("a potential", top, { energy = 3, index = 2, lowest = -2 })
assert(top.field == nil and #top.point == 3)
check.near("its mode", math.abs(top.modes[1][2]), 1, 1e-8)
check.equal("its result as a start", sl.classify(V, top).index, 2)

local stopped = sl.imf(F, start, { on_step = function() return false end }) --! warning: sl.imf: not converged (stopped)
assert(stopped.status == "stopped" and stopped.iterations == 1 and not stopped.converged and stopped.advice)
sl.imf(F, start, { max_iterations = 1 }) --! warning: max_iterations
sl.classify(F, start) --! warning: sl.classify
local thrown = {}
assert(select(2, pcall(sl.imf, F, start, { on_step = function() error(thrown) end })) == thrown)

sl.saddle(F, start, { on_step = function() error("mine") end }) --! error: mine
print(2 * s) --! error: take its .field
print(start - s) --! error: take its .field
sl.saddle(start, F) --! error: F must be an energy, got a field
sl.saddle(F) --! error: start is missing
sl.saddle(F, 0.6) --! error: grid:field(0.6)
sl.saddle(F, { 0.1, 0.2 }) --! error: entry 1 must be a field
sl.saddle(F, top) --! error: must be a field
sl.saddle(V, s) --! error: start
sl.saddle(V, { 0, 0 / 0, 0 }) --! error: finite
sl.saddle(F, sl.log(grid:coords() - 0.5)) --! error: finite
sl.saddle(sl.models.flory_huggins{ grid = grid }, grid:coords() + 0.505) --! error: grid point (51)
sl.saddle(F, start, 2) --! error: options go in a table
sl.saddle(F, start, { index = 1.5 }) --! error: got 1.5
sl.saddle(F, start, { index = 1000 }) --! error: index
sl.saddle(F, start, { tol = 0 }) --! error: tol must be a positive number
sl.saddle(F, start, { tolerance = 1 }) --! error: did you mean "tol"?
sl.saddle(F, start, { direction = grid:field(0) }) --! error: direction
sl.imf(F, start, { alpha = 0, beta = 0 }) --! error: alpha + beta must exceed 1
sl.imf(F, start, { dt = 0.1 }) --! error: inner = "convex-splitting"
sl.imf(F, start, { inner = "convex_splitting" }) --! error: did you mean "convex-splitting"?
sl.classify(F, start, { max_iteration = 1 }) --! error: did you mean "max_iterations"?
