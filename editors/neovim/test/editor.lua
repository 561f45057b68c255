-- A second Neovim, set up as the help file says, which the tests type into.
local Editor = {}
Editor.__index = Editor

local TIMEOUT_MS = tonumber(vim.env.FOURFOLD_TEST_TIMEOUT_MS) or 120000

function Editor.start(plugin)
  local home = vim.fn.tempname()
  local workspace = home .. '/a wörkspace'
  vim.fn.mkdir(workspace, 'p')
  local samples = plugin .. '/../samples'
  for name in vim.fs.dir(samples) do
    assert(vim.uv.fs_copyfile(samples .. '/' .. name, workspace .. '/' .. name))
  end
  vim.fn.writefile({
    ('vim.opt.runtimepath:append(%q)'):format(plugin),
    "vim.lsp.enable('fourfold')",
  }, home .. '/init.lua')

  local command = { vim.v.progpath, '--clean', '-u', home .. '/init.lua', '--embed', '--headless', '-n' }
  local channel = vim.fn.jobstart(command, { rpc = true, cwd = workspace, env = { XDG_STATE_HOME = home } })
  return setmetatable({ channel = channel, home = home, workspace = workspace }, Editor)
end

function Editor:close()
  vim.fn.jobstop(self.channel)
  vim.fn.jobwait({ self.channel }, TIMEOUT_MS)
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
  self:type('<Esc>')
  local log = self.home .. '/nvim/lsp.log'
  local logged = vim.uv.fs_stat(log) and table.concat(vim.fn.readfile(log), '\n') or ''
  return select(2, pcall(function()
    return table.concat({ self:text(), self:command('messages'), logged }, '\n---\n')
  end))
end

return Editor
