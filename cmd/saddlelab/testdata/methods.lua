-- Runs the method named by the first argument, and prints all that it returns to the last bit.
-- With a second argument, a callback follows the steps and does what callbacks do.
local sl = require "saddlelab"
local name, observed = ...

local function dump(value)
  if type(value) == "table" then
    for key, item in pairs(value) do
      io.write(key, "={")
      dump(item)
      io.write("}\n")
    end
  elseif type(value) == "userdata" then
    dump(value:at(3) + value:norm())
  else
    io.write(type(value) == "number" and ("%.17g"):format(value) or tostring(value))
  end
end

local grid = sl.grid{ n = 64, length = 1 }
local F = sl.models.ginzburg_landau{ grid = grid, kappa = 0.04, metric = "projected" }
local start = (-0.6 * sl.exp(-((grid:coords() - 0.5) / 0.12)^2)):with_mean(0.6)
local hills = sl.models.mueller_brown()

local kept = {}
local function options(given)
  given.on_step = observed and function(step)
    print(step.iteration, step.energy, step.time, step.value, math.random())
    io.open("log.txt", "a"):write(step.iteration, "\n"):close()
    if step.iteration % 2 == 0 then kept[#kept + 1] = step end
    if step.iteration % 5 == 0 and step.field then dump(step.field) end
    if step.iteration == 2 then
      dump(sl.minimize(hills, { 0.3, 0.2 }, { on_step = function(inner) dump(inner.point) end }))
    end
    return step.iteration < 40
  end
  return given
end

local methods = {
  minimize = function() return sl.minimize(F, 2 * start - 0.6, options{}) end,
  saddle = function() return sl.saddle(F, start, options{}) end,
  imf = function() return sl.imf(F, start, options{}) end,
  splitting = function()
    return sl.imf(F, start, options{ inner = "convex-splitting", dt = 0.1, inner_steps = 50, max_iterations = 12 })
  end,
  gad = function() return sl.gad(F, start, options{ max_iterations = 45 }) end,
  flow = function() return sl.flow(F, start, options{ time = 2, every = 0.25 }) end,
  noisy = function() return sl.flow(F, start, options{ time = 1, dt = 0.02, temperature = 1e-4 }) end,
  descend = function() return { sl.descend(F, sl.saddle(F, start), options{}) } end,
  rate = function() return sl.rate(F, sl.minimize(F, grid:field(0.6)), sl.saddle(F, start), { temperature = 0.01 }) end,
  path = function() return sl.path(hills, { -0.56, 1.44 }, { 0.62, 0.03 }, options{ images = 12 }) end,
  follow = function() return sl.follow(F, sl.saddle(F, start), options{ param = "mean", to = 0.7 }) end,
  landscape = function() return sl.landscape(hills, { -0.56, 1.44 }, options{ max_index = 1 }) end,
}

local result = methods[name]()
dump{ result, kept }
sl.save("last.npy", result.field or start)
dump(sl.classify(F, result.field or start))
