-- The critical nucleus of the Ginzburg-Landau energy at fixed mass, by three methods.
-- It draws Figure 1 of Gu, Lin and Zhou.
local sl = require "saddlelab"

local grid = sl.grid{ n = 100, length = 1, scheme = "fd2" }
local F = sl.energy{ grid = grid, metric = "projected", params = { kappa = 0.04 },
  density = function(u, p) return p.kappa^2 / 2 * sl.grad2(u) + (u^2 - 1)^2 / 4 end }

local x = grid:coords()
local start = (-0.6 * sl.exp(-((x - 0.5) / 0.12)^2)):with_mean(0.6)

local imf = sl.imf(F, start)
local gad = sl.gad(F, start)
local direct = sl.imf(F:with{ metric = "H-1" }, start) -- the same saddle, in the Cahn-Hilliard metric
print("projected IMF", imf)
print("projected GAD", gad)
print("IMF in H^-1  ", direct)

sl.plot.panels({
  { "lines", {
    { start, label = "start", style = "dashed" },
    { imf, label = "projected IMF" },
    { gad, label = "projected GAD", style = "dashed" },
    { direct, label = "IMF in $H^{-1}$", style = "dotted" },
  }, title = "Transition state", ylabel = "φ" },
  { "convergence", { imf, direct }, labels = { "projected IMF", "IMF in $H^{-1}$" }, title = "Error per cycle" },
}, "ginzburg_landau_1d.png")
