-- Moves a file or folder and updates the imports. Neovim has no command of its own that tells a server of a move.
local M = {}

local server = require('fourfold.server')

local function refuse(reason)
  vim.notify('Nothing was moved. ' .. reason, vim.log.levels.ERROR)
end

local function absolute(path)
  return vim.fs.normalize(vim.fs.abspath(path))
end

local function edited_buffers(edit)
  local uris = vim.tbl_keys(edit.changes or {})
  for _, change in ipairs(edit.documentChanges or {}) do
    table.insert(uris, change.textDocument.uri)
  end
  return vim.tbl_map(vim.uri_to_bufnr, uris)
end

--- Applies the edit, and saves each buffer that had no unsaved changes of the user's.
local function apply_and_save(edit, encoding)
  local saved = vim.tbl_filter(function(buffer)
    return not vim.bo[buffer].modified
  end, edited_buffers(edit))
  vim.lsp.util.apply_workspace_edit(edit, encoding)
  for _, buffer in ipairs(saved) do
    vim.api.nvim_buf_call(buffer, function()
      vim.cmd('silent update')
    end)
  end
end

---@param paths string[] the old path and the new one, or only the new path of the current file
function M.run(paths)
  if #paths > 2 then
    return refuse('Give the new path, or the old path and the new one.')
  end
  local from, to = absolute(paths[2] and paths[1] or vim.api.nvim_buf_get_name(0)), absolute(paths[#paths])
  if vim.fn.isdirectory(to) == 1 then
    to = vim.fs.joinpath(to, vim.fs.basename(from))
  end
  if not vim.uv.fs_stat(from) then
    return refuse(from .. ' does not exist.')
  elseif vim.uv.fs_lstat(to) then
    return refuse(to .. ' already exists.')
  elseif vim.startswith(to, from .. '/') then
    return refuse('A folder cannot be moved into itself.')
  end
  local client = server.project_client(from)
  if not client then
    return
  end
  local made, why_not = pcall(vim.fn.mkdir, vim.fs.dirname(to), 'p')
  if not made then
    return refuse(why_not)
  end

  local move = { files = { { oldUri = vim.uri_from_fname(from), newUri = vim.uri_from_fname(to) } } }
  local edit, failure = server.ask(client, 'workspace/willRenameFiles', move)
  if failure then
    return refuse(failure)
  end
  if edit then
    apply_and_save(edit, client.offset_encoding)
  end
  vim.lsp.util.rename(from, to)
  client:notify('workspace/didRenameFiles', move)
end

return M
