-- The paper's Ginzburg-Landau example, by every method in both conserving metrics.
local sl, check = require "saddlelab", require "check"

local grid = sl.grid{ n = 100, length = 1, scheme = "fd2" }
local F = sl.energy{ grid = grid, metric = "projected", params = { kappa = 0.04 },
  density = function(u, p) return p.kappa^2 / 2 * sl.grad2(u) + (u^2 - 1)^2 / 4 end }
local start, x = check.dip(grid, 0.6, 0.6, 0.12), grid:coords()
local nucleus = { energy = 0.1028482019034, index = 1, zero_modes = 1, lowest = -0.1888167403 }

check.near("uniform energy", F(grid:field(0.6)), 0.1024, 1e-14)
check.near("gradient", (F:gradient(start) - (-0.0016 * sl.lap(start) + start^3 - start)):norm(), 0, 1e-12)
local v = sl.sin(4 * math.pi * x)
check.near("hessian", (F:hessian(start, v) - (-0.0016 * sl.lap(v) + (3 * start^2 - 1) * v)):norm(), 0, 1e-12)
check.near("projection", sl.projection.mass(start):mean(), 0, 1e-15)

local s = sl.imf(F, start)
check.state("imf", s, nucleus)
check.near("mass", s.field:mean(), 0.6, 1e-13)
check.near("depth", s.field:min(), 0.325634836, 1e-3)
check.near("next eigenvalue", s.eigenvalues[2], 0.4189324184, 1e-5)
check.near("first residual", s.history[1].residual, 2.3e-2, 1e-3)
assert(s.iterations <= 6, "quadratic convergence needs 3 cycles here, took " .. s.iterations)

check.state("alpha = 2", sl.imf(F, start, { alpha = 2, beta = 0 }), nucleus)
check.state("alpha = beta = 1", sl.imf(F, start, { alpha = 1, beta = 1 }), nucleus)
check.state("convex splitting", sl.imf(F, start, { inner = "convex-splitting", dt = 0.1, inner_steps = 5000 }), nucleus)
check.state("gad", sl.gad(F, start), nucleus)
check.refused("alpha + beta <= 1", "alpha", function() sl.imf(F, start, { alpha = 0, beta = 1 }) end)
check.refused("misspelt option", "max_iterations", function() sl.imf(F, start, { max_iteration = 5 }) end)

local direct = F:with{ metric = "H-1" }
local conserved = { energy = nucleus.energy, index = 1, zero_modes = 1, lowest = -12.74737552 }
check.state("imf in H-1", sl.imf(direct, start), conserved)
check.state("gad in H-1", sl.gad(direct, start), conserved)
local free = sl.classify(F:with{ metric = "L2" }, s.field) --! warning: stationary
assert(not free.converged, "the nucleus is not stationary in L2")

local spectral = sl.grid{ n = 100, length = 1 }
check.state("spectral", sl.imf(F:with{ grid = spectral }, check.dip(spectral, 0.6, 0.6, 0.12)),
  { energy = 0.1028495054207, index = 1, zero_modes = 1, lowest = -0.1887291966 })
check.state("droplet", sl.minimize(F, check.dip(grid, 0.6, 1.6, 0.12)), { energy = 0.0749474291440, index = 0 })

-- From these starts the scheme as printed gives NaN or ends on a minimum. Neither may pass for a saddle.
for _, amplitude in ipairs{ 0.05, 0.2, 0.3 } do
  local r = sl.imf(F, 0.6 + amplitude * sl.cos(2 * math.pi * x), --! may warn: sl.imf
    { inner = "convex-splitting", dt = 0.1, inner_steps = 5000, max_iterations = 30 })
  assert(r.field:norm() < math.huge, "the state is not finite")
  if r.converged then check.state("amplitude " .. amplitude, r, nucleus) end
end
check.equal("cut short", sl.imf(F, start, { max_iterations = 1 }).status, "max_iterations") --! warning: max_iterations
