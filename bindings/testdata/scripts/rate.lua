local sl, check = require "saddlelab", require "check"

local line = sl.grid{ n = 100, length = 1, scheme = "fd2" }
local F = sl.models.ginzburg_landau{ grid = line, kappa = 0.04, metric = "projected" }
local uniform, nucleus = line:field(0.6), sl.saddle(F, check.dip(line, 0.6, 0.6, 0.12))
local cold = { temperature = 1e-5 }

for metric, want in pairs{ projected = 0.21570154, ["H-1"] = 14.5624194 } do
  local k = sl.rate(F:with{ metric = metric }, uniform, nucleus, { temperature = 1e-4 })
  check.near("prefactor in " .. metric, k.prefactor, want, want * 1e-6)
  check.near("rate", k.rate, want * math.exp(-4.482019034), want * 1e-7)
  check.equal("translations", k.zero_modes, 1)
  assert(k.note:find("barrier"), "a low barrier is noted")
end
check.equal("no note", sl.rate(F, uniform, nucleus, cold).note, nil)
local frozen = sl.rate(F, uniform, nucleus, { temperature = 1e-9 })
assert(frozen.rate == 0 and tostring(frozen):find("rate exp(-44", 1, true), tostring(frozen))

-- Both states of the way back have an orbit, so the prefactor does not depend on the temperature.
local droplet = sl.minimize(F, check.dip(line, 0.6, 1.8, 0.12))
check.near("way back", sl.rate(F, droplet, nucleus, cold).prefactor,
  sl.rate(F, droplet, nucleus, { temperature = 1e-3 }).prefactor, 1e-5)

-- Closed forms: Kramers' in a plane, and that of Maier and Stein for a field.
local well = sl.potential{ dim = 2, value = function(p) return (p[1]^2 - 1)^2 / 4 + (1 + 3 * p[1]^2) * p[2]^2 / 2 end }
check.near("potential", sl.rate(well, { 1, 0 }, { 0, 0 }, cold).prefactor, math.sqrt(8) / (2 * math.pi), 1e-12)
local short = sl.grid{ n = 8192, length = 2, bc = "neumann" }
local long = sl.rate(sl.models.ginzburg_landau{ grid = short, kappa = 1 }, short:field(-1), short:field(0), cold)
check.equal("method", long.method, "stochastic")
check.near("field", long.prefactor, math.sqrt(math.sinh(2 * math.sqrt(2)) / math.sin(2)) / (2^0.75 * math.pi), 1e-4)

-- In SI units only the unit of time changes.
local length, height = 1e-8, 1e7
local small = sl.grid{ n = 100, length = length, scheme = "fd2" }
local SI = sl.energy{ grid = small, metric = "projected",
  density = function(u) return height * ((0.04 * length)^2 / 2 * sl.grad2(u) + (u^2 - 1)^2 / 4) end }
for _, method in ipairs{ "dense", "stochastic" } do
  local k = sl.rate(SI, small:field(0.6), small:field(nucleus.field:totable()),
    { temperature = 1e-4 * height * length, method = method })
  check.near(method .. " in SI", k.prefactor / height, 0.21570154, 1e-4)
end

-- In 2D the note predicts what a finer grid does. The coarser one pins the nucleus slightly.
local rates = {}
for i, n in ipairs{ 24, 48 } do
  local square = sl.grid{ n = { n, n }, length = 1 }
  local G = sl.models.ginzburg_landau{ grid = square, kappa = 0.03, metric = "projected" }
  rates[i] = sl.rate(G, square:field(0.65), sl.saddle(G, check.dip(square, 0.65, 1, 0.1)), cold)
  check.equal("translations in 2D", rates[i].zero_modes, 2)
end
check.near("cut-off", tonumber(rates[2].note:match "cut%-off.*about (%S+) to"),
  rates[2].log_rate - rates[1].log_rate, 0.1)

local function refused(name, word, G, a, b, options)
  check.refused(name, word, function() sl.rate(G, a, b, options or cold) end)
end
refused("a saddle of index 0", "index 0", F, uniform, droplet)
refused("states swapped", "the minimum has index 1", F, nucleus, uniform)
refused("other parameters", "not stationary", F:with{ params = { kappa = 0.041 } }, uniform, nucleus)
refused("other masses", "mass", F, line:field(0.61), nucleus)
refused("other grids", "grid", F, short:field(0.6), nucleus)
refused("no heat", "temperature", F, uniform, nucleus, { temperature = 0 })
refused("no temperature", "temperature", F, uniform, nucleus, {})
refused("one sample", "samples", F, uniform, nucleus, { temperature = 1, samples = 1 })
local ring = sl.potential{ dim = 2, value = function(p)
  local r2 = p[1]^2 + p[2]^2
  return r2 * (r2 - 1)^2
end }
refused("a ring of saddles", "not a translation", ring, { 0, 0 }, { math.sqrt(1 / 3), 0 })

local loose = sl.saddle(F, check.dip(line, 0.6, 0.6, 0.12), { tol = 1e-4 })
assert(loose.converged and loose.residual > 1e-7)
check.near("from a loose saddle", sl.rate(F, uniform, loose, cold).log_rate,
  sl.rate(F, uniform, nucleus, cold).log_rate, 1e-7)
