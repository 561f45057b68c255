-- Chooses tabs or spaces as `fourfold format` does: the file's own style, or else four spaces.
local M = {}

local USUAL = { ['\t'] = true, ['  '] = true, ['   '] = true, ['    '] = true, ['        '] = true }
local DEFAULT = '    '
-- So wide that no line which was aligned by hand can be taken for one that is a level in.
local LEVEL = 1000

--- The commonest indentation of the lines that are one level in.
local function own_indent()
  local lines = vim.api.nvim_buf_get_lines(0, 0, -1, false)
  local counts, commonest = {}, nil
  for number, indent in ipairs(require('fourfold.indent.rules').of_all(lines, LEVEL)) do
    local blanks = indent == LEVEL and lines[number]:match('^([ \t]*)%S')
    if USUAL[blanks] then
      counts[blanks] = (counts[blanks] or 0) + 1
      if counts[blanks] > (counts[commonest] or 0) then
        commonest = blanks
      end
    end
  end
  return commonest
end

local function user_has_a_style()
  return vim.go.expandtab or vim.go.shiftwidth ~= 8 or vim.go.tabstop ~= 8
end

--- The options that give the current buffer its style.
function M.options()
  local indent = own_indent() or (not user_has_a_style() and DEFAULT)
  if indent == '\t' then
    return { expandtab = false, shiftwidth = 0, softtabstop = 0 }
  end
  return indent and { expandtab = true, shiftwidth = #indent, softtabstop = -1 } or {}
end

return M
