local sl, check = require "saddlelab", require "check"

local line, square = sl.grid{ n = 8, length = 1 }, sl.grid{ n = { 6, 4 }, length = 1 }
local x, u = line:coords(), square:noise(1, 1)
local cube = sl.grid{ n = { 4, 4, 4 }, length = 1 }:noise(1, 1)

local function read(name)
  local file = assert(io.open(name, "rb"))
  local bytes = file:read "*a"
  file:close()
  return bytes
end

local function svg(kind, thing, options)
  options = options or {}
  options.dpi = 20
  sl.plot[kind](thing, "p.svg", options)
  return read "p.svg"
end

-- The picture must hold each text, as a whole line.
local function shows(picture, ...)
  local texts = "|"
  for text in picture:gmatch "<text.-</text>" do texts = texts .. text:gsub("<.->", "") .. "|" end
  for _, want in ipairs{ ... } do assert(texts:find("|" .. want .. "|", 1, true), want .. " is not in " .. texts) end
end

local function count(picture, pattern) return select(2, picture:gsub(pattern, "")) end
local function same(name, a, b) assert(a == b, name .. ": the pictures differ") end

local function result(field, energy, index)
  return { field = field, fields = { field }, energy = energy, index = index,
    eigenvalues = { -2, 3 }, modes = { field, field }, zero_modes = 1,
    history = { { energy = 7, residual = 1 }, { energy = energy, residual = 1e-8 } } }
end
local s = result(u, 3, 1)

for name, start in pairs{ ["a.png"] = "\137PNG", ["b.PDF"] = "%PDF", ["c.d.svg"] = "<?xm" } do
  sl.plot.field(u, name, { dpi = 30 })
  check.equal(name, read(name):sub(1, 4), start)
end

-- Fields.
same("result", svg("field", s), svg("field", u))
same("by name", svg("field", { early = u, late = s }), svg("field", { u, u }, { labels = { "early", "late" } }))
same("component", svg("field", { fields = { 2 * u, u } }, { component = 2 }), svg("field", u))
same("size", svg("field", u, { size = { 3, 2 } }), svg("field", u, { width = 3, height = 2 }))
shows(svg("field", u, { title = "∇φ", xlabel = "a", ylabel = "b", label = "c", limits = { -40, 40 } }),
  "∇φ", "a", "b", "c", "−40")
shows(svg("field", { fields = { u, u } }, { labels = { "φ", "ψ" } }), "φ", "ψ")
shows(svg("field", x, { label = "φ", limits = { nil, 8 } }), "φ", "8")
shows(svg("field", cube, { slice = { z = { 0.26, 0.5 }, x = 1 } }), "z = 0.25", "z = 0.5", "x = 0")
check.equal("one slice, no bar", count(svg("field", cube, { slice = "y", colorbar = false }), "<image"), 1)
assert(count(svg("field", u, { contours = true }), "<path") > count(svg("field", u), "<path"))

-- Series.
local xs, ys = { 1, 2, 3 }, { 4, 1, 9 }
local plain = svg("lines", { x = xs, y = ys })
same("numbers", svg("lines", ys), plain)
same("pairs", svg("lines", { { 1, 4 }, { 2, 1 }, { 3, 9 } }), plain)
same("list of one", svg("lines", { { x = xs, y = ys } }), plain)
same("x and y in order", svg("lines", { xs, ys, label = "a" }), svg("lines", { a = ys }))
same("numbers with a label", svg("lines", { 4, 1, 9, label = "a" }), svg("lines", ys, { labels = "a" }))
same("gaps", svg("lines", { 1, nil, 3, false, 5 }), svg("lines", { 1, 0 / 0, 3, 1 / 0, 5 }))
same("field", svg("lines", { field = x, label = "a" }), svg("lines", { { result(x, 1, 0), label = "a" } }))
shows(svg("lines", { x, 2 * x }, { labels = { 0.04, "b" } }), "0.04", "b")
shows(svg("lines", { x = x + 100, y = x }), "100.4")
check.equal("no legend", count(svg("lines", { hidden = x }, { legend = false }), "hidden"), 0)
check.equal("style", count(svg("lines", { { x, style = "dotted", color = "#123", line_width = 2 } }),
  'stroke="#112233" stroke%-width="2" stroke%-dasharray="2 3"'), 1)

-- Histories.
same("history", svg("convergence", s.history), svg("convergence", s))
same("residuals", svg("convergence", { 1, 1e-8 }), svg("convergence", { s }))
shows(svg("convergence", { IMF = s, GAD = s }), "IMF", "GAD", "cycle", "residual", "10−8")
shows(svg("convergence", s, { y = "energy" }), "energy", "7")
shows(svg("convergence", { field = u, time = 5, history = { { time = 0, energy = 2 }, { time = 50, energy = 1 } } }),
  "time", "energy", "50")
shows(svg("convergence", { field = u, history = {} }), "no finite values")

-- Transitions.
local path = { images = { u, 2 * u, 4 * u }, energies = { 1, 2.9, 2 }, arclength = { 0, 10, 30 },
  saddles = { result(2.2 * u, 3, 1) } }
local landscape = { states = { result(u, 1, 0), s }, edges = { { from = 2, to = 1 } } }
local branch = { param = "mean", points = { result(u, 1, 0), result(u + 50, 3, 1) }, folds = {} }
branch.points[1].value, branch.points[2].value = 0, 1
shows(svg("spectrum", s), "λ1", "−2", "1 zero mode")
shows(svg("path", path), "30", "ΔF = 2")
shows(svg("path", { images = path.images, energies = path.energies, converged = false }), "not converged")
shows(svg("path", { images = { { 0, 0 }, { 1, 2 } }, energies = { 0, 1 } }), "x1", "x2")
check.equal("no thumbnails", count(svg("path", path, { thumbnails = false }), "<image"), 0)
shows(svg("landscape", landscape), "index 0", "index 1", "1: 1", "2: 3")
shows(svg("branch", branch, { y = "mean" }), "mean", "mean of u", "50")
shows(svg("branch", { branch }, { y = function(point) return 100 * point.energy end }), "300")

-- What the methods return.
local surface = sl.models.mueller_brown()
local low, high = sl.minimize(surface, { -0.5, 1.4 }), sl.minimize(surface, { 0.6, 0 })
shows(svg("path", sl.path(surface, low, high)), "saddle", "−140")
shows(svg("landscape", sl.landscape(surface, low)), "1: −146.7", "(−0.558, 1.44)", "5: −40.66")
local tilted = sl.potential{ dim = 1, params = { h = -1 },
  value = function(q, p) return q[1]^4 / 4 - q[1]^2 / 2 - p.h * q[1] end }
local curve = svg("branch", sl.follow(tilted, sl.minimize(tilted, { -1 }), { param = "h", to = 1 }))
shows(curve, "h", "index 0", "index 1", "fold")
check.equal("a fold is marked once", count(curve, "bifurcation"), 0)

-- Panels.
local figure = svg("panels", { s, { "convergence", s, title = "IMF" } })
shows(figure, "(a)", "(b)", "IMF", "residual")
same("by key", svg("panels", { { field = u }, { convergence = s, title = "IMF" } }), figure)
same("as a call", svg("panels", { { u }, { "convergence", s, { title = "IMF" } } }), figure)
same("titles", svg("panels", { u, { s, kind = "convergence" } }, { titles = { "", "IMF" } }), figure)
shows(svg("panels", { path, landscape, branch, { x = xs, y = ys }, ys }), "arclength", "index 1", "mean", "(e)")
check.equal("one bar",
  count(svg("panels", { u, u }, { colormap = "magma", limits = { 0, 1 }, label = "φ" }), "<image"), 3)

-- Mistakes leave an earlier file as it was.
local before = svg("field", u)
sl.plot.field(u) --! error: a file name such as
sl.plot.field("p.svg", u) --! error: the file name second
sl.plot.field(u, "p.jpg") --! error: .png, .svg or .pdf
sl.plot.field(u, "missing/p.svg") --! error: missing
sl.plot.field(square, "p.svg") --! error: got a grid
sl.plot.field({ u, "v" }, "p.svg") --! error: entry 2
sl.plot.field({ point = { 1, 2 } }, "p.svg") --! error: sl.plot.lines
sl.plot.field(u, "p.svg", { vmin = 0 }) --! error: help(sl.plot.field) lists
sl.plot.field(u, "p.svg", { colourmap = "gray" }) --! error: colormap
sl.plot.field(u, "p.svg", { colormap = "virdis" }) --! error: viridis
sl.plot.field(u, "p.svg", { size = { 800, 600 } }) --! error: not pixels
sl.plot.field(u, "p.svg", { limits = { 1, -1 } }) --! error: lower one first
sl.plot.field(u, "p.svg", { labels = { "a", "b" } }) --! error: 2 labels
sl.plot.field(cube, "p.svg", { slice = { z = 3 } }) --! error: from 0 to 1
sl.plot.lines({ x, u }, "p.svg") --! error: series 2: a 2D field
sl.plot.lines({ x = xs, y = { 1 } }, "p.svg") --! error: x has 3 values and y has 1
sl.plot.lines({ x = xs }, "p.svg") --! error: one set of values
sl.plot.lines({ { x, lable = "a" } }, "p.svg") --! error: label
sl.plot.lines({ { x, color = "blurple" } }, "p.svg") --! error: unknown colour
local loop = {}; loop[1] = loop; sl.plot.lines(loop, "p.svg") --! error: cannot draw
sl.plot.convergence(u, "p.svg") --! error: has no history
sl.plot.spectrum(u, "p.svg") --! error: sl.classify
sl.plot.path(s, "p.svg") --! error: sl.path
sl.plot.landscape({ u }, "p.svg") --! error: states[1]: expected a result
sl.plot.branch(branch, "p.svg", { y = function() end }) --! error: must return a number
sl.plot.panels(u, "p.svg") --! error: a list of panels
sl.plot.panels({ u, { "convergense", s } }, "p.svg") --! error: panel 2: unknown kind
sl.plot.panels({ { u, dpi = 100 } }, "p.svg") --! error: panel 1: unknown option "dpi"
same("after mistakes", read "p.svg", before)
