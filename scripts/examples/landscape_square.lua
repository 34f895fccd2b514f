-- Every stationary state of the Ginzburg-Landau energy in a square with no flux through its walls.
local sl = require "saddlelab"

local grid = sl.grid{ n = { 32, 32 }, length = 1, bc = "neumann" }
local F = sl.models.ginzburg_landau{ grid = grid, kappa = 0.15 }

-- Mirror images, turned copies and negatives count as one. Without `symmetries`, each is listed.
local landscape = sl.landscape(F, grid:field(0), { symmetries = { "reflection", "rotation", "sign" } })
print(landscape)
for i, state in ipairs(landscape.states) do
  print(("state %d: index %d, energy %.8f"):format(i, state.index, state.energy))
end
sl.plot.landscape(landscape, "landscape_square.png", { title = "Ginzburg-Landau in a square, κ = 0.15" })
