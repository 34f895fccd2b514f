-- A critical nucleus in three dimensions. Stiffer gradients along x and y stretch it into an ellipsoid.
local sl = require "saddlelab"

local grid = sl.grid{ n = { 64, 64, 64 }, length = 1 }
local F = sl.energy{ grid = grid, metric = "projected", params = { kappa = 0.03 },
  density = function(u, p)
    local gradient = sl.grad2(u) + sl.dx(u)^2 + 0.5 * sl.dy(u)^2
    return p.kappa^2 / 2 * gradient + (u^2 - 1)^2 / 4
  end }

local x, y, z = grid:coords()
local dip = -1.3 * sl.exp(-((x - 0.5)^2 + (y - 0.5)^2 + (z - 0.5)^2) / 0.15^2)
local nucleus = sl.saddle(F, dip:with_mean(0.7))
print(nucleus)
print("barrier", nucleus.energy - F(grid:field(0.7)))

sl.plot.field(nucleus.field, "nucleus_3d.png") -- a 3D field is drawn as three slices
