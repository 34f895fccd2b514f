-- Fields: arithmetic, pointwise functions and operators.
local sl, check = require "saddlelab", require "check"

local grid = sl.grid{ n = { 16, 9 }, length = 2 * math.pi }
local x, y = grid:coords()
local function same(name, got, want) check.near(name, (got - want):norm(), 0, 1e-11) end

local t = x / 8 + 0.1
local t3 = t:at(3, 1)
check.near("arithmetic", (-(2 - t) * t / 3 + 2^t - 1 / t + t^t):at(3, 1),
  -(2 - t3) * t3 / 3 + 2^t3 - 1 / t3 + t3^t3, 1e-14)
for name in ("sin cos tan asin acos atan sinh cosh tanh exp log sqrt abs"):gmatch("%a+") do
  check.near(name .. " of a field", sl[name](t):at(3, 1), math[name](t3), 1e-14)
  check.near(name .. " of a number", sl[name](t3), math[name](t3), 1e-14)
end
check.equal("min of many", sl.min(x, 2, y, 1):max(), 1)
check.equal("max of numbers", sl.max(1, 3, 2), 3)
check.equal("where", sl.where(sl.lt(x, 3), 1, 5):mean(), 3)
check.near("with_mean", t:with_mean(4):mean(), 4, 1e-14)

local u = sl.sin(2 * x) * sl.cos(y)
local ux, uy = 2 * sl.cos(2 * x) * sl.cos(y), -sl.sin(2 * x) * sl.sin(y)
same("dx", sl.dx(u), ux)
same("dy", sl.dy(u), uy)
same("lap", sl.lap(u), -5 * u)
same("grad2", sl.grad2(u), ux^2 + uy^2)
same("poisson", sl.poisson(u + 1), u / 5)
same("multiplier", sl.multiplier(u, function(k2) return 1 / (1 + k2) end), u / 6)
same("projection", sl.projection.mass(u + 3), u)
check.near("integral", sl.integral(u^2), math.pi^2, 1e-13)
check.near("dot", sl.dot(u, 2 * u), 2 * math.pi^2, 1e-13)
check.near("norm", u:norm(), math.pi, 1e-14)
local fine = sl.grid{ n = { 21, 12 }, length = 2 * math.pi }
same("resample", u:resample(fine), fine:field(function(a, b) return math.sin(2 * a) * math.cos(b) end))
assert(("u is " .. u):find("u is field of 16 x 9 points.*min %-1, max 1"))
assert(u:preview():find("█"))

local _
_ = x + fine:field(1) --! error: different grids
_ = sl.dot(x, fine:field(1)) --! error: different grids
_ = x + nil --! error: cannot use nil in +
_ = "2" * x --! error: cannot use the string "2" in *
_ = x < y --! error: sl.where
_ = x > 0 --! error: sl.where
_ = 1 <= x --! error: sl.where
_ = sl.where(x == 0, 1, 2) --! error: sl.eq
_ = x[1] --! error: cannot be indexed by 1
_ = #x --! error: grid.n
_ = x(1 - y) --! error: is a * missing
math.sin(x) --! error: write sl.sin
math.max(0, x) --! error: write sl.max
math.pow(x, 2) --! error: write a ^ b
math.floor(x) --! error: help("pointwise")
sl.sin() --! error: x is missing
sl.log(x, 2) --! error: too many arguments: write sl.log(x)
sl.dz(u) --! error: needs a z axis
sl.lap(2) --! error: grid:field(number)
sl.multiplier(u, function(k2) return 1 / k2 end) --! error: finite
u:at(1) --! error: one index per axis
u:at(0, 1) --! error: outside 1 to 16
u:at(1.5, 1) --! error: i must be an integer, got 1.5
getmetatable(u).__index(1, "grid") --! error: needs a field
u.mean() --! error: with a colon
u:maen() --! error: did you mean "mean"?
