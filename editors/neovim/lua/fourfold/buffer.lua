-- The options that the four ftplugins share.
local M = {}

local FOLDING = { foldmethod = 'expr', foldexpr = 'v:lua.vim.lsp.foldexpr()' }

---@param options table<string, string> buffer options of the language
function M.setup(options)
  if vim.b.did_ftplugin then
    return
  end
  vim.b.did_ftplugin = 1

  if vim.g.fourfold_folding ~= false and vim.g.fourfold_folding ~= 0 and not vim.wo.diff then
    options = vim.tbl_extend('keep', options, FOLDING)
    -- With the default of 0 every block would snap shut when the server answers.
    if vim.o.foldlevelstart < 0 and vim.wo.foldlevel == 0 then
      options.foldlevel = 99
    end
  end

  local undo = 'setlocal'
  for name, value in pairs(options) do
    vim.api.nvim_set_option_value(name, value, { scope = 'local' })
    undo = undo .. ' ' .. name .. '<'
  end
  vim.b.undo_ftplugin = undo
end

return M
