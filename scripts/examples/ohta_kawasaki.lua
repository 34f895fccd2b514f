-- How a micelle is born in a diblock copolymer melt. The long-range term stops its growth.
local sl = require "saddlelab"

local grid = sl.grid{ n = { 96, 96 }, length = 1 }
local F = sl.models.ohta_kawasaki{ grid = grid, metric = "projected", kappa = 0.02, sigma = 30 }
local mass = 0.6
local x, y = grid:coords()
local dip = -sl.exp(-((x - 0.5)^2 + (y - 0.5)^2) / 0.06^2)

local nucleus = sl.saddle(F, dip:with_mean(mass))
print("nucleus", nucleus)
print("barrier", nucleus.energy - F(grid:field(mass)))

-- Push the nucleus a little further from the uniform melt, and let it relax.
local micelle = sl.minimize(F, mass + 1.1 * (nucleus.field - mass))
print("micelle", micelle)

sl.plot.panels({
  { "field", nucleus.field, title = "Critical nucleus" },
  { "field", nucleus.modes[1], title = "Its unstable mode" },
  { "field", micelle.field, title = "Micelle" },
}, "ohta_kawasaki.png", { columns = 3 })
