local sl = require "saddlelab"

---@class saddlelab.models.flory_huggins.options
---@field grid saddlelab.grid # Where the field lives.
---@field metric? "L2"|"projected"|"H-1" # As for `sl.energy`.
---@field kappa? number|saddlelab.field # κ, which sets the width of interfaces.
---@field chi? number|saddlelab.field # χ, the interaction parameter.

---A symmetric binary mixture, whose volume fraction u lies strictly between 0 and 1.
---
---    κ²/2 |∇u|² + u log u + (1 - u) log(1 - u) + χ u (1 - u)
---
---It separates for χ > 2, into phases with log(u / (1 - u)) = χ (2u - 1). The spinodal is at
---2χ u (1 - u) = 1.
---@param options saddlelab.models.flory_huggins.options
---@return saddlelab.energy
return function(options)
  return sl.energy{
    grid = options.grid,
    metric = options.metric or "L2",
    params = {
      kappa = options.kappa or 0.06,
      chi = options.chi or 3,
    },
    density = function(u, p)
      local mixing = u * sl.log(u) + (1 - u) * sl.log(1 - u)
      return p.kappa^2 / 2 * sl.grad2(u) + mixing + p.chi * u * (1 - u)
    end,
  }
end
