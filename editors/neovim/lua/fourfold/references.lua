-- Lists the Skripty lines that use the pattern under the cursor in a host's Java, or in fourfold.toml.
-- The server is not attached to such a buffer, so that it stays out of the way of a Java server.
local M = {}

local server = require('fourfold.server')

function M.list()
  if vim.bo.modified then
    return vim.notify('Save the file first. Fourfold reads it from the disk.', vim.log.levels.WARN)
  end
  local client = server.project_client(vim.api.nvim_buf_get_name(0))
  if not client then
    return
  end
  local params = vim.lsp.util.make_position_params(0, client.offset_encoding)
  params.context = { includeDeclaration = false }
  local locations, failure = server.ask(client, 'textDocument/references', params)
  if vim.tbl_isempty(locations or {}) then
    return vim.notify(failure or 'No script uses what is under the cursor.', vim.log.levels.WARN)
  end
  local items = vim.lsp.util.locations_to_items(locations, client.offset_encoding)
  vim.fn.setqflist({}, ' ', { title = 'Uses in scripts', items = items })
  vim.cmd('botright copen')
end

return M
