-- The four cases of scipy_saddle.py. Each builds its grid, energy and start, and returns the last two.
local sl = require "saddlelab"
local cases = {}

--- A Gaussian dip in the middle of the unit box.
function cases.dip(grid, mean, depth, width)
  local r2 = 0
  for _, x in ipairs{ grid:coords() } do r2 = r2 + (x - 0.5)^2 end
  return (-depth * sl.exp(-r2 / width^2)):with_mean(mean)
end

local function nucleus(n, kappa, mean, depth, width, scheme)
  local grid = sl.grid{ n = n, length = 1, scheme = scheme }
  local F = sl.models.ginzburg_landau{ grid = grid, kappa = kappa, metric = "projected" }
  return F, cases.dip(grid, mean, depth, width)
end

function cases.gl1d() return nucleus(100, 0.04, 0.6, 0.6, 0.12, "fd2") end

function cases.nucleus2d() return nucleus({ 256, 256 }, 0.02, 0.7, 1.0, 0.06) end

function cases.nucleus3d(n)
  n = n or 64
  return nucleus({ n, n, n }, 0.03, 0.7, 1.3, 0.13)
end

function cases.lb2d(n)
  n = n or 64
  local grid = sl.grid{ n = { n, n }, length = { 16 * math.pi / math.sqrt(3), 8 * math.pi } }
  local x, y = grid:coords()
  return sl.models.landau_brazovskii{ grid = grid, metric = "projected", xi = 1, tau = -0.15, gamma = 0.25 },
    0.9 * sl.cos(y) + 0.6 * sl.cos(math.sqrt(3) / 2 * x) * sl.cos(y / 2)
end

return cases
