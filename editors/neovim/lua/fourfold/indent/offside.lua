-- Indentation for Skripty, where it decides which block a line belongs to.
local M = {}

local function code_of(line)
  return (line:gsub('\\.', '  '):gsub('"[^"]*"', '""'):gsub('#.*', ''))
end

local function is_title(line)
  return code_of(line):find(':%s*$') ~= nil
end

local function width(line)
  return vim.fn.strdisplaywidth(line:match('^[ \t]*'))
end

--- The indentation of the last of `lines`, which is being typed, or -1 to keep what it has.
function M.while_typing(lines, _, step)
  local above = #lines - 1
  while above > 0 and not lines[above]:find('%S') do
    above = above - 1
  end
  return above > 0 and is_title(lines[above]) and width(lines[above]) + step or -1
end

--- The indentation of each of `lines`. If the blocks are not clear, every line stays as it is.
---@return (integer|false)[]
function M.of_all(lines, _, step)
  local indents, open, after_title = {}, { 0 }, false
  for number, line in ipairs(lines) do
    local own = width(line)
    if code_of(line):find('%S') then
      if after_title and own > open[#open] then
        table.insert(open, own)
      end
      while own < open[#open] do
        table.remove(open)
      end
      if own ~= open[#open] then
        return {}
      end
      indents[number], after_title = (#open - 1) * step, is_title(line)
    elseif after_title and own > open[#open] then
      indents[number] = #open * step
    else
      local level = vim.fn.index(open, own)
      indents[number] = level >= 0 and level * step
    end
  end
  return indents
end

--- Widens a range of lines to whole top-level blocks. To move only a part of one would change its meaning.
function M.whole_blocks(lines, first, last)
  local function is_top_level(number)
    return code_of(lines[number]):find('^%S') ~= nil
  end
  while first > 1 and not is_top_level(first) do
    first = first - 1
  end
  while last < #lines and not is_top_level(last + 1) do
    last = last + 1
  end
  return first, last
end

return M
