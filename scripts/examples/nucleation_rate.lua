-- The barrier and the rate of nucleation against mass. Towards the spinodal, at a mean of
-- 1/sqrt(3), the barrier vanishes.
local sl = require "saddlelab"

local grid = sl.grid{ n = 128, length = 1 }
local F = sl.models.ginzburg_landau{ grid = grid, kappa = 0.04, metric = "H-1" }
local temperature = 1e-4

local x = grid:coords()
local guess = -0.6 * sl.exp(-((x - 0.5) / 0.12)^2)
local barriers, rates = {}, {}
print("mass", "barrier", "", "prefactor", "rate")
for i = 0, 10 do
  local mass = 0.6 + 0.005 * i
  local nucleus = sl.saddle(F, guess:with_mean(mass))
  local k = sl.rate(F, grid:field(mass), nucleus, { temperature = temperature })
  print(("%.3f\t%.4e\t%.4e\t%.4e"):format(mass, k.barrier, k.prefactor, k.rate))
  barriers[#barriers + 1] = { mass, k.barrier / temperature }
  rates[#rates + 1] = { mass, k.rate }
  guess = nucleus.field
end

sl.plot.panels({
  { "lines", barriers, title = "Barrier", ylabel = "ΔF / T" },
  { "lines", rates, title = "Nucleation rate", ylabel = "events per unit time", logy = true },
}, "nucleation_rate.png", { xlabel = "mean of φ" })
