local sl = require "saddlelab"

---@class saddlelab.models.ginzburg_landau.options
---@field grid saddlelab.grid # Where the field lives.
---@field metric? "L2"|"projected"|"H-1" # As for `sl.energy`.
---@field kappa? number|saddlelab.field # κ, the width of interfaces.

---Two phases, u = ±1, in a double well. It gives Allen-Cahn dynamics in L² and Cahn-Hilliard in H⁻¹.
---
---    κ²/2 |∇u|² + (u² - 1)²/4
---
---A flat interface is tanh(x / (√2 κ)) and costs 2√2 κ/3 per unit area. At fixed mass, a uniform state
---is metastable for 1/√3 < |u| < 1.
---@param options saddlelab.models.ginzburg_landau.options
---@return saddlelab.energy
return function(options)
  return sl.energy{
    grid = options.grid,
    metric = options.metric or "L2",
    params = {
      kappa = options.kappa or 0.04,
    },
    density = function(u, p)
      return p.kappa^2 / 2 * sl.grad2(u) + (u^2 - 1)^2 / 4
    end,
  }
end
