local sl, check = require "saddlelab", require "check"

local p = sl.params{ mass = 0.6, metric = "L2", draw = false, n = { 8, 4 } }
check.equal("number", p.mass, 0.6)
check.equal("string", p.metric, "L2")
check.equal("boolean", p.draw, false)
check.equal("list", p.n[2], 4)

sl.params{ 0.6 } --! error: has no name
sl.params{ f = print } --! error: f must be a number
sl.params{ ["a=b"] = 1 } --! error: cannot name a parameter
