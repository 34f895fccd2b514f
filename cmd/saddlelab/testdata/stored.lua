-- Runs one method, named by the argument, on inputs that are the same to the bit on every processor.
-- With DIE_EARLY set it is killed in its third step, which leaves the checkpoints in checkpoints1/.
local sl = require "saddlelab"

local grid = sl.grid{ n = 8, length = 1, bc = "neumann" }
local F = sl.models.ginzburg_landau{ grid = grid, kappa = 0.25 }
local tilted = grid:field{ -0.5, -0.5, -0.25, 0, 0.125, 0.25, 0.5, 0.625 }
local steps = 0
local function on_step()
  steps = steps + 1
  if steps == 3 and os.getenv("DIE_EARLY") then os.execute("kill -KILL $PPID") end
end
local options = { on_step = on_step }

local methods = {
  saddle = function() return sl.saddle(F, tilted, options).energy end,
  gad = function() return sl.gad(F, tilted, options).energy end,
  flow = function() return sl.flow(F, tilted, { time = 4, on_step = on_step }).energy end,
  path = function() return sl.path(F, grid:field(-1), grid:field(1), { images = 5, on_step = on_step }).barrier end,
  follow = function()
    local points = sl.follow(F, grid:field(0), { param = "kappa", to = 0.5, on_step = on_step }).points
    return points[#points].eigenvalues[2]
  end,
  landscape = function() return #sl.landscape(F, grid:field(0), options).states end,
}
print(("%.6f"):format(methods[arg[1]]()))
