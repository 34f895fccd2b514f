-- Each model against linear theory or a known value.
local sl, check = require "saddlelab", require "check"

local ring = sl.grid{ n = 32, length = 4 * math.pi }

-- On the uniform state m, a wave of wavenumber k is an eigenvector of the Hessian.
local function dispersion(name, options, m, curvature)
  options.grid = ring
  local F = sl.models[name](options)
  for _, k in ipairs{ 0.5, 1, 2.5 } do
    local wave = sl.cos(k * ring:coords())
    check.near(name .. " at k = " .. k, (F:hessian(ring:field(m), wave) - curvature(k^2) * wave):norm(), 0, 1e-7)
  end
end
dispersion("ginzburg_landau", { kappa = 0.3 }, 0.5, function(k2) return 0.09 * k2 + 0.75 - 1 end)
dispersion("landau_brazovskii", { xi = 2, tau = -0.1, gamma = 0.4 }, 0.5,
  function(k2) return 4 * (1 - k2)^2 - 0.1 - 0.4 * 0.5 + 0.125 end)
dispersion("ohta_kawasaki", { kappa = 0.3, sigma = 5 }, 0.5, function(k2) return 0.09 * k2 - 0.25 + 5 / k2 end)
dispersion("flory_huggins", { kappa = 0.3, chi = 2.5 }, 0.2, function(k2) return 0.09 * k2 + 1 / 0.16 - 5 end)
dispersion("swift_hohenberg", { epsilon = 0.1, g = 0.7, q0 = 2 }, 0.5,
  function(k2) return (4 - k2)^2 - 0.1 - 0.7 + 0.75 end)
dispersion("phase_field_crystal", { epsilon = 0.3 }, 0.5, function(k2) return (1 - k2)^2 - 0.3 + 0.75 end)
dispersion("lifshitz_petrich", { c = 0.5, epsilon = 0.1, alpha = 0.7, q = 1.5 }, 0.5,
  function(k2) return 0.5 * (1 - k2)^2 * (2.25 - k2)^2 - 0.1 - 0.7 + 0.75 end)
dispersion("lifshitz_petrich", {}, 0, function(k2) return (1 - k2)^2 * (4 * math.cos(math.pi / 12)^2 - k2)^2 - 0.05 end)

local rod = sl.grid{ n = 256, length = 2, origin = -1, bc = "neumann" }
check.near("surface tension", sl.models.ginzburg_landau{ grid = rod }(sl.tanh(rod:coords() / (math.sqrt(2) * 0.04))),
  2 * math.sqrt(2) * 0.04 / 3, 1e-12)

local phase = sl.minimize(sl.models.flory_huggins{ grid = ring, kappa = 1 }, ring:field(0.8)).field:mean()
check.near("binodal", math.log(phase / (1 - phase)), 3 * (2 * phase - 1), 1e-9)

local rolls = sl.minimize(sl.models.swift_hohenberg{ grid = ring, epsilon = 0.01 }, 0.1 * sl.cos(ring:coords()))
check.near("amplitude of rolls", rolls.field:max(), math.sqrt(4 * 0.01 / 3), 1e-5)
check.near("energy of rolls", rolls.energy / ring.volume, -0.01^2 / 6, 1e-8)

local V = sl.models.mueller_brown()
check.state("deepest minimum", sl.minimize(V, { -0.558, 1.442 }), { energy = -146.6995172100, index = 0, tol = 1e-9 })
check.state("highest saddle", sl.saddle(V, { -0.822, 0.624 }), { energy = -40.6648435087, index = 1, tol = 1e-9 })

local varying = sl.models.ginzburg_landau{ grid = ring, kappa = ring:field(0.3) }
local u = sl.sin(ring:coords())
check.near("a field as a parameter", varying(u), varying:with{ params = { kappa = 0.3 } }(u), 1e-13)

sl.models.ginzburg_landau{ grid = ring, kapa = 1 } --! error: landau: unknown option "kapa"; did you mean "kappa"?
sl.models.ginzburg_landau{ kappa = 1 } --! error: grid is missing
sl.models.ginzburg_landau() --! error: grid is missing
sl.models.ginzburg_landau{ grid = ring, kappa = "0.1" } --! error: kappa must be a finite number or a field
sl.models.ginzburg_landau{ grid = ring, metric = "H^-1" } --! error: did you mean "H-1"?
sl.models.ginzburg_landau{ grid = rod, kappa = u } --! error: grid
sl.models.ginzburg_landau{ grid = sl.grid{ n = 8, length = 1, bc = "dirichlet" }, metric = "H-1" } --! error: irichlet
sl.models.mueller_brown{ grid = ring } --! error: unknown option "grid"
assert(require "saddlelab.models.ohta_kawasaki" == sl.models.ohta_kawasaki, "a model loads alone")

-- The twelvefold approximant has two translations and two phasons, and beats hexagons at the onset.
local square = sl.grid{ n = { 256, 256 }, length = 60 * math.pi }
local function pattern(epsilon, amplitude, directions, wavenumbers)
  local px, py = square:coords()
  local start = 0
  for ring_number, k in ipairs(wavenumbers) do
    for j = 1, directions do
      local angle = math.pi * (j / directions + (ring_number - 1) / 12)
      local mx, my = math.floor(30 * k * math.cos(angle) + 0.5), math.floor(30 * k * math.sin(angle) + 0.5)
      start = start + amplitude * sl.cos((mx * px + my * py) / 30)
    end
  end
  return sl.minimize(sl.models.lifshitz_petrich{ grid = square, metric = "projected", epsilon = epsilon }, start)
end
for _, epsilon in ipairs{ 0, 0.05 } do
  local twelvefold = pattern(epsilon, 0.12, 6, { 1, 2 * math.cos(math.pi / 12) })
  check.equal("zero modes", twelvefold.zero_modes, 4)
  check.equal("below hexagons", twelvefold.energy < pattern(epsilon, 0.3, 3, { 1 }).energy, epsilon == 0)
end
