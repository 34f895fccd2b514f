-- A critical nucleus in three dimensions. Stiffer gradients along x and y flatten it into a lens.
local sl = require "saddlelab"

local grid = sl.grid{ n = { 48, 48, 48 }, length = 1 }
local F = sl.energy{ grid = grid, metric = "projected", params = { kappa = 0.02 },
  density = function(u, p)
    local gradient = sl.grad2(u) + 2 * sl.dx(u)^2 + 0.8 * sl.dy(u)^2
    return p.kappa^2 / 2 * gradient + (u^2 - 1)^2 / 4
  end }

local x, y, z = grid:coords()
local dip = -1.3 * sl.exp(-((x - 0.5)^2 + (y - 0.5)^2 + (z - 0.5)^2) / 0.12^2)
local nucleus = sl.saddle(F, dip:with_mean(0.7))
print(nucleus)
print("barrier", nucleus.energy - F(grid:field(0.7)))

sl.plot.field(nucleus.field, "nucleus_3d.png") -- three slices through the middle
