local sl, check = require "saddlelab", require "check"

local line = sl.grid{ n = 100, length = 1, scheme = "fd2" }
local F = sl.models.ginzburg_landau{ grid = line, kappa = 0.04, metric = "projected" }
local nucleus = sl.saddle(F, check.dip(line, 0.6, 0.6, 0.12))
local droplet, uniform = sl.descend(F, nucleus)
check.state("droplet", droplet, { energy = 0.0749474291440, index = 0, zero_modes = 1 })
check.state("uniform", uniform, { energy = 0.1024, index = 0 })
check.state("from a loose saddle", sl.descend(F, sl.saddle(F, nucleus.field * 1.01 - 0.006, { tol = 1e-5 })), droplet)

-- The barrier is a sixtieth of the drop, and lies close to one end.
local path = sl.path(F:with{ metric = "H-1" }, uniform, droplet, { images = 12 })
check.near("barrier", path.barrier, 4.482019034e-4, 1e-10)
check.equal("summary", tostring(path), "converged: barrier 0.0004482019034, 1 saddle, 12 images")
for i, image in ipairs(path.images) do
  check.near("energy", F(image), path.energies[i], 1e-14)
  assert(i == 1 or path.arclength[i] > path.arclength[i - 1])
end

local MB = sl.models.mueller_brown()
path = sl.path(MB, { -0.5, 1.4 }, { 0.6, 0 }, { images = 3 })
check.state("first saddle", path.saddles[1], { energy = -40.6648435087, index = 1, tol = 1e-9 })
check.state("between", path.minima[1], { energy = -80.7678181297, index = 0, tol = 1e-9 })
check.state("second saddle", path.saddles[2], { energy = -72.2489401123, index = 1, tol = 1e-9 })
check.equal("images", #path.images, 5)

-- A descent stays in the shallow basin beside the saddle, however steep the slope beyond it.
local ledge = sl.potential{ dim = 2, value = function(x)
  return x[1]^6 / 600 - x[1]^4 / 4 + 0.7 * x[1]^3 - 0.55 * x[1]^2 + 3 * (x[2] - x[1]^2)^2
end }
local near, far = sl.descend(ledge, { 0, 0 })
assert(near.point[1] < -5 and far.point[1] > 0.9 and far.point[1] < 1)

-- The straight line passes over a maximum, and on a cube over a point of index 3.
local cube = sl.potential{ dim = 3, value = function(x) return (x[1]^2 - 1)^2 + (x[2]^2 - 1)^2 + (x[3]^2 - 1)^2 end }
path = sl.path(cube, { -1, -1, -1 }, { 1, 1, 1 })
check.near("one well at a time", path.barrier, 1, 1e-12)
check.equal("its saddles", #path.saddles, 3)

-- Two flat interfaces cost 4 sqrt(2) kappa / 3. Far apart, they make a plateau.
local ring = sl.grid{ n = 128, length = 1 }
local function flip(kappa)
  return sl.models.ginzburg_landau{ grid = ring, kappa = kappa }, ring:field(-1), ring:field(1)
end
path = sl.path(flip(0.036))
check.state("interfaces", path.saddles[1], { energy = 0.036 * 4 * 2^0.5 / 3, index = 1, tol = 1e-8 })
path = sl.path(flip(0.025)) --! warning: plateau
check.near("plateau", path.barrier, 0.025 * 4 * 2^0.5 / 3, 1e-10)
check.near("its end", path.images[#path.images]:mean(), 1, 1e-9)

-- The ends are aligned first, and the path has no jump.
local x = ring:coords()
local OK = sl.models.ohta_kawasaki{ grid = ring, kappa = 0.01, sigma = 100, metric = "H-1" }
path = sl.path(OK, sl.cos(6 * math.pi * x), sl.cos(12 * math.pi * (x - 0.123)), { images = 60 })
assert(path.converged and #path.saddles == #path.minima + 1)
for i = 2, 60 do assert(path.arclength[i] - path.arclength[i - 1] < path.arclength[60] / 30) end
for i, saddle in ipairs(path.saddles) do
  local low, high = sl.descend(OK, saddle)
  local before, after = (path.minima[i - 1] or {}).energy, (path.minima[i] or {}).energy
  check.near("its minima", low.energy + high.energy, (before or path.energies[1]) + (after or path.energies[60]), 1e-12)
end

path = sl.path(F, uniform, droplet, { max_iterations = 2 }) --! warning: max_iterations
assert(not path.converged and #path.images == 33)
path = sl.path(F, uniform, droplet, { on_step = function(step) return step.iteration < 3 end }) --! warning: stopped
check.equal("sweeps", path.iterations, 3)
near = sl.descend(F, nucleus, { max_iterations = 3 }) --! warning: max_iterations
assert(not near.converged and near.energy < nucleus.energy)
sl.descend(F, nucleus, { on_step = function() return false end }) --! warning: stopped
local cubic = sl.potential{ dim = 1, value = function(r) return r[1]^3 / 3 - r[1] end }
near, far = sl.descend(cubic, { -1 }) --! warning: diverged
assert(not near.converged and far.converged)

local other = F:with{ params = { kappa = 0.041 } }
sl.descend(F, droplet) --! error: index 0
sl.descend(F, check.dip(line, 0.6, 0.6, 0.12)) --! error: not stationary
sl.descend(other, nucleus) --! error: not stationary for this energy
sl.descend(F, nucleus, { on_step = function() error("my own") end }) --! error: my own
sl.path(other, uniform, droplet) --! error: the end b is not stationary
sl.path(F, uniform, ring:field(0.6)) --! error: different grids
sl.path(F, uniform, line:field(0.7)) --! error: different masses
sl.path(F, uniform, nucleus) --! error: the end b has index 1
sl.path(F, droplet, check.dip(line, 0.6, 2, 0.1)) --! error: the same minimum
sl.path(F, uniform, droplet, { images = 2 }) --! error: at least 3
sl.path(F, uniform, droplet, { images = 1e12 }) --! error: fewer images
sl.path(F, uniform, droplet, { image = 20 }) --! error: images

-- A long path stays in its own valley.
local crate = sl.potential{ dim = 2, value = function(r) return -sl.cos(r[1]) - 2 * sl.cos(r[2]) end }
path = sl.path(crate, { 0, 0 }, { 40 * math.pi, 0 })
check.near("the valley's barrier", path.barrier, 2, 1e-9)
check.equal("the valley's saddles", #path.saddles, 20)

-- A coarse grid pins each of two interfaces, and they hop from cell to cell.
for _, n in ipairs{ 20, 23, 24, 38 } do
  local coarse = sl.grid{ n = n, length = 1 }
  path = sl.path(sl.models.ginzburg_landau{ grid = coarse, kappa = 0.04 }, coarse:field(-1), coarse:field(1))
  assert(path.converged and #path.minima > 2)
  check.near("two interfaces", path.barrier, 4 * math.sqrt(2) / 3 * 0.04, 3e-5)
end
local pinning = sl.grid{ n = 24, length = 1 }
F = sl.models.ginzburg_landau{ grid = pinning, kappa = 0.04 }
sl.path(F, pinning:field(-1), pinning:field(1), { max_iterations = 200 }) --! warning: a finer grid
