-- Applies what `fourfold check --fix` would to the current buffer.
local M = {}

local server = require('fourfold.server')

---@param client vim.lsp.Client
local function fix_all(client)
  local actions, failure = server.ask(client, 'textDocument/codeAction', {
    textDocument = vim.lsp.util.make_text_document_params(),
    range = { start = { line = 0, character = 0 }, ['end'] = { line = vim.fn.line('$'), character = 0 } },
    context = { diagnostics = {}, only = { 'source.fixAll' } },
  })
  if failure then
    vim.notify('Nothing was fixed. ' .. failure, vim.log.levels.WARN)
  elseif actions and actions[1] then
    vim.lsp.util.apply_workspace_edit(actions[1].edit, client.offset_encoding)
  end
end

function M.all()
  local client = server.required_client()
  if client then
    fix_all(client)
  end
end

function M.before_save()
  local client = require('fourfold.settings').is_on('fix_on_save') and server.client()
  if client then
    fix_all(client)
  end
end

return M
