local sl = require "saddlelab"

---@class saddlelab.models.swift_hohenberg.options
---@field grid saddlelab.grid # Where the field lives.
---@field metric? "L2"|"projected"|"H-1" # As for `sl.energy`.
---@field epsilon? number|saddlelab.field # ε, the distance above the onset.
---@field g? number|saddlelab.field # The asymmetry, which favours hexagons.
---@field q0? number # q₀, the preferred wavenumber.

---Rolls and hexagons near the onset of a pattern, as in convection.
---
---    1/2 (Δu + q₀² u)² - ε/2 u² - g/3 u³ + u⁴/4
---
---In L² its flow is ∂u/∂t = εu - (Δ + q₀²)² u + g u² - u³. For small ε and g = 0, rolls of wavenumber q₀
---have the amplitude √(4ε/3) and the mean energy density -ε²/6.
---@param options saddlelab.models.swift_hohenberg.options
---@return saddlelab.energy
return function(options)
  return sl.energy{
    grid = options.grid,
    metric = options.metric or "L2",
    params = {
      epsilon = options.epsilon or 0.2,
      g = options.g or 0,
      q0 = options.q0 or 1,
    },
    density = function(u, p)
      return (sl.lap(u) + p.q0^2 * u)^2 / 2 - p.epsilon / 2 * u^2 - p.g / 3 * u^3 + u^4 / 4
    end,
  }
end
