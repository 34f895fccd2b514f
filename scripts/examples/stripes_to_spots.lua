-- The minimum energy path from stripes to hexagonal spots in the Landau-Brazovskii energy.
local sl = require "saddlelab"

local grid = sl.grid{ n = { 64, 64 }, length = { 16 * math.pi / math.sqrt(3), 8 * math.pi } }
local F = sl.models.landau_brazovskii{ grid = grid, metric = "projected", xi = 1, tau = -0.15, gamma = 0.25 }

local x, y = grid:coords()
local stripes = sl.minimize(F, sl.cos(y))
local spots = sl.minimize(F, sl.cos(y) / 2 + sl.cos(math.sqrt(3) / 2 * x) * sl.cos(y / 2))

local path = sl.path(F, stripes, spots)
print(path)
print("transition state", path.saddles[1])
print("barrier back", path.saddles[1].energy - spots.energy)
sl.plot.path(path, "stripes_to_spots.png", { title = "Stripes to spots" })
