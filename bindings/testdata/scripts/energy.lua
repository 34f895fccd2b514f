-- Energies and potentials: values, variations, variants, and mistakes in a density.
local sl, check = require "saddlelab", require "check"

local grid = sl.grid{ n = 16, length = 2 * math.pi }
local x = grid:coords()
local u, v = 0.5 + sl.cos(x), sl.sin(2 * x)
local function same(name, got, want) check.near(name, (got - want):norm(), 0, 1e-11) end
local function energy(density, fields)
  return sl.energy{ grid = grid, density = density, fields = fields, params = { kappa = 2 } }
end

local params = { kappa = 2, h = v, powers = { 2, 4 }, weight = function(n) return 1 / n end, off = false }
local F = sl.energy{ grid = grid, params = params, density = function(w, p)
  local density = p.kappa / 2 * sl.grad2(w) - p.h * w
  for _, n in ipairs(p.powers) do density = density + p.weight(n) * w^n end
  if p.off or p.kappa == 0 then return w end
  return density
end }
check.near("value", F(u), (sl.grad2(u) - v * u + u^2 / 2 + u^4 / 4):integral(), 1e-12)
same("gradient", F:gradient(u), -2 * sl.lap(u) - v + u + u^3)
same("hessian", F:hessian(u, v), -2 * sl.lap(v) + (1 + 3 * u^2) * v)
same("the gradient is not projected", F:with{ metric = "H-1" }:gradient(u), F:gradient(u))

params.kappa, params.powers[2], F.params.kappa = 7, 6, 7
check.near("params are copied", F:with{ grid = grid }(u), F(u), 0)
check.near("params are merged", F:with{ params = { kappa = 4 } }(u) - F(u), sl.grad2(u):integral(), 1e-12)
assert(F.params.kappa == 2 and F.metric == "L2" and F.fields == 1 and F.grid == grid and F.dim == nil)
assert(F:with{ metric = "projected" }.metric == "projected")
check.equal("summary", tostring(energy(function(w) return w^2 end)),
  "energy of 1 field in the metric L2, on 16 points on [0, 6.28319], periodic, spectral; kappa = 2")

check.near("a library function as the density", energy(sl.cos)(u), sl.cos(u):integral(), 1e-13)

local scale = 1
local captured = energy(function(w) return scale * w^2 end)
scale = 2
check.equal("another metric is the same energy", captured:with{ metric = "H-1" }(u), captured(u))

local pair = sl.energy{ grid = grid, fields = 2, metric = { "projected", "L2" },
  density = function(a, b) return a^2 * b + a:mean()^2 end }
check.near("coupled value", pair{ u, v }, (u^2 * v + 0.25):integral(), 1e-12)
same("coupled gradient", pair:gradient{ u, v }[2], u^2)
same("coupled hessian", pair:hessian({ u, v }, { v, u })[2], 2 * u * v)
assert(pair.metric[1] == "projected" and pair.metric[2] == "L2")

local V = sl.potential{ dim = 2, params = { a = 3 }, value = function(q, p) return p.a * q[1]^2 * q[#q] end }
check.equal("potential", V{ 2, 5 }, 60)
check.equal("its gradient", table.concat(V:gradient{ 2, 5 }, " "), "60 12")
check.equal("its hessian", table.concat(V:hessian({ 2, 5 }, { 1, 0 }), " "), "30 12")
check.equal("its variant", V:with{ params = { a = 1 } }{ 2, 5 }, 20)
check.equal("its summary", tostring(V), "potential of 2 coordinates; a = 3")

-- Testing whether a value is there is not a branch on the unknown.
check.near("or as a default", energy(function(w)
  local function scaled(a, by) return a * (by or 1) end
  local total
  for _, term in ipairs{ scaled(w, w), scaled(w^4) } do total = total and total + term or term end
  return coroutine.wrap(function() return total end)()
end)(u), (u^2 + u^4):integral(), 1e-12)

energy(function(w) return math.sin(w) end) --! error: write sl.sin
energy(function(w) if w > 0 then return w end return 0 end) --! error: sl.where
energy(function(w) if w^2 <= w then return w end return 0 end) --! error: sl.where
energy(function(w) if w == 0 then return 0 end return w^2 end) --! error: sl.where
energy(function(w) if 1 ~= w^2 then return 0 end return w^2 end) --! error: sl.where
energy(function(w) if w then return w^2 end return 0 end) --! error: sl.where
energy(function(w) if sl.gt(w, 0) then return w^2 end return 0 end) --! error: sl.where
energy(function(w) return sl.gt(w, 0) and w^2 or 0 end) --! error: sl.where
energy(function(w) return sl.where(not sl.gt(w, 0), w, 0) end) --! error: sl.where
energy(function(w) return sl.lt(x, 1) and w^2 or w^4 end) --! error: sl.where
energy(function(w) local function f(a) return a == 1 and 0 or a end return f(w) end) --! error: sl.where
local function square(w, p) return (p.absent or 3) * w^2 end
assert(energy(square)(u) == energy(function(w) return 3 * w^2 end)(u), "a missing parameter is nil")
energy(function(w, p) return (p.absent or 3) * p.kapa^2 * w end) --! error: no parameter "kapa"; did you mean "kappa"?
energy(function(w, p) return sl.exp(p.kapa) * w end) --! error: did you mean "kappa"?
energy(function(w, p) return p.kapa * w end) --! error: did you mean "kappa"?
energy(function(w) return _G.kappa * w end) --! error: a name is misspelt
sl.energy{ grid = grid, density = function(w) local _ = w^2 end } --! error: return
sl.energy{ grid = grid, density = function(w) return w, w end } --! error: must return one value
sl.energy{ grid = grid, density = function(_) return "u^2" end } --! error: what density returns must be
sl.energy{ grid = grid, density = function(_) return 1 end } --! error: unknown
energy(function(w) return sl.dz(w) end) --! error: z axis
energy(function(w) return w * sl.grid{ n = 8, length = 1 }:field(1) end) --! error: grid
energy(function(a, b) return a * b end) --! error: set fields
energy(function(a, b) return a^2 + b^2 end) --! error: set fields
sl.energy{ grid = grid, density = function(a, b, p) return a * b * p.kappa end } --! error: set fields = 2
sl.energy{ grid = grid, fields = 2, density = function(a) return a^2 end } --! error: but fields = 2
energy(function(a, p) return p.kappa * a end, 2) --! error: check fields
sl.energy{ grid = grid, fields = 1e12, density = function(...) return ... end } --! error: fields
sl.energy{ grid = grid, density = u } --! error: density must be a function, got a field
sl.energy{ grid = grid, density = sl.sin, metric = { "L2", "L2" } } --! error: 2 metrics
sl.energy{ grid = grid, density = sl.sin, params = { a = 0 / 0 } } --! error: a must be a finite number
sl.energy{ grid = grid, density = sl.sin, params = { 1 } } --! error: has no name

local escaped
energy(function(w) escaped = w; return w^2 end)
print(escaped + 1) --! error: density
energy(function(w) return w * escaped end) --! error: density
F(escaped) --! error: got a symbol

F:with{ params = { kapa = 1 } } --! error: did you mean "kappa"?
F:with{ kappa = 1 } --! error: params = { name = value }
F.with{ metric = "L2" } --! error: with a colon
F(0.6) --! error: grid:field(0.6)
F{ u, v } --! error: u has 2 fields, but the energy has 1
pair(u) --! error: u has 1 field, but the energy has 2
F(sl.grid{ n = 8, length = 1 }:field(1)) --! error: resample
V{ 1 } --! error: u has 1 coordinate, but the potential has dim = 2
V(u) --! error: a point, as a list of 2 numbers
V:with{ grid = grid } --! error: a potential has no grid
sl.potential{ dim = 2, value = function(q) return q[0] * q[1] end } --! error: an index is out of range
sl.potential{ dim = 1, value = function(q) return q^2 end } --! error: x[1]
sl.potential{ dim = 1, value = function(q) return sl.lap(q[1]) end } --! error: potential
sl.potential{ dim = 1e12, value = function(q) return q[1] end } --! error: dim
energy(function(a, b) return a * b end, 2)(u, v) --! error: as in F{ u, v }
