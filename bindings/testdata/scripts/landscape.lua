local sl, check = require "saddlelab", require "check"
local GL = sl.models.ginzburg_landau

local function indices(landscape)
  local list = {}
  for i, state in ipairs(landscape.states) do list[i] = state.index end
  return table.concat(list, " ")
end

-- Chafee-Infante: the states are elliptic functions, and the flow leads from each to all of lower index.
local rod = sl.grid{ n = 64, length = 1, bc = "neumann" }
local F = GL{ grid = rod, kappa = 0.1 }
for _, start in ipairs{ 0, 1 } do
  local landscape = sl.landscape(F, rod:field(start))
  check.landscape("rod", landscape, {
    { 0, 0 }, { 0, 0 }, { 0.094280087999, 1 }, { 0.094280087999, 1 }, { 0.186596224884, 2 }, { 0.186596224884, 2 },
    { 0.247911978880, 3 }, { 0.247911978880, 3 }, { 0.25, 4 } }, 1e-9)
  check.equal("edges", #landscape.edges, 32)
  for _, state in ipairs(landscape.states) do
    check.near("its own mode", F:hessian(state, state.modes[1]):norm(), math.abs(state.eigenvalues[1]), 1e-6)
  end
  for _, failure in ipairs(landscape.failures) do
    assert(landscape.states[failure.from] and failure.status ~= "converged" and failure.advice)
  end
end
check.equal("sign", indices(sl.landscape(F, rod:field(0), { symmetries = "sign" })), "0 1 2 3 4")
check.equal("mirror", indices(sl.landscape(F, rod:field(0), { symmetries = { "reflection" } })), "0 0 1 2 2 3 4")
check.equal("low", indices(sl.landscape(F, rod:field(1), { max_index = 1 })), "0 0 1 1")
check.equal("alone", indices(sl.landscape(F, rod:field(0.9), { max_index = 0 })), "0")

-- Translations are one state, on an odd grid too; stripes along x and along y are two.
local ring = sl.grid{ n = 63, length = 1 }
check.equal("ring", indices(sl.landscape(GL{ grid = ring, kappa = 0.07 }, ring:field(0))), "0 0 1 3 5")
local torus = sl.grid{ n = { 16, 16 }, length = 1 }
local T = GL{ grid = torus, kappa = 0.02^0.5 }
check.equal("torus", indices(sl.landscape(T, torus:field(0))), "0 0 1 1 2 5")
check.equal("turned", indices(sl.landscape(T, torus:field(0), { symmetries = { "rotation", "sign" } })), "0 1 2 5")

-- Between these walls the state zero comes with round-off, and is still one state.
local walled = sl.grid{ n = 50, length = 1, bc = "dirichlet" }
local W = GL{ grid = walled, kappa = 0.08, metric = "projected" }
check.equal("walls", indices(sl.landscape(W, walled:field(0))), "0 0 1 1 2")

-- Bratu's energy is quadratic for ever on one side, which gives no length to compare states by.
local bratu = sl.energy{ grid = walled, density = function(u) return sl.grad2(u) / 2 - sl.exp(u) end }
check.equal("bratu", indices(sl.landscape(bratu, sl.minimize(bratu, walled:field(0)))), "0 1")

local MB = sl.models.mueller_brown()
for _, start in ipairs(sl.landscape(MB, { 0.15, 0.25 }).states) do
  local landscape = sl.landscape(MB, start, { max_index = 1 })
  check.equal("mueller-brown", indices(landscape), "0 0 0 1 1")
  local edges = {}
  for i, edge in ipairs(landscape.edges) do edges[i] = edge.from .. ">" .. edge.to end
  check.equal("its edges", table.concat(edges, " "), "5>3 5>1 4>3 4>2")
end

-- Each ring of states is one state, but two rings of equal energy are two.
local hats = sl.potential{ dim = 3, value = function(x) return (x[1]^2 + x[2]^2 - 1)^2 + 2 * (x[3]^2 - 1)^2 end }
check.equal("rings", indices(sl.landscape(hats, { 0, 0, 0 })), "0 0 2 2 1 3")

local tilted = sl.potential{ dim = 1, value = function(x) return (x[1]^2 - 1)^2 + 1e-6 * x[1] end }
local landscape = sl.landscape(tilted, { 0 }, { symmetries = { "sign" } }) --! warning: no sign symmetry
check.equal("not merged", indices(landscape), "0 0 1")

landscape = sl.landscape(F, rod:field(0), { max_states = 4 }) --! warning: max_states
assert(#landscape.states == 4 and not landscape.converged and landscape.status == "max_states")
assert(sl.landscape(F, rod:field(0), { max_states = 9 }).converged)
landscape = sl.landscape(F, rod:field(0), { max_iterations = 5 }) --! warning: max_iterations
check.equal("searches", landscape.searches, 5)
landscape = sl.landscape(F, rod:field(0), { on_step = function() return false end }) --! warning: stopped
check.equal("summary", tostring(landscape), "stopped: 3 states, 2 edges, 0 failures")

local slope = sl.potential{ dim = 1, value = function(x) return x[1] end }
sl.landscape(slope, { 0 }) --! error: no stationary state
sl.landscape(F, rod:field(0), { symmetries = { "reflexion" } }) --! error: reflection
sl.landscape(F, rod:field(0), { max_states = 0 }) --! error: positive integer
sl.landscape(F, ring:field(0)) --! error: different grids

-- Distant droplets feel each other less than the grid, and all their places are one state.
for _, case in ipairs{ { 64, 0.04, 0.35, "0 1" }, { 96, 0.03, 0.3, "0 1 2" } } do
  local box = sl.grid{ n = case[1], length = 1 }
  local blend = sl.models.flory_huggins{ grid = box, kappa = case[2], chi = 3, metric = "projected" }
  landscape = sl.landscape(blend, box:field(case[3]), { max_index = 2 })
  table.remove(landscape.states) -- The uniform start.
  check.equal("one state for each number of droplets", indices(landscape), case[4])
end
