-- Tables 1 and 2 of Gu, Lin and Zhou: seconds for a fixed number of inner steps of convex splitting,
-- projected against direct H⁻¹, from three starts. Both run the same code, with the same transforms.
local sl, cases = require "saddlelab", require "cases"

local cycles = 2

--- The least of three times for the steps, shared among the cycles, less the time for next to none.
local function seconds(F, start, steps)
  local function run(inner_steps)
    local least = math.huge
    for _ = 1, 3 do
      local started = os.clock()
      sl.imf(F, start, { inner = "convex-splitting", dt = 0.1, stabilizer = 2, inner_steps = inner_steps, tol = 1e-300,
        on_step = function(step) return step.iteration < cycles end })
      least = math.min(least, os.clock() - started)
    end
    return least
  end
  return run(steps / cycles + 100) - run(100)
end

local function tabulate(title, F, starts, counts)
  print(title)
  print(("%-6s %8s %11s %11s %7s %14s"):format("start", "steps", "direct", "projected", "ratio", "µs a step"))
  local direct = F:with{ metric = "H-1" }
  for i, start in ipairs(starts) do
    for _, steps in ipairs(counts) do
      local a, b = seconds(direct, start, steps), seconds(F, start, steps)
      print(("%-6d %8d %11.4f %11.4f %7.2f %13.2f"):format(i, steps, a, b, a / b, 1e6 * b / steps))
    end
  end
end

-- The paper gives no starts. These are near enough to the saddle that no cycle meets its bound and ends early.
local function starts(F, rough)
  local saddle = sl.saddle(F, rough).field
  local function towards(share) return saddle + share * (rough - saddle) end
  return { towards(0.05), towards(0.1), towards(0.2) }
end

local F, rough = cases.gl1d()
tabulate("Table 1: Ginzburg-Landau, 100 points", F, starts(F, rough), { 1e4, 2e4, 5e4, 1e5, 2e5 })
F, rough = cases.lb2d()
tabulate("Table 2: Landau-Brazovskii, 64 x 64", F, starts(F, rough), { 5e3, 6e3, 7e3, 8e3, 9e3, 1e4 })
