-- The barrier to nucleation in a uniform Ginzburg-Landau mixture of a given mass.
-- Try --set mass=0.7, or --sweep mass=0.6:0.7:6. nucleation_sweep.lua plots such a sweep.
local sl = require "saddlelab"

local p = sl.params{
  mass = 0.6,   -- the mean of φ; the uniform state is metastable above 0.577
  kappa = 0.04, -- sets the width of an interface
  n = 128,      -- grid points
}

local grid = sl.grid{ n = p.n, length = 1 }
local F = sl.models.ginzburg_landau{ grid = grid, kappa = p.kappa, metric = "projected" }

local x = grid:coords()
local nucleus = sl.saddle(F, (-0.6 * sl.exp(-((x - 0.5) / 0.12)^2)):with_mean(p.mass))
assert(nucleus.converged, nucleus.advice)

local barrier = nucleus.energy - F(grid:field(p.mass))
print("barrier", barrier)
sl.plot.field(nucleus.field, "nucleation_barrier.png", { title = "Critical nucleus at mass " .. p.mass })

-- In a sweep, each key becomes a column of results.csv.
return { barrier = barrier, lowest_eigenvalue = nucleus.eigenvalues[1], centre = nucleus.field:min() }
