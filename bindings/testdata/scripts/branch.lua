local sl, check = require "saddlelab", require "check"
local GL = sl.models.ginzburg_landau

local function last(branch) return branch.points[#branch.points] end

local ring = sl.grid{ n = 128, length = 1 }
local F = GL{ grid = ring, kappa = 0.04, metric = "projected" }
local nucleus = sl.saddle(F, check.dip(ring, 0.6, 0.6, 0.12))
local branch = sl.follow(F, nucleus, { param = "mean", to = 0.8 })
check.equal("changes of index", #branch.bifurcations, 1)
local fold = branch.folds[1]
check.near("fold", fold.value, 0.709783381, 1e-8)
assert(fold.kind == "fold" and fold.index_before == 1 and fold.index_after == 0)
for i, point in ipairs(branch.points) do
  check.equal("index", point.index, i <= fold.after_point and 1 or 0)
  check.near("mean", point.field:mean(), point.value, 1e-13)
end
check.equal("edge", last(branch).value, branch.points[1].value)
check.state("droplet", last(branch), { energy = 0.0750305963781, index = 0 })

-- An edge just short of the fold is reached, and a branch can start on the fold.
branch = sl.follow(F, nucleus, { param = "mean", to = fold.value - 1e-8 })
assert(#branch.folds == 0 and last(branch).value == fold.value - 1e-8 and last(branch).index == 1)
check.equal("from the fold", last(sl.follow(F, fold, { param = "mean", to = 0.65 })).value, 0.65)

-- The nucleus fades into the uniform state where 3 m^2 = 1 - (2 pi kappa)^2, and returns translated.
branch = sl.follow(F, nucleus, { param = "mean", to = 0.5 })
check.equal("no fold", #branch.folds, 0)
check.near("spinodal", branch.bifurcations[1].value, ((1 - (0.08 * math.pi)^2) / 3)^0.5, 1e-8)

-- The state zero loses a mode at each kappa = 1 / (pi j), even if several fall in one step.
local rod = sl.grid{ n = 32, length = 1, bc = "neumann" }
branch = sl.follow(GL{ grid = rod, kappa = 2 }, rod:field(0), { param = "kappa", to = 0.05 })
check.equal("crossings", #branch.bifurcations, 6)
for j, b in ipairs(branch.bifurcations) do
  check.near("crossing", b.value, 1 / (math.pi * j), 1e-8)
  assert(b.kind == "branch_point" and b.index_before == j and b.index_after == j + 1)
end

-- Bratu's problem has its fold at 3.5138307191, which the grid meets to second order.
local function bratu(n)
  local grid = sl.grid{ n = n, length = 1, bc = "dirichlet", scheme = "fd2" }
  local B = sl.energy{ grid = grid, params = { load = 0 }, density = function(u, p)
    return sl.grad2(u) / 2 - p.load * sl.exp(u)
  end }
  local found = sl.follow(B, grid:field(0), { param = "load", to = 5, max_iterations = 70 }) --! warning: max_iterations
  return found.folds[1].value
end
check.near("bratu", (4 * bratu(128) - bratu(64)) / 3, 3.5138307191, 1e-6)

-- A grid that pins the droplet weakly adds no bifurcations.
local coarse = sl.grid{ n = 48, length = 1, scheme = "fd2" }
local C = F:with{ grid = coarse }
branch = sl.follow(C, sl.saddle(C, check.dip(coarse, 0.6, 0.6, 0.12)), { param = "mean", to = 0.8 })
assert(#branch.bifurcations == 1 and last(branch).index == 0)

-- The mean of the second of two fields.
local pair = sl.energy{ grid = rod, fields = 2, metric = { "L2", "H-1" }, density = function(u, v)
  return sl.grad2(u) + sl.grad2(v) + (u - v^2)^2
end }
branch = sl.follow(pair, { rod:field(1), rod:field(1) }, { param = "mean", to = 2, max_step = 0.01 })
check.near("the first follows", last(branch).fields[1]:mean(), 4, 1e-10)
assert(#branch.points > 100)

local root = sl.potential{ dim = 1, params = { a = 1 }, value = function(x, p)
  assert(p.a > 0.5, "too small")
  return (x[1] - p.a)^2
end }
branch = sl.follow(root, { 1 }, { param = "a", to = 0 }) --! warning: too small
check.near("as far as it goes", last(branch).value, 0.5, 1e-6)
local function short(step) return step.value < 0.62 end
branch = sl.follow(F, nucleus, { param = "mean", to = 0.8, on_step = short }) --! warning: stopped
assert(not branch.converged and last(branch).value >= 0.62 and last(branch).value < 0.63)

sl.follow(F, nucleus, { param = "mass", to = 1 }) --! error: write param = "mean"
sl.follow(F, nucleus, { param = "kapa", to = 1 }) --! error: kappa
sl.follow(F, nucleus, { param = "kappa" }) --! error: to
sl.follow(F, nucleus, { param = "kappa", to = 0.04 }) --! error: must differ
sl.follow(F, nucleus, { param = "kappa", to = 1, field = 1 }) --! error: no effect
sl.follow(F, nucleus, { param = "mean", to = 1, field = 2 }) --! error: 1 field
sl.follow(F:with{ metric = "L2" }, ring:field(1), { param = "mean", to = 0 }) --! error: conserves
sl.follow(F, check.dip(ring, 0.6, 0.6, 0.12), { param = "mean", to = 0.8 }) --! error: not stationary
sl.follow(root, { 1 }, { param = "mean", to = 0 }) --! error: no parameter "mean"

-- The interval may end on a singular point at which the state is zero.
for _, powers in ipairs{ { 4, 2 }, { 3, 1 }, { 3, 2 } } do
  local m, n = powers[1], powers[2]
  local normal_form = sl.potential{ dim = 1, params = { a = 1 }, value = function(x, p)
    return x[1]^m / m - p.a * x[1]^n / n
  end }
  branch = sl.follow(normal_form, { 1 }, { param = "a", to = 0 })
  assert(branch.converged and last(branch).value == 0 and last(branch).point[1] == 0)
end

-- An imperfect pitchfork has one fold and no branch point, however narrow its gap.
for _, bias in ipairs{ 1e-5, 1e-6, 1e-9 } do
  local biased = sl.potential{ dim = 1, params = { a = 1 }, value = function(x, p)
    return x[1]^4 / 4 - p.a * x[1]^2 / 2 - bias * x[1]
  end }
  local down = sl.follow(biased, sl.minimize(biased, { 1 }), { param = "a", to = -1 })
  local up = sl.follow(biased:with{ params = { a = -1 } }, last(down), { param = "a", to = 1 })
  check.equal("bifurcations of the favoured arm", #down.bifurcations + #up.bifurcations, 0)
  check.near("there and back", last(up).point[1], 1 + bias / 2, 1e-9)
  branch = sl.follow(biased, sl.minimize(biased, { -1 }), { param = "a", to = -1 })
  assert(#branch.bifurcations == 1 and last(branch).index == 1)
  check.near("the other arm's fold", branch.folds[1].value, 3 * (bias / 2)^(2 / 3), 1e-10)
end

-- An odd grid makes the pitchfork of a pattern of two periods imperfect, which is no property of the model.
local odd = sl.grid{ n = 53, length = 1 }
local polymer = sl.models.ohta_kawasaki{ grid = odd, kappa = 0.04, sigma = 50, metric = "H-1" }
branch = sl.follow(polymer, sl.minimize(polymer, sl.cos(4 * math.pi * odd:coords())), { param = "sigma", to = 0 })
assert(branch.converged and #branch.bifurcations == 1 and last(branch).index == 2)

-- Modes that cross in opposite senses at one point make one bifurcation.
local exchange = sl.potential{ dim = 3, params = { a = -1 }, value = function(x, p)
  return p.a * (x[1]^2 - x[2]^2 - x[3]^2) + x[1]^4 + x[2]^4 + x[3]^4
end }
branch = sl.follow(exchange, { 0, 0, 0 }, { param = "a", to = 2 })
assert(#branch.bifurcations == 1 and branch.bifurcations[1].index_before == 1 and last(branch).index == 2)

-- Waves of one and two periods lose stability at nearly the same mean. The first ends on the second.
polymer = sl.models.ohta_kawasaki{ grid = ring, kappa = 0.04, sigma = 10, metric = "H-1" }
local single = sl.minimize(polymer, sl.cos(2 * math.pi * ring:coords()) / 2)
branch = sl.follow(polymer, single, { param = "mean", to = 0.8 })
check.equal("a fold each way and the tip", #branch.bifurcations, 3)
local k2 = 16 * math.pi^2
check.near("the tip", branch.bifurcations[2].value, math.sqrt((1 - 0.04^2 * k2 - 10 / k2) / 3), 1e-5)
check.near("its mirror image", last(branch).energy, single.energy, 1e-9)
