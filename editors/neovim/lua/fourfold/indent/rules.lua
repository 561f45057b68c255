-- The plugin's own indentation rules for the current buffer's language.
local M = {}

local function choose()
  local language = require('fourfold.indent.languages')[vim.bo.filetype:match('^[^.]*')]
  return require(language and 'fourfold.indent.brackets' or 'fourfold.indent.offside'), language
end

--- The indentation of the last of `lines`, which is being typed, or -1 to keep what it has.
function M.while_typing(lines)
  local method, language = choose()
  return method.while_typing(lines, language, vim.fn.shiftwidth())
end

--- The indentation of each of `lines`, with levels `step` wide. It is false for a line that must stay as it is.
function M.of_all(lines, step)
  local method, language = choose()
  return method.of_all(lines, language, step)
end

--- The lines that must move together with those from `first` to `last`.
function M.moving_together(lines, first, last)
  local method = choose()
  if method.whole_blocks then
    return method.whole_blocks(lines, first, last)
  end
  return first, last
end

return M
