-- The buffer's 'indentexpr', which serves both typing and the `=` operator.
local M = {}

local KEYS = {
  s2 = '0{,0},0),0],0.,0=*,0=else,!^F,o,O',
  whcl = '0},0),0],0=*,!^F,o,O',
  smile = '0{,0},0),0],0=*,!^F,o,O',
  skripty = '!^F,o,O',
}

function M.get()
  local number = vim.v.lnum
  -- `v:operator` outlives its operator, but `=` never asks about an empty line, as `o` does.
  if vim.v.operator == '=' and vim.fn.mode() == 'n' and vim.fn.getline(number):find('%S') then
    return require('fourfold.indent.reindent').width(number)
  end
  return require('fourfold.indent.rules').while_typing(vim.api.nvim_buf_get_lines(0, 0, number, false))
end

---@param filetype 's2'|'whcl'|'smile'|'skripty'
function M.setup(filetype)
  if vim.b.did_indent then
    return
  end
  vim.b.did_indent = 1
  vim.bo.indentexpr = "v:lua.require'fourfold.indent'.get()"
  vim.bo.indentkeys = KEYS[filetype]
  require('fourfold.indent.reindent').watch(vim.api.nvim_create_augroup('fourfold_indent', { clear = false }))
  vim.b.undo_indent = 'setlocal indentexpr< indentkeys< | execute "autocmd! fourfold_indent * <buffer>"'
end

return M
