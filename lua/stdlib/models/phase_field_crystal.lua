local sl = require "saddlelab"

---@class saddlelab.models.phase_field_crystal.options
---@field grid saddlelab.grid # Where the field lives.
---@field metric? "L2"|"projected"|"H-1" # As for `sl.energy`.
---@field epsilon? number|saddlelab.field # ε, the undercooling.

---Freezing on the atomic scale: u is the density of atoms, and its mean selects the phase.
---
---    1/2 (Δu + u)² - ε/2 u² + u⁴/4
---
---Its own dynamics is `metric = "H-1"`, and `"projected"` has the same stationary states. The liquid of
---mean m is stable against small waves while 3m² > ε.
---@param options saddlelab.models.phase_field_crystal.options
---@return saddlelab.energy
return function(options)
  return sl.energy{
    grid = options.grid,
    metric = options.metric or "L2",
    params = {
      epsilon = options.epsilon or 0.25,
    },
    density = function(u, p)
      return (sl.lap(u) + u)^2 / 2 - p.epsilon / 2 * u^2 + u^4 / 4
    end,
  }
end
