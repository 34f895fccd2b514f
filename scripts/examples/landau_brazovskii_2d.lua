-- The transition state between stripes and spots in the Landau-Brazovskii energy.
-- It draws Figure 2 of Gu, Lin and Zhou.
local sl = require "saddlelab"

local grid = sl.grid{ n = { 64, 64 }, length = { 16 * math.pi / math.sqrt(3), 8 * math.pi } }
local F = sl.models.landau_brazovskii{ grid = grid, metric = "projected", xi = 1, tau = -0.15, gamma = 0.25 }

-- Start part of the way from stripes to a hexagonal lattice.
local x, y = grid:coords()
local start = 0.9 * sl.cos(y) + 0.6 * sl.cos(math.sqrt(3) / 2 * x) * sl.cos(y / 2)

local saddle = sl.imf(F, start)
print(saddle)

sl.plot.panels({
  { "field", saddle.field, title = "Transition state" },
  { "convergence", saddle, title = "Error per cycle" },
}, "landau_brazovskii_2d.png")
