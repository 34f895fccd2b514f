-- Every entry of the library also loads alone.
local sl = require "saddlelab"
for name, value in pairs(sl) do
  assert(require("saddlelab." .. name) == value, name)
end
for _, name in ipairs{ "grid", "energy", "projection", "imf", "gad", "plot", "models" } do
  assert(sl[name], name)
end
assert(require("saddlelab.pointwise").sin == sl.sin)

-- Tables that the library fills iterate in a fixed order.
local keys = {}
for key in pairs(sl.classify(sl.potential{ dim = 1, value = function(x) return x[1]^2 end }, { 0 }).work) do
  keys[#keys + 1] = key
end
assert(table.concat(keys, " ") == "gradients hessians transforms")
