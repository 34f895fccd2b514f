local sl = require "saddlelab"

---@class saddlelab.models.landau_brazovskii.options
---@field grid saddlelab.grid # Where the field lives.
---@field metric? "L2"|"projected"|"H-1" # As for `sl.energy`.
---@field xi? number|saddlelab.field # ξ, the correlation length.
---@field tau? number|saddlelab.field # τ, the reduced temperature. Order sets in below 0.
---@field gamma? number|saddlelab.field # γ, the asymmetry, which favours spots over stripes.

---Ordered phases of wavenumber 1, as in weakly segregated diblock copolymers.
---
---    ξ²/2 (Δu + u)² + τ/2 u² - γ/6 u³ + u⁴/24
---
---A wave of wavenumber k on u = 0 has the curvature ξ² (1 - k²)² + τ. With the defaults and zero mass,
---stripes and hexagonal spots are both minima.
---@param options saddlelab.models.landau_brazovskii.options
---@return saddlelab.energy
return function(options)
  return sl.energy{
    grid = options.grid,
    metric = options.metric or "L2",
    params = {
      xi = options.xi or 1,
      tau = options.tau or -0.15,
      gamma = options.gamma or 0.25,
    },
    density = function(u, p)
      return p.xi^2 / 2 * (sl.lap(u) + u)^2 + p.tau / 2 * u^2 - p.gamma / 6 * u^3 + u^4 / 24
    end,
  }
end
