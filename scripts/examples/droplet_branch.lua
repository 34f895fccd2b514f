-- As the mass grows, the critical nucleus grows and the stable droplet shrinks, until they meet in
-- a fold. Beyond it only the uniform state is left.
local sl = require "saddlelab"

local grid = sl.grid{ n = 128, length = 1 }
local F = sl.models.ginzburg_landau{ grid = grid, kappa = 0.04, metric = "H-1" }

local x = grid:coords()
local nucleus = sl.saddle(F, (-0.4 * sl.exp(-((x - 0.5) / 0.12)^2)):with_mean(0.57))

local branch = sl.follow(F, nucleus, { param = "mean", to = 0.8 })
print(branch)
print(("the last droplet has a mean of %.9f"):format(branch.folds[1].value))

sl.plot.panels({
  { "branch", branch, y = "min", ylabel = "φ at the centre" },
  { "branch", branch, y = function(point) return point.energy - F(grid:field(point.value)) end,
    ylabel = "energy above the uniform state" },
}, "droplet_branch.png", { xlabel = "mean of φ" })
