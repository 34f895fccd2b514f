-- Grids: their points, their options, and the fields that they make.
local sl, check = require "saddlelab", require "check"

local grid = sl.grid{ n = { 4, 3 }, length = { 2, 6 }, origin = -1, bc = { "periodic", "neumann" } }
check.equal("n", table.concat(grid.n, " "), "4 3")
check.equal("length", table.concat(grid.length, " "), "2 6")
check.equal("spacing", table.concat(grid.spacing, " "), "0.5 2")
check.equal("volume", grid.volume, 12)
check.equal("summary", tostring(grid), "grid of 4 x 3 points on [-1, 1] x [-1, 5], periodic x neumann, spectral")
local x, y = grid:coords()
check.equal("periodic points start on the edge", x:at(2, 1), -0.5)
check.equal("points between walls are centred", y:at(1, 3), 4)

local walls = sl.grid{ n = { 4, 4 }, length = 1, bc = { "dirichlet", low = 1, high = 2 }, scheme = "fd2" }
check.equal("wall values apply to every axis", walls.bc[2].high, 2)
for _, g in ipairs{ grid, walls } do
  assert(g == sl.grid{ n = g.n, length = g.length, origin = g.origin, bc = g.bc, scheme = g.scheme })
end
assert(grid ~= walls and x.grid == grid)

local u = x + 10 * y
check.equal("from a function", (grid:field(function(a, b) return a + 10 * b end) - u):norm(), 0)
check.equal("from lists", (grid:field(u:totable()) - u):norm(), 0)
check.equal("lists are [x][y]", u:totable()[2][3], 39.5)
check.equal("from a number", grid:field(3):integral(), 36)

local noise = grid:noise(0.1, 7)
check.near("noise has zero mean", noise:mean(), 0, 1e-16)
assert(noise:norm() > 0 and sl.abs(noise):max() <= 0.1)
check.equal("a seed repeats", (grid:noise(0.1, 7) - noise):norm(), 0)
assert((grid:noise(0.1, 8) - noise):norm() > 0)
assert((grid:noise(0.1) - grid:noise(0.1)):norm() > 0)

sl.grid{ n = 3.7, length = 1 } --! error: n must be a positive integer, or a list of such, got 3.7
sl.grid{ n = 0.3 / 0.1, length = 1 } --! error: got 2.9999999999999996
sl.grid{ n = { 4, 0 }, length = 1 } --! error: n: entry 2 must be a positive integer, got 0
sl.grid{ n = "8", length = 1 } --! error: got the string "8"
sl.grid{ n = {}, length = 1 } --! error: 1 to 3 sizes
sl.grid{ n = { 2, 2, 2, 2 }, length = 1 } --! error: 1 to 3 sizes
sl.grid{ n = 8 } --! error: length is missing
sl.grid{ n = 8, length = -1 } --! error: length must be a positive number
sl.grid{ n = 8, length = 1 / 0 } --! error: got inf
sl.grid{ n = 8, length = { 1, 2 } } --! error: length has 2 entries but n has 1
sl.grid{ n = 8, lenght = 1 } --! error: did you mean "length"?
sl.grid{ 8, 1 } --! error: write options as name = value
sl.grid(8, 1) --! error: options go in a table
sl.grid{ n = 8, length = 1, bc = "perodic" } --! error: did you mean "periodic"?
sl.grid{ n = { 8, 8 }, length = 1, bc = { "periodic", "neuman" } } --! error: did you mean "neumann"?
sl.grid{ n = 8, length = 1, bc = { "dirichlet", lo = 1 } } --! error: unexpected key lo
sl.grid{ n = 8, length = 1, bc = { "dirichlet", low = "a" } } --! error: low must be a finite number
sl.grid{ n = 8, length = 1, bc = { "neumann", low = 1 } } --! error: wall values need
sl.grid{ n = { 1e5, 1e5, 1e5 }, length = 1 } --! error: memory
grid.coords() --! error: with a colon, not a dot: grid:coords()
grid.field(1) --! error: with a colon
sl:grid{ n = 8, length = 1 } --! error: with a dot, not a colon
print(grid.lenght) --! error: did you mean "length"?
grid.n = 5 --! error: cannot be changed
grid:field(function() end) --! error: must return a number
grid:field(function() error("mine") end) --! error: mine
grid:field{ 1, 2, 3 } --! error: values must be a list of 4, got a list of 3
grid:field{ { 1, 2, 3 }, { 1, 2, "x" }, {}, {} } --! error: values[2][3] must be a number
grid:noise(1, 0.5) --! error: seed must be an integer
