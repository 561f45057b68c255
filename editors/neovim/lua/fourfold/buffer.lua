-- What the four ftplugins share.
local M = {}

local settings = require('fourfold.settings')

local FOLDING = { foldmethod = 'expr', foldexpr = 'v:lua.vim.lsp.foldexpr()' }

---@param options table<string, string> buffer options of the language
function M.setup(options)
  if vim.b.did_ftplugin then
    return
  end
  vim.b.did_ftplugin = 1

  if settings.is_on('folding') and not vim.wo.diff then
    options = vim.tbl_extend('keep', options, FOLDING)
    -- With the default of 0 every block would snap shut when the server answers.
    if vim.o.foldlevelstart < 0 and vim.wo.foldlevel == 0 then
      options.foldlevel = 99
    end
  end

  if settings.is_on('detect_indent') then
    options = vim.tbl_extend('keep', options, require('fourfold.indent.style').options())
  end

  local undo = 'setlocal'
  for name, value in pairs(options) do
    vim.api.nvim_set_option_value(name, value, { scope = 'local' })
    undo = undo .. ' ' .. name .. '<'
  end
  vim.b.undo_ftplugin = undo .. ' | execute "autocmd! fourfold_buffer * <buffer>"'

  vim.api.nvim_create_autocmd('BufWritePre', {
    group = vim.api.nvim_create_augroup('fourfold_buffer', { clear = false }),
    buffer = 0,
    callback = require('fourfold.fix').before_save,
  })
  -- Later, so that the message about the opened file does not cover it.
  vim.schedule(require('fourfold.server').warn_if_missing)
end

return M
