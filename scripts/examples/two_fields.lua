-- An ordered precipitate in an alloy: the composition c is conserved, and the order η is not.
local sl = require "saddlelab"

local grid = sl.grid{ n = { 96, 96 }, length = 1 }
local F = sl.energy{ grid = grid, fields = 2, metric = { "H-1", "L2" }, params = { kappa = 0.02 },
  density = function(c, eta, p)
    local ordered = eta^2 * (3 - 2 * eta) -- from 0 in the matrix to 1 in the precipitate
    local bulk = (c - ordered)^2 / 2 + eta^2 * (1 - eta)^2
    return bulk + p.kappa^2 / 2 * (sl.grad2(c) + sl.grad2(eta))
  end }

local x, y = grid:coords()
local seed = sl.exp(-((x - 0.5)^2 + (y - 0.5)^2) / 0.07^2)
local supersaturation = 0.15

local nucleus = sl.saddle(F, { seed:with_mean(supersaturation), seed })
print(nucleus)
print("barrier", nucleus.energy - F{ grid:field(supersaturation), grid:field(0) })

sl.plot.panels({
  { "field", nucleus.fields[1], title = "Composition c" },
  { "field", nucleus.fields[2], title = "Order η" },
}, "two_fields.png")
