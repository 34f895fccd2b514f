-- Checks sl.rate against mean first-passage times from sl.flow with noise.
-- Usage: saddlelab scripts/bench/first_passage.lua [escapes per case]
-- The formula's own error is of the order of temperature / barrier.
local sl = require "saddlelab"

local escapes = tonumber(arg[1]) or 100

--- Prints the measured and the predicted rate. `arrived` must hold only well past the saddle,
--- from where the state does not return.
local function compare(name, F, minimum, saddle, height, arrived)
  local temperature = (F(saddle) - F(minimum)) / height
  local predicted = sl.rate(F, minimum, saddle, { temperature = temperature })
  local total = 0
  for _ = 1, escapes do
    local run = sl.flow(F, minimum, { temperature = temperature, time = 1e3 / predicted.rate,
      every = 2 / -predicted.eigenvalue, on_step = function(step) return not arrived(step) end })
    assert(run.status == "stopped", run.advice)
    total = total + run.time
  end
  local ratio = escapes / total / predicted.rate
  print(("%-28s %10g %12.4e %12.4e   %.2f ± %.2f"):format(
    name, height, predicted.rate, escapes / total, ratio, ratio / math.sqrt(escapes)))
end

print(("%-28s %10s %12s %12s   %s"):format("case", "barrier/T", "sl.rate", "sl.flow", "ratio"))

local well = sl.potential{ dim = 2, value = function(x) return (x[1]^2 - 1)^2 / 4 + (1 + x[1]^2) * x[2]^2 end }
compare("double well in a plane", well, { -1, 0 }, { 0, 0 }, 6, function(step) return step.point[1] > 0.8 end)

local short = sl.grid{ n = 16, length = 2, bc = "neumann" }
compare("Allen-Cahn between walls", sl.models.ginzburg_landau{ grid = short, kappa = 1 },
  short:field(-1), short:field(0), 6, function(step) return step.field:mean() > 0.8 end)

-- The nucleus has a translation mode.
local ring = sl.grid{ n = 24, length = 1 }
local dip = (-sl.exp(-((ring:coords() - 0.5) / 0.12)^2)):with_mean(0.66)
for _, metric in ipairs{ "projected", "H-1" } do
  local F = sl.models.ginzburg_landau{ grid = ring, kappa = 0.04, metric = metric }
  compare("nucleation, " .. metric, F, ring:field(0.66), sl.saddle(F, dip).field, 8,
    function(step) return step.field:min() < -0.75 end)
end
