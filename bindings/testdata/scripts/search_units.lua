-- The paper's nucleus in SI units: a box of 50 nm, and wells of 2 MJ per cubic metre.
local sl, check = require "saddlelab", require "check"

local length, depth = 50e-9, 2e6
local grid = sl.grid{ n = 100, length = length, scheme = "fd2" }
local start = (-0.6 * sl.exp(-((grid:coords() / length - 0.5) / 0.12)^2)):with_mean(0.6)
local lowest = { projected = -0.1888167403 * depth, ["H-1"] = -12.74737552 * depth / length^2 }

for metric, eigenvalue in pairs(lowest) do
  local F = sl.energy{ grid = grid, metric = metric, density = function(u)
    return depth * ((0.04 * length)^2 / 2 * sl.grad2(u) + (u^2 - 1)^2 / 4)
  end }
  local nucleus = { energy = 0.1028482019034 * depth * length, index = 1, zero_modes = 1, lowest = eigenvalue }
  for _, name in ipairs{ "saddle", "imf", "gad" } do
    check.state(name .. " in " .. metric, sl[name](F, start), nucleus)
  end
  check.state("from the uniform state in " .. metric, sl.saddle(F, grid:field(0.6)), nucleus)
end
