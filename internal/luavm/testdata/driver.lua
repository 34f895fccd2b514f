-- Runs each line of a file as a chunk, and prints what it returns or raises on one line.
-- A pilcrow stands for a line break. Text after an arrow is ignored.
local function show(...)
  local parts = {}
  for i = 1, select("#", ...) do
    local value = select(i, ...)
    if type(value) == "string" then
      parts[i] = '"' .. value:gsub("[%c\128-\255]", function(c) return "\\" .. c:byte() end) .. '"'
    elseif value ~= value then
      parts[i] = "nan"
    elseif type(value) == "number" or type(value) == "boolean" then
      parts[i] = tostring(value)
    else
      parts[i] = type(value)
    end
  end
  return table.concat(parts, ", ")
end

local function report(ok, ...)
  print((ok and "" or "error ") .. show(...))
end

local scratch = os.tmpname()
for line in io.lines(...) do
  local chunk, message = loadstring(line:gsub(" +==>.*", ""):gsub("¶", "\n"), "=s")
  if chunk then
    report(pcall(setfenv(chunk, setmetatable({ scratch = scratch }, { __index = _G }))))
  else
    report(false, message)
  end
end
os.remove(scratch)
