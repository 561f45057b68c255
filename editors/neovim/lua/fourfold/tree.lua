-- Shows the current script's tree in a window beside it.
local M = {}

local function open(name, tree)
  local buffer = vim.iter(vim.api.nvim_list_bufs()):find(function(candidate)
    return vim.api.nvim_buf_get_name(candidate) == name
  end)
  if not buffer then
    buffer = vim.api.nvim_create_buf(false, true)
    vim.api.nvim_buf_set_name(buffer, name)
    vim.bo[buffer].bufhidden = 'wipe'
  end
  vim.bo[buffer].modifiable = true
  vim.api.nvim_buf_set_lines(buffer, 0, -1, false, vim.split(tree, '\n', { trimempty = true }))
  vim.bo[buffer].modifiable = false
  if vim.fn.bufwinid(buffer) == -1 then
    vim.api.nvim_open_win(buffer, false, { split = 'right' })
  end
end

function M.show()
  local client = require('fourfold.server').required_client()
  if not client then
    return
  end
  local name = 'fourfold-tree://' .. vim.api.nvim_buf_get_name(0)
  client:request('fourfold/tree', { textDocument = vim.lsp.util.make_text_document_params() }, function(failure, result)
    if result then
      open(name, result.tree)
    else
      vim.notify('There is no tree to show. ' .. (failure and failure.message or ''), vim.log.levels.ERROR)
    end
  end, 0)
end

return M
