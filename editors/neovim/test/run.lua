-- Tests the plugin in the Neovim that runs this file, with the `fourfold` on PATH.
local here = vim.fs.dirname(vim.fs.abspath(arg[0]))
package.path = here .. '/?.lua;' .. package.path
local Editor = require('editor')

local passed, failed = 0, 0

local function test(name, body)
  if arg[1] and not name:find(arg[1], 1, true) then
    return
  end
  local editor = Editor.start(vim.fs.dirname(here))
  local ok, failure = xpcall(body, debug.traceback, editor)
  if ok then
    passed = passed + 1
    io.stdout:write('ok    ', name, '\n')
  else
    failed = failed + 1
    io.stdout:write('FAIL  ', name, '\n', tostring(failure), '\n', editor:report(), '\n')
  end
  editor:close()
end

require('plugin_spec')(test)
require('dialects_spec')(test, here .. '/../../samples/scenarios.json')

io.stdout:write(('neovim: %d passed, %d failed\n'):format(passed, failed))
os.exit((failed == 0 and passed > 0) and 0 or 1)
