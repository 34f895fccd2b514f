-- Starts whose symmetry or walls mislead a search.
local sl, check = require "saddlelab", require "check"

-- The modes of a uniform state are plane waves, but the way out is a disc.
local square = sl.grid{ n = { 128, 128 }, length = 1 }
local F = sl.models.ginzburg_landau{ grid = square, kappa = 0.02, metric = "projected" }
local disc = sl.saddle(F, square:field(0.7))
check.state("from the minimum", disc, { energy = 0.0652660326297, index = 1, zero_modes = 2 })
assert(disc.iterations <= 25, "took " .. disc.iterations .. " cycles")

-- Far from the walls a nucleus is that of the periodic box, though its translation is not known.
local function nucleus(bc, method)
  local line = sl.grid{ n = 512, length = 1, bc = bc }
  local G = sl.models.ginzburg_landau{ grid = line, kappa = 0.01, metric = "H-1" }
  return method(G, check.dip(line, 0.7, 0.8, 0.035))
end
local free = nucleus("periodic", sl.saddle)
for _, name in ipairs{ "saddle", "imf", "gad" } do
  check.state(name, nucleus("neumann", sl[name]), { energy = free.energy, index = 1, zero_modes = 1 })
end

-- Bratu's energy turns quadratic below its minimum. The upper solution is -2 log(cosh(θ (x - 1/2) / 2) / cosh(θ / 4)).
local rod = sl.grid{ n = 256, length = 1, bc = "dirichlet" }
local bratu = sl.energy{ grid = rod, density = function(u) return sl.grad2(u) / 2 - sl.exp(u) end }
local upper = sl.saddle(bratu, sl.minimize(bratu, rod:field(0)))
check.equal("Bratu", upper.status, "converged")
check.near("its height", upper.field:max(), 2 * math.log(math.cosh(10.9387027721 / 4)), 1e-3)

-- On a grid that pins two interfaces, the saddle has one on a ridge of the grid and one in a groove.
local coarse = sl.grid{ n = 16, length = 1 }
local pinning = sl.models.ginzburg_landau{ grid = coarse, kappa = 0.04 }
for _, half_width in ipairs{ 0.11, 0.18, 0.25 } do
  local s = sl.saddle(pinning, sl.tanh((sl.abs(coarse:coords() - 0.5) - half_width) / 0.0566), { max_iterations = 100 })
  check.equal("pinned interfaces", s.status, "converged")
  check.equal("their zero modes", s.zero_modes, 0)
end
