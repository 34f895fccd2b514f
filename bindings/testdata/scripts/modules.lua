-- Every entry of the library also loads alone.
local sl = require "saddlelab"
for name, value in pairs(sl) do
  assert(require("saddlelab." .. name) == value, name)
end
