-- Mistakes get a message that names the cause; awkward data still plots and survives a round trip.
local sl, check = require "saddlelab", require "check"

local grid = sl.grid{ n = { 12, 7 }, length = { 3, 1 } }
local x, y = grid:coords()
local F = sl.models.ginzburg_landau{ grid = grid, kappa = 0.1 }

check.refused("fractional size", "3.7", function() sl.grid{ n = 3.7, length = 1 } end)
check.refused("negative length", "length", function() sl.grid{ n = 8, length = -1 } end)
check.refused("misspelt boundary", "periodic", function() sl.grid{ n = 8, length = 1, bc = "perodic" } end)
check.refused("too large", "memory", function() sl.grid{ n = { 1e5, 1e5, 1e5 }, length = 1 } end)
check.refused("two grids", "grid", function() return x + sl.grid{ n = 8, length = 1 }:field(1) end)
check.refused("misspelt parameter", "kappa", function() F:with{ params = { kapa = 1 } } end)
check.refused("math.sin in a density", "sl.sin", function()
  sl.energy{ grid = grid, density = function(u) return math.sin(u) end }
end)
check.refused("density without a value", "return", function() sl.energy{ grid = grid, density = function() end } end)
check.refused("start that is not finite", "finite", function() sl.saddle(F, sl.log(x - 1)) end)
check.refused("missing file", "absent.npy", function() sl.load("absent.npy", grid) end)

local hill = sl.energy{ grid = grid, density = function(u) return sl.grad2(u) / 2 - u^4 end }
local fallen = sl.minimize(hill, grid:field(1)) --! warning: diverged
assert(not fallen.converged, "an energy with no lower bound has no minimum")

local u = x + 10 * y + 1 / 3
for _, name in ipairs{ "u.npy", "u.npz", "u.csv", "u.txt" } do
  sl.save(name, u)
  check.equal(name, (sl.load(name, grid) - u):norm(), 0)
end
check.near("axis order", sl.load("u.npz"):at(2, 1), 0.25 + 1 / 3, 1e-15)
check.refused("other shape", "12", function() sl.load("u.npy", sl.grid{ n = { 7, 12 }, length = 1 }) end)

sl.plot.field(grid:field(2), "constant.png", { title = "$x^2$ <b> & ∇φ" })
sl.plot.field(sl.log(x - 1), "holes.png")
sl.plot.convergence(sl.minimize(F, grid:field(1)), "no_steps.png")
