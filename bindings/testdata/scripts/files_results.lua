-- A saved result comes back whole, and is a valid start.
local sl, check = require "saddlelab", require "check"

local function same(path, got, want)
  check.equal(path .. " type", type(got), type(want))
  if type(want) == "table" then
    for key, value in pairs(want) do same(path .. "." .. key, got[key], value) end
    for key in pairs(got) do assert(want[key] ~= nil, path .. " gained " .. key) end
  elseif type(want) == "userdata" then
    check.equal(path, (got - want):norm(), 0)
    check.equal(path .. " at the walls", (sl.lap(got) - sl.lap(want)):norm(), 0)
  else
    check.equal(path, got, want)
  end
end

local function survives(name, F, start)
  local result = sl.minimize(F, start)
  sl.save("result.npz", result)
  local loaded = sl.load("result.npz")
  same(name, loaded, result)
  check.equal(name .. " summary", tostring(loaded), tostring(result))
  check.state(name, sl.minimize(F, loaded), { energy = result.energy, index = 0 })
  return result
end

local grid = sl.grid{ n = 16, length = 1, bc = { "dirichlet", low = -1, high = 1 } }
local x = grid:coords()
local wall = survives("walls", sl.models.ginzburg_landau{ grid = grid, kappa = 0.2 }, 2 * x - 1)
sl.save("wall.csv", wall)
same("a result as one field", sl.load("wall.csv", grid), wall.field)

survives("coupled", sl.energy{ grid = grid, fields = 2,
  density = function(u, v) return sl.grad2(u) + sl.grad2(v) + u^2 + v^4 + u * v end }, { x, x })
survives("point", sl.potential{ dim = 2, value = function(q) return (q[1] - 1)^2 + 2 * q[2]^2 end }, { 0, 1 })
