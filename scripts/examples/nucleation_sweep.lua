-- The nucleation barrier against mass, from a process of nucleation_barrier.lua for each value.
-- With --out DIR --cluster slurm, the same cases run as a job array and give the same table.
local sl = require "saddlelab"

local rows = sl.sweep{ script = "nucleation_barrier.lua", over = { mass = "0.6:0.7:6" } }

local curve = {}
for _, row in ipairs(rows) do
  if row.value then
    print(row.params.mass, row.value.barrier)
    curve[#curve + 1] = { row.params.mass, row.value.barrier }
  end
end

sl.plot.lines(curve, "nucleation_sweep.png", { title = "Barrier to nucleation", xlabel = "mass", ylabel = "ΔF" })
