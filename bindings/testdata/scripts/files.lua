local sl, check = require "saddlelab", require "check"

local function write(name, text)
  local file = assert(io.open(name, "wb"))
  file:write(text)
  file:close()
end

local grid = sl.grid{ n = { 3, 2 }, length = { 3, 1 } }
local x, y = grid:coords()
local u = x + 10 * y + 1 / 3
for _, name in ipairs{ "u.npy", "u.npz", "u.csv", "u.tsv", "u.txt", "U.DAT" } do
  sl.save(name, u)
  check.equal(name, (sl.load(name, grid) - u):norm(), 0)
end
check.equal("own grid", sl.load("u.npz"):at(2, 1), 1 + 1 / 3)

sl.save("all.npz", { pair = { u, x }, point = { 1, 2 }, note = "φ", done = false, none = {}, grid = { n = 5 } })
local all = sl.load("all.npz")
check.equal("second field", (all.pair[2] - x):norm(), 0)
check.equal("point", all.point[2], 2)
check.equal("text", all.note, "φ")
check.equal("boolean", all.done, false)
check.equal("empty list", #all.none, 0)
check.equal("a key like the grid's", all.grid.n, 5)

local line = sl.grid{ n = 2, length = 2 }
write("two.csv", "x,u,v\n0,1,2\n1,3,4\n")
check.equal("named column", sl.load("two.csv", line, { name = "v" }):at(2), 4)
write("commas.csv", "7,5\n8,25\n")
check.equal("decimal commas", sl.load("commas.csv", line, { decimal = "," }):at(2), 8.25)

local loop = {}
loop.self = loop
sl.load("commas.csv", line) --! error: decimal
sl.load("absent.npy", grid) --! error: absent.npy
sl.load("u.npy") --! error: does not hold a grid
sl.load("u.npy", sl.grid{ n = { 2, 3 }, length = 1 }) --! error: transposing
sl.load("u.npz", sl.grid{ n = { 3, 2 }, length = 1 }) --! error: its own grid
sl.load("u.vti") --! error: only written
sl.save("u.mat", u) --! error: .npz
sl.save("no/u.npy", u) --! error: does not exist
sl.save("u.npy", { u, u }) --! error: one field
sl.save("u.npz", { u, line:field(1) }) --! error: different grids
sl.save("u.npz", { a = { print } }) --! error: thing.a[1] is a function
sl.save("u.npz", { 1, a = 2 }) --! error: either a list
sl.save("u.npz", loop) --! error: contain itself
check.equal("failed saves leave the file", (sl.load("u.npz") - u):norm(), 0)

-- Numbers without a grid.
local function saved(name, thing)
  sl.save(name, thing)
  local file = assert(io.open(name, "rb"))
  local text = file:read("*a")
  file:close()
  return text
end
check.equal("a list", saved("list.csv", { 0.1, -2 }), "0.1\n-2\n")
check.equal("rows", saved("rows.txt", { { 1, 2, 3 }, { 4, 5, 6 } }), "1 2 3\n4 5 6\n")
check.equal("a point", saved("point.txt", { point = { 1.5, 2 }, energy = 3 }), "1.5\n2\n")
check.equal("records", saved("records.dat", { { ["a b"] = 1, field = u, c = 2, d = 0 }, { c = 4, ["a b"] = 3 } }),
  "# a_b c\n1 2\n3 4\n")
sl.save("rows.npy", { { 1, 2, 3 }, { 4, 5, 6 } })
check.equal("rows in npy", sl.load("rows.npy", sl.grid{ n = { 2, 3 }, length = 1 }):at(2, 1), 4)
sl.save("ragged.csv", { { 1, 2 }, { 3 } }) --! error: equal rows
sl.save("records.npy", { { a = 1 } }) --! error: use .npz
sl.save("words.csv", { { a = "one" } }) --! error: use .npz
