-- Cycles and Hessian products of one search as the grid is refined. Neither should grow.
local sl, cases = require "saddlelab", require "cases"
local models, pi = sl.models, math.pi

local function well(u) return (u^2 - 1)^2 / 4 end
local function box(n, bc) return sl.grid{ n = { n, n }, length = 1, bc = bc } end
local function conserved(grid, density, fields)
  return sl.energy{ grid = grid, metric = "projected", density = density, fields = fields }
end

--- A pattern of wavenumber 1 in the box of the Landau-Brazovskii example, between stripes and spots.
local function pattern(model, options, mean, stripes, spots)
  return function(n)
    local grid = sl.grid{ n = { n, n }, length = { 16 * pi / math.sqrt(3), 8 * pi } }
    local x, y = grid:coords()
    options.grid, options.metric = grid, "projected"
    return model(options), mean + stripes * sl.cos(y) + spots * sl.cos(math.sqrt(3) / 2 * x) * sl.cos(y / 2)
  end
end

local function nucleus(model, options, mean, depth, width)
  return function(n)
    options.grid, options.metric = box(n), "projected"
    return model(options), cases.dip(options.grid, mean, depth, width)
  end
end

local searches = {
  { "ginzburg_landau", nucleus(models.ginzburg_landau, { kappa = 0.04 }, 0.66, 0.8, 0.11) },
  { "ohta_kawasaki", nucleus(models.ohta_kawasaki, { kappa = 0.04, sigma = 2 }, 0.64, 0.8, 0.11) },
  { "flory_huggins", nucleus(models.flory_huggins, { kappa = 0.07, chi = 3 }, 0.82, 0.3, 0.1) },
  { "landau_brazovskii", pattern(models.landau_brazovskii, {}, 0, 0.9, 0.6) },
  { "swift_hohenberg", pattern(models.swift_hohenberg, { epsilon = 0.15, g = 0.306 }, 0, 0.37, 0.24) },
  { "phase_field_crystal", pattern(models.phase_field_crystal, { epsilon = 0.181 }, -0.102, 0.37, 0.24) },
  { "lifshitz_petrich", pattern(models.lifshitz_petrich, { c = 0.13, epsilon = 0.15, alpha = 0.306 }, 0, 0.37, 0.24) },
  { "Neumann walls", function(n)
    local grid = box(n, "neumann")
    local x, y = grid:coords()
    return models.ginzburg_landau{ grid = grid, kappa = 0.04, metric = "projected" },
      (-sl.exp(-(x^2 + y^2) / 0.015)):with_mean(0.7)
  end },
  { "Dirichlet walls", function(n)
    local grid = box(n, { { "dirichlet", low = 1, high = 1 }, { "dirichlet", low = -1, high = -1 } })
    return models.ginzburg_landau{ grid = grid, kappa = 0.05 }, grid:field(0)
  end },
  { "stiffness 1 + u²/2", function(n)
    local grid = box(n)
    return conserved(grid, function(u) return 0.0008 * (1 + u^2 / 2) * sl.grad2(u) + well(u) end),
      cases.dip(grid, 0.66, 0.8, 0.11)
  end },
  { "stiffness 1 to 100 in x", function(n)
    local grid = box(n)
    local a = 100^((1 + sl.cos(2 * pi * grid:coords())) / 2)
    return conserved(grid, function(u) return 0.0004 * a * sl.grad2(u) + well(u) end), cases.dip(grid, 0.64, 0.7, 0.1)
  end },
  { "two fields", function(n)
    local grid = box(n)
    return conserved(grid, function(u, v)
      return 0.0008 * (sl.grad2(u) + sl.grad2(v)) + well(u) + v^2 / 2 + 0.1 * u * v
    end, 2), { cases.dip(grid, 0.66, 0.8, 0.11), grid:field(0.1) }
  end },
}

local sizes = { 64, 128, 256, 512 }
io.write(("%-26s"):format("products (cycles)"))
for _, n in ipairs(sizes) do io.write(("%12s"):format(n .. "^2")) end
print()
for _, search in ipairs(searches) do
  io.write(("%-26s"):format(search[1]))
  for _, n in ipairs(sizes) do
    local s = sl.saddle(search[2](n))
    io.write(("%12s"):format(s.converged and ("%d (%d)"):format(s.work.hessians, s.iterations) or s.status))
  end
  print()
end
