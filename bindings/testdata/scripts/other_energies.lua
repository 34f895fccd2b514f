-- Energies beyond the paper's: nonlocal, logarithmic, pinned, coupled, and finite-dimensional.
local sl, check = require "saddlelab", require "check"

local grid = sl.grid{ n = 128, length = 1 }
local x = grid:coords()
local function well(u) return (u^2 - 1)^2 / 4 end
local function conserved(density, fields)
  return sl.energy{ grid = grid, metric = "projected", density = density, fields = fields }
end

check.state("ohta-kawasaki",
  sl.saddle(sl.models.ohta_kawasaki{ grid = grid, metric = "projected", kappa = 0.03, sigma = 2 },
    check.dip(grid, 0.62, 0.45, 0.08)),
  { energy = 0.0954088171168, index = 1, zero_modes = 1, lowest = -0.265775188 })
check.state("flory-huggins",
  sl.saddle(sl.models.flory_huggins{ grid = grid, metric = "projected", kappa = 0.06, chi = 3 },
    check.dip(grid, 0.81, 0.28, 0.1)),
  { energy = -0.0236515276696, index = 1, zero_modes = 1, lowest = -0.392484564 })

local h = 0.004 * sl.cos(2 * math.pi * x)
check.state("pinned by a fixed field",
  sl.saddle(conserved(function(u) return 0.04^2 / 2 * sl.grad2(u) + well(u) - h * u end),
    check.dip(grid, 0.6, 0.45, 0.12)),
  { energy = 0.1025651600565, index = 1, zero_modes = 0, lowest = -0.144674484 })
check.state("gradient coefficient",
  sl.saddle(conserved(function(u) return 0.03^2 / 2 * (1 + 0.5 * u^2) * sl.grad2(u) + well(u) end),
    check.dip(grid, 0.62, 0.45, 0.1)),
  { energy = 0.0952717232936, index = 1, zero_modes = 1, lowest = -0.248240509 })

local pair = conserved(function(u, v)
  return 0.04^2 / 2 * (sl.grad2(u) + sl.grad2(v)) + well(u) + v^2 / 2 + 0.1 * u * v
end, 2)
local s = sl.saddle(pair, { check.dip(grid, 0.62, 0.6, 0.12), grid:field(0.1) })
check.state("two fields", s, { energy = 0.1069260387652, index = 1, zero_modes = 1, lowest = -0.242197174 })
check.near("second mass", s.fields[2]:mean(), 0.1, 1e-13)

local pass = sl.saddle(sl.models.mueller_brown(), { 0.15, 0.25 })
check.state("mueller-brown", pass, { energy = -72.2489401123, index = 1, lowest = -735.247262, tol = 1e-9 })
check.near("its x", pass.point[1], 0.2124865820, 1e-8)

-- A small wave on a uniform phase decays at the rate of linear theory, in each metric.
local F, k2 = sl.models.ginzburg_landau{ grid = grid, kappa = 0.04 }, (2 * math.pi)^2
local stiffness, wave = 0.04^2 * k2 + 3 * 0.6^2 - 1, 1e-3 * sl.cos(2 * math.pi * x)
for metric, rate in pairs{ projected = stiffness, ["H-1"] = k2 * stiffness } do
  local u = sl.flow(F:with{ metric = metric }, 0.6 + wave, { time = 1 / rate }).field
  check.near("decay in " .. metric, (u - 0.6):norm() / wave:norm(), math.exp(-1), 1e-3)
end

-- The double gyroid of Landau-Brazovskii.
local cube = sl.grid{ n = { 64, 64, 64 }, length = 2 * math.pi * math.sqrt(6) }
local a, b, c = cube:coords()
a, b, c = a / math.sqrt(6), b / math.sqrt(6), c / math.sqrt(6)
local seed = 3 * (sl.sin(a) * sl.cos(b) + sl.sin(b) * sl.cos(c) + sl.sin(c) * sl.cos(a))^2
local gyroid = sl.models.landau_brazovskii{ grid = cube, metric = "projected", xi = 0.1, tau = -2, gamma = 2 }
local relaxed = sl.flow(gyroid, seed:with_mean(0), { time = 150 })
check.near("double gyroid", relaxed.energy / cube.volume, -12.942913120585, 1e-8)
