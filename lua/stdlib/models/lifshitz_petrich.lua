local sl = require "saddlelab"

---@class saddlelab.models.lifshitz_petrich.options
---@field grid saddlelab.grid # Where the field lives.
---@field metric? "L2"|"projected"|"H-1" # As for `sl.energy`.
---@field c? number|saddlelab.field # The penalty on other wavenumbers.
---@field epsilon? number|saddlelab.field # ε, the distance above the onset.
---@field alpha? number|saddlelab.field # α, the strength of three-wave resonances.
---@field q? number # The second wavenumber.

---Patterns with two wavenumbers, 1 and q, which can be quasicrystals.
---
---    c/2 ((Δ + 1)(Δ + q²) u)² - ε/2 u² - α/3 u³ + u⁴/4
---
---A wave of wavenumber k on u = 0 has the curvature c (1 - k²)² (q² - k²)² - ε. The default,
---q = 2 cos(π/12), allows twelvefold order, and q = 2 cos(π/5) tenfold. At zero mass in a periodic
---square of side 60π, the twelvefold pattern is a minimum with four zero modes. It lies above the
---hexagonal one at the default ε, and below it at ε = 0.
---@param options saddlelab.models.lifshitz_petrich.options
---@return saddlelab.energy
return function(options)
  return sl.energy{
    grid = options.grid,
    metric = options.metric or "L2",
    params = {
      c = options.c or 1,
      epsilon = options.epsilon or 0.05,
      alpha = options.alpha or 1,
      q = options.q or 1.9318516525781366,
    },
    density = function(u, p)
      local first = sl.lap(u) + u
      local both = sl.lap(first) + p.q^2 * first
      return p.c / 2 * both^2 - p.epsilon / 2 * u^2 - p.alpha / 3 * u^3 + u^4 / 4
    end,
  }
end
