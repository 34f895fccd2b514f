local sl, check = require "saddlelab", require "check"

local grid = sl.grid{ n = 64, length = 1 }
local x = grid:coords()
local F, k2 = sl.models.ginzburg_landau{ grid = grid, kappa = 0.04 }, (2 * math.pi)^2
local rough = grid:noise(0.1, 1)

-- Linear theory holds for decay and for growth, however small the wave is beside its background.
for _, mean in ipairs{ 0.6, 0.2 } do
  local stiffness, wave = 0.04^2 * k2 + 3 * mean^2 - 1, 1e-9 * sl.cos(2 * math.pi * x)
  for metric, rate in pairs{ projected = stiffness, ["H-1"] = k2 * stiffness } do
    local run = sl.flow(F:with{ metric = metric }, mean + wave, { time = 1 / math.abs(rate) })
    check.near(metric .. " amplitude", (run.field - mean):norm() / wave:norm(), math.exp(-rate / math.abs(rate)), 1e-5)
  end
end

-- du/dt = u - u^3 in closed form. A flow that is still moving has finished, but not converged.
local moving = sl.flow(F, grid:field(0.01), { time = 5 })
check.near("logistic growth", moving.field:mean(), (1 + (1e4 - 1) * math.exp(-10))^-0.5, 1e-5)
check.equal("status", moving.status, "finished")
check.equal("converged", moving.converged, false)
check.equal("time", moving.time, 5)
check.equal("history", #moving.history, moving.iterations + 1)
check.equal("its last time", moving.history[#moving.history].time, 5)

check.state("at rest", sl.flow(F, 0.3 + rough), { energy = 0, index = 0 })
check.state("a potential", sl.flow(sl.models.mueller_brown(), { 0, 0.4 }),
  { energy = -80.7678181297, index = 0, tol = 1e-9 })
assert(sl.flow(F, 0.3 + rough, { time = 1e3, tol = 1e-3 }).time < 10, "tol ends a flow early")
check.equal("on a maximum", sl.flow(F, grid:field(0), { time = 1 }).converged, false)
sl.flow(F, grid:field(0)) --! warning: wrong_index
sl.flow(F, rough, { time = 10, max_iterations = 3 }) --! warning: max_iterations

-- SI units change only the units.
local length, height = 1e-8, 1e7
local small = sl.grid{ n = 64, length = length }
local SI = sl.energy{ grid = small, metric = "H-1",
  density = function(u) return height * ((0.04 * length)^2 / 2 * sl.grad2(u) + (u^2 - 1)^2 / 4) end }
local plain = sl.flow(F:with{ metric = "H-1" }, rough, { time = 0.1 })
local scaled = sl.flow(SI, small:field(rough:totable()), { time = 0.1 * length^2 / height })
check.near("energy in SI", scaled.energy / (height * length), plain.energy, 1e-6)
check.near("steps in SI", scaled.iterations, plain.iterations, 5)

-- Snapshots land on their times, with or without a callback, and agree with separate runs.
local run = sl.flow(F, rough, { time = 1, every = 0.3 })
check.equal("snapshots", #run.snapshots, 5)
check.near("the third", run.snapshots[3].time, 0.6, 1e-15)
check.near("its state", (run.snapshots[3].field - sl.flow(F, rough, { time = 0.6 }).field):norm(), 0, 1e-6)
local times = {}
sl.flow(F, rough, { time = 1, every = 0.3, dt = 0.1, on_step = function(step) times[#times + 1] = step.time end })
check.equal("calls", table.concat(times, " "), "0.3 0.6 0.9 1")
local stopped = sl.flow(F, rough, { time = 9, on_step = function(step) return step.iteration < 4 end })
check.equal("stopped", stopped.status .. stopped.iterations, "stopped4")

-- A step that is far too long is divided, and a deep quench stays inside the logarithms' domain.
local blend = sl.models.flory_huggins{ grid = grid, kappa = 0.1, chi = 5, metric = "H-1" }
local quench = sl.flow(blend, 0.4 + rough, { time = 2, dt = 0.5 })
check.equal("reported steps", quench.iterations, 4)
-- The two may end at different places within a cell, which changes the energy by 2e-10.
check.state("demixed", sl.flow(blend, quench), { energy = sl.minimize(blend, quench).energy, index = 0, tol = 1e-9 })

local pair = sl.energy{ grid = grid, fields = 2, metric = { "H-1", "L2" },
  density = function(u, v) return 1e-3 * (sl.grad2(u) + sl.grad2(v)) + u^2 + (v - u)^2 / 2 end }
local coupled = sl.flow(pair, { 0.5 + rough, grid:field(0) }, { time = 1 })
check.near("the conserved mean", coupled.fields[1]:mean(), 0.5, 1e-15)
check.near("the other mean", coupled.fields[2]:mean(), 0.5 * (1 - math.exp(-1)), 1e-6)

local function noisy(seed) return sl.flow(F, rough, { time = 1, temperature = 1e-4, seed = seed }).energy end
assert(noisy(1) == noisy(1) and noisy(1) ~= noisy(2) and noisy() ~= noisy(), "seeds choose the noise")

for _, density in ipairs{ function(u) return sl.grad2(u) - u^4 end, function(u) return sl.grad2(u) - u^2 end } do
  for _, temperature in ipairs{ 0, 1e-4 } do
    local unbounded = sl.energy{ grid = grid, density = density }
    local blown = sl.flow(unbounded, 1 + rough, { time = 1e3, temperature = temperature }) --! warning: diverged
    assert(blown.work.gradients < 3000 and blown.energy > -math.huge, "a divergence ends quickly, on a finite state")
  end
end
check.state("growth from a tiny seed", sl.flow(F, grid:field(1e-40), { time = 1e3 }), { energy = 0, index = 0 })
local flat = sl.potential{ dim = 1, value = function(p) return p[1]^6 / 6 - p[1]^4 / 4 end }
check.state("from a flat top", sl.flow(flat, { 1e-7 }), { energy = -1 / 12, index = 0 })
local creep = sl.flow(F, 1 + 1e-6 * sl.cos(2 * math.pi * x), { time = 1, every = 1e-3 })
check.equal("short steps are no stall", creep.status, "finished")
local kinked = sl.energy{ grid = grid, density = function(u) return 1e-3 * sl.grad2(u) + sl.abs(u) end }
sl.flow(kinked, 1 + rough, { time = 10 }) --! warning: stalled

check.refused("noise for ever", "give a time", function() sl.flow(F, rough, { temperature = 1 }) end)
check.refused("a negative time", "time", function() sl.flow(F, rough, { time = -1 }) end)
check.refused("a negative temperature", "temperature", function() sl.flow(F, rough, { time = 1, temperature = -1 }) end)
check.refused("a hopeless dt", "steps", function() sl.flow(F, rough, { time = 1, dt = 1e-300 }) end)
check.refused("too many snapshots", "memory", function() sl.flow(F, rough, { time = 1, every = 1e-9 }) end)
check.refused("two controls", "accuracy", function() sl.flow(F, rough, { time = 1, dt = 0.1, accuracy = 1e-6 }) end)
check.refused("a start outside the domain", "log", function() sl.flow(blend, rough, { time = 1 }) end)
