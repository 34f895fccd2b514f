-- How micelles are born in a diblock copolymer melt. The long-range term stops their growth.
local sl = require "saddlelab"

local grid = sl.grid{ n = { 128, 128 }, length = 1 }
local F = sl.models.ohta_kawasaki{ grid = grid, metric = "projected", kappa = 0.02, sigma = 100 }
local mass = 0.52
local x, y = grid:coords()
local dip = -sl.exp(-((x - 0.5)^2 + (y - 0.5)^2) / 0.06^2)

local nucleus = sl.saddle(F, dip:with_mean(mass))
print("nucleus", nucleus)
print("barrier", nucleus.energy - F(grid:field(mass)))

-- Push the nucleus a little further from the uniform melt, and let it relax.
local micelles = sl.minimize(F, mass + 1.1 * (nucleus.field - mass))
print("beyond", micelles)

sl.plot.panels({
  { "field", nucleus.field, title = "Critical nucleus" },
  { "field", micelles.field, title = "The minimum beyond it" },
}, "ohta_kawasaki.png")
