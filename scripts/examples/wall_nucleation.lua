-- A neutral wall halves the barrier to nucleation, and a corner quarters it.
local sl = require "saddlelab"

local grid = sl.grid{ n = { 96, 96 }, length = 1, bc = "neumann" }
local F = sl.models.ginzburg_landau{ grid = grid, kappa = 0.015, metric = "projected" }
local mass = 0.7
local uniform = F(grid:field(mass))
local x, y = grid:coords()

local panels = {}
for i, site in ipairs{ { "bulk", 0.5, 0.5 }, { "wall", 0.5, 0 }, { "corner", 0, 0 } } do
  local name, x0, y0 = unpack(site)
  local dip = -sl.exp(-((x - x0)^2 + (y - y0)^2) / 0.05^2)
  local nucleus = sl.saddle(F, dip:with_mean(mass))
  local barrier = nucleus.energy - uniform
  print(("%-6s  barrier %.4e  %s"):format(name, barrier, tostring(nucleus)))
  local title = ("%s: ΔF = %.2e"):format(name, barrier)
  panels[i] = { "field", nucleus.field, title = title }
end
sl.plot.panels(panels, "wall_nucleation.png", { columns = 3 })
