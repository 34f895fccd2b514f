-- A mixture quenched into its spinodal separates and coarsens under Cahn-Hilliard dynamics.
local sl = require "saddlelab"

local grid = sl.grid{ n = { 128, 128 }, length = 1 }
local F = sl.models.ginzburg_landau{ grid = grid, kappa = 0.01, metric = "H-1" }

-- The steps adapt by themselves; `every` only chooses which states are kept.
local run = sl.flow(F, grid:noise(0.01, 1), { time = 0.02, every = 0.001 })
print(run)

local panels = {}
for _, i in ipairs{ 3, 6, 21 } do
  local snapshot = run.snapshots[i]
  panels[#panels + 1] = { "field", snapshot.field, title = ("t = %g"):format(snapshot.time) }
end
panels[#panels + 1] = { "convergence", run, title = "Energy" }
sl.plot.panels(panels, "spinodal_decomposition.png", { columns = 2 })
