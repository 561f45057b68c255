-- A second Neovim, with a home folder of its own, which the tests type into.
local Editor = {}
Editor.__index = Editor

local TIMEOUT_MS = tonumber(vim.env.FOURFOLD_TEST_TIMEOUT_MS) or 120000

--- A home folder, with a workspace that holds the samples. `launch` starts the editor in it.
function Editor.new(repository)
  local home = vim.fn.tempname()
  local workspace = home .. '/a wörkspace'
  vim.fn.mkdir(workspace, 'p')
  local samples = repository .. '/editors/samples'
  for name in vim.fs.dir(samples) do
    assert(vim.uv.fs_copyfile(samples .. '/' .. name, workspace .. '/' .. name))
  end
  return setmetatable({ repository = repository, home = home, workspace = workspace }, Editor)
end

--- Starts Neovim with this init.lua and these arguments, and waits until its start-up is over.
function Editor:launch(init, ...)
  self:write('../config/nvim/init.lua', init)
  local env = { XDG_CONFIG_DIRS = self.home .. '/none', XDG_DATA_DIRS = self.home .. '/none' }
  for _, kind in ipairs({ 'cache', 'config', 'data', 'state' }) do
    env[('XDG_%s_HOME'):format(kind:upper())] = self.home .. '/' .. kind
  end
  local command = { vim.v.progpath, '--embed', '--headless', '-n', ... }
  self.channel = vim.fn.jobstart(command, { rpc = true, cwd = self.workspace, env = env })
  self:expect('the start-up', 1, function()
    return vim.v.vim_did_enter
  end)
end

--- Writes a file, by its path from the workspace.
function Editor:write(path, text)
  path = vim.fs.normalize(self.workspace .. '/' .. path)
  vim.fn.mkdir(vim.fs.dirname(path), 'p')
  vim.fn.writefile(vim.split((text:gsub('\n$', '')), '\n'), path)
end

function Editor:read(path)
  return table.concat(vim.fn.readfile(self.workspace .. '/' .. path), '\n')
end

function Editor:stop_server()
  self:command("lua vim.lsp.enable('fourfold', false)")
end

function Editor:await_server()
  self:expect('running servers', 1, function()
    return #vim.lsp.get_clients({ name = 'fourfold', bufnr = 0 })
  end)
end

function Editor:expect_text(wanted)
  self:expect('the text', (wanted:gsub('\n$', '')), function()
    return table.concat(vim.api.nvim_buf_get_lines(0, 0, -1, false), '\n')
  end)
end

--- Waits for a window other than the current one to show `text`, and returns that window.
function Editor:expect_window(text)
  local function find(wanted, as_boolean)
    local found = vim.iter(vim.api.nvim_list_wins()):find(function(window)
      local lines = vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(window), 0, -1, false)
      return window ~= vim.api.nvim_get_current_win() and table.concat(lines, '\n'):find(wanted, 1, true) ~= nil
    end)
    return as_boolean and found ~= nil or found
  end
  self:expect('a window with ' .. text, true, find, text, true)
  return self:run(find, text)
end

--- Waits for the errors and warnings, each given as its line, first column and last column.
function Editor:expect_findings(wanted)
  self:expect('the findings', wanted, function()
    return vim.tbl_map(function(found)
      return { found.lnum + 1, found.col, found.end_col }
    end, vim.diagnostic.get(0, { severity = { min = vim.diagnostic.severity.WARN } }))
  end)
end

function Editor:close()
  if self.channel then
    vim.fn.jobstop(self.channel)
    vim.fn.jobwait({ self.channel }, TIMEOUT_MS)
    self.channel = nil
  end
end

--- Runs `body` in the editor. It is sent as bytecode, so it can use only its arguments and globals.
function Editor:run(body, ...)
  local code = 'return loadstring(vim.base64.decode((...)))(select(2, ...))'
  return vim.rpcrequest(self.channel, 'nvim_exec_lua', code, { vim.base64.encode(string.dump(body)), ... })
end

function Editor:command(line)
  return vim.rpcrequest(self.channel, 'nvim_exec2', line, { output = true }).output
end

function Editor:type(keys)
  vim.rpcrequest(self.channel, 'nvim_input', keys)
end

--- Waits until `body`, run in the editor, gives `wanted`.
function Editor:expect(what, wanted, body, ...)
  local arguments, found = { ... }, nil
  local arrived = vim.wait(TIMEOUT_MS, function()
    -- An editor that waits for a key would leave the request unanswered for good.
    if vim.rpcrequest(self.channel, 'nvim_get_mode').blocking then
      return false
    end
    found = self:run(body, unpack(arguments))
    return vim.deep_equal(found, wanted)
  end, 50)
  if not arrived then
    error(('%s: wanted %s, found %s'):format(what, vim.inspect(wanted), vim.inspect(found)), 2)
  end
end

function Editor:text()
  return table.concat(vim.rpcrequest(self.channel, 'nvim_buf_get_lines', 0, 0, -1, false), '\n')
end

--- The line (from 1) and byte column (from 0) of the `^` in a quotation from the buffer.
function Editor:find(quotation)
  local text = self:text()
  local start = assert(text:find((quotation:gsub('%^', '')), 1, true), 'Not in the buffer: ' .. quotation)
  local before = vim.split(text:sub(1, start + quotation:find('^', 1, true) - 2), '\n')
  return { #before, #before[#before] }
end

function Editor:go_to(quotation)
  vim.rpcrequest(self.channel, 'nvim_win_set_cursor', 0, self:find(quotation))
end

function Editor:report()
  local log = self.home .. '/state/nvim/lsp.log'
  local logged = vim.uv.fs_stat(log) and table.concat(vim.fn.readfile(log), '\n') or ''
  return select(2, pcall(function()
    self:type('<Esc>')
    return table.concat({ self:text(), self:command('messages'), logged }, '\n---\n')
  end))
end

return Editor
