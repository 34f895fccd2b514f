local sl = require "saddlelab"

---@class saddlelab.models.ohta_kawasaki.options
---@field grid saddlelab.grid # Where the field lives.
---@field metric? "L2"|"projected"|"H-1" # As for `sl.energy`.
---@field kappa? number|saddlelab.field # κ, the width of interfaces.
---@field sigma? number|saddlelab.field # σ, the strength of the repulsion.

---Diblock copolymers: Ginzburg-Landau with a long-range repulsion that limits the size of domains.
---
---    κ²/2 |∇u|² + (u² - 1)²/4 + σ/2 u w,   where -Δw = u - mean u
---
---A wave of wavenumber k on a uniform state m has the curvature κ² k² + 3m² - 1 + σ/k², which is least
---at k⁴ = σ/κ². The model is meant for a metric that conserves mass.
---@param options saddlelab.models.ohta_kawasaki.options
---@return saddlelab.energy
return function(options)
  return sl.energy{
    grid = options.grid,
    metric = options.metric or "L2",
    params = {
      kappa = options.kappa or 0.03,
      sigma = options.sigma or 2,
    },
    density = function(u, p)
      return p.kappa^2 / 2 * sl.grad2(u) + (u^2 - 1)^2 / 4 + p.sigma / 2 * u * sl.poisson(u)
    end,
  }
end
