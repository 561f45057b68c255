-- The plugin's own switches, which are the global variables `g:fourfold_NAME`.
local M = {}

local DEFAULTS = { autostart = true, detect_indent = true, fix_on_save = false, folding = true }

---@param name 'autostart'|'detect_indent'|'fix_on_save'|'folding'
function M.is_on(name)
  local value = vim.g['fourfold_' .. name]
  if value == nil then
    return DEFAULTS[name]
  end
  return value ~= false and value ~= 0
end

return M
