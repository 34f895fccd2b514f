-- The options and endings that the searches share.
local sl, check = require "saddlelab", require "check"

local grid = sl.grid{ n = 100, length = 1, scheme = "fd2" }
local F = sl.models.ginzburg_landau{ grid = grid, kappa = 0.04, metric = "projected" }
local start = check.dip(grid, 0.6, 0.6, 0.12)
local nucleus = { energy = 0.1028482019034, index = 1, zero_modes = 1, lowest = -0.1888167403 }

for _, name in ipairs{ "saddle", "imf", "gad" } do
  local s = sl[name](F, start)
  check.state(name, s, nucleus)
  check.near(name .. " mass", s.field:mean(), 0.6, 1e-14)
  check.equal(name .. " records", #s.history, s.iterations + 1)
  check.state(name .. " classified", sl.classify(F, s.field), nucleus)
  check.equal(name .. " cycles from its own result", sl[name](F, s).iterations, 0)

  local mode = s.modes[1]
  check.near(name .. " mode", (sl.projection.mass(F:hessian(s.field, mode)) - s.eigenvalues[1] * mode):norm(), 0, 1e-4)

  local loose = sl[name](F, start, { tol = 1e-4 })
  assert(loose.converged and loose.residual <= 1e-4 and loose.iterations < s.iterations, name .. ": tol is not used")
end

check.state("gad with options", sl.gad(F, start, { gamma = 0.5, dt = 0.2, direction = start }), nucleus)
check.equal("count", #sl.classify(F, sl.saddle(F, start), { count = 12 }).eigenvalues >= 12, true)

local cut = sl.saddle(F, start, { max_iterations = 1 }) --! warning: max_iterations
check.equal("cut short", cut.status, "max_iterations")
local floor = sl.saddle(F, start, { tol = 1e-30 }) --! warning: round-off
check.equal("below round-off", floor.status, "stalled")
local minimum = sl.imf(F, grid:field(0.6)) --! warning: index 0
check.equal("on a minimum", minimum.status, "wrong_index")
local bottomless = sl.energy{ grid = grid, density = function(u) return 1e-3 * sl.grad2(u) - u^2 end }
local fallen = sl.minimize(bottomless, start) --! warning: lower bound
check.equal("no lower bound", fallen.status, "diverged")
assert(fallen.field:norm() < math.huge, "the last state is not finite")
