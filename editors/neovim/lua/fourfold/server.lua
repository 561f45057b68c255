-- Finds the server's program and its running client, and asks it questions.
local M = {}

local TIMEOUT_MS = 10000

--- The server's command without `serve`, such as `python -m fourfold`. It is nil if `cmd` is a function.
---@return string[]?
function M.program()
  local cmd = vim.lsp.config.fourfold.cmd
  if type(cmd) == 'table' then
    local serve = vim.fn.index(cmd, 'serve')
    return vim.list_slice(cmd, 1, serve < 0 and #cmd or serve)
  end
end

--- Neovim itself only logs that a server's program is missing.
function M.warn_if_missing()
  if vim.lsp.is_enabled and not vim.lsp.is_enabled('fourfold') then
    return
  end
  local program = M.program()
  if program and vim.fn.executable(program[1]) == 0 then
    vim.notify_once(('`%s` was not found. See :checkhealth fourfold'):format(program[1]), vim.log.levels.WARN)
  end
end

--- The client that `filter` finds, or nil. One that is still starting is waited for.
local function await_client(filter)
  local function find(starting)
    return vim.lsp.get_clients(vim.tbl_extend('keep', filter, { _uninitialized = starting }))[1]
  end
  vim.wait(TIMEOUT_MS, function()
    return find(false) ~= nil or find(true) == nil
  end, 10)
  return find(false)
end

local function required(client)
  if not client then
    vim.notify('Fourfold is not running here. `:checkhealth fourfold` says why.', vim.log.levels.ERROR)
  end
  return client
end

--- The current buffer's client, or nil.
---@return vim.lsp.Client?
function M.client()
  return await_client({ name = 'fourfold', bufnr = 0 })
end

--- Like `client`, for a command that cannot work without the server. It tells the user if there is none.
function M.required_client()
  return required(M.client())
end

--- The client for the project that holds `path`, which need not be a script. It is started if need be.
function M.project_client(path)
  local config, program = vim.deepcopy(vim.lsp.config.fourfold), M.program()
  config.root_dir = vim.fs.root(path, config.root_markers) or vim.fn.getcwd()
  local id = (not program or vim.fn.executable(program[1]) == 1) and vim.lsp.start(config, { attach = false })
  return required(id and await_client({ id = id }))
end

--- Sends a request and waits for it. Returns its result, or nil and the reason why it failed.
---@param client vim.lsp.Client
function M.ask(client, method, params)
  local response, failure = client:request_sync(method, params, TIMEOUT_MS, 0)
  if not response then
    return nil, ('The server did not answer (%s).'):format(failure or 'it has stopped')
  end
  return response.result, response.err and response.err.message
end

return M
