local sl = require "saddlelab"

local terms = {
  { A = -200, a = -1, b = 0, c = -10, x = 1, y = 0 },
  { A = -100, a = -1, b = 0, c = -10, x = 0, y = 0.5 },
  { A = -170, a = -6.5, b = 11, c = -6.5, x = -0.5, y = 1.5 },
  { A = 15, a = 0.7, b = 0.6, c = 0.7, x = -1, y = 1 },
}

---The standard test surface for reaction paths: a potential on the plane.
---
---    Σᵢ Aᵢ exp(aᵢ (x - xᵢ)² + bᵢ (x - xᵢ)(y - yᵢ) + cᵢ (y - yᵢ)²),   i = 1 to 4
---
---Its minima are near (-0.558, 1.442), (0.623, 0.028) and (-0.050, 0.467), and its saddles near
---(0.212, 0.293) and (-0.822, 0.624).
---@return saddlelab.energy
return function()
  return sl.potential{
    dim = 2,
    value = function(point)
      local sum = 0
      for _, term in ipairs(terms) do
        local dx, dy = point[1] - term.x, point[2] - term.y
        sum = sum + term.A * sl.exp(term.a * dx^2 + term.b * dx * dy + term.c * dy^2)
      end
      return sum
    end,
  }
end
