-- Tests the plugin in the Neovim that runs this file, with the `fourfold` on PATH.
-- An argument chooses the tests whose names hold it.
local here = vim.fs.dirname(vim.fs.abspath(arg[0]))
local repository = vim.fs.normalize(here .. '/../../..')
package.path = here .. '/?.lua;' .. package.path
local Editor = require('editor')

local counts = { ok = 0, FAIL = 0, skip = 0 }

local function record(outcome, name, details)
  counts[outcome] = counts[outcome] + 1
  io.stdout:write(('%-6s%s\n'):format(outcome, name), details and details .. '\n' or '')
end

--- Runs `body` with an editor that has the plugin. With `options.launches`, the body starts the editor itself.
---@param options? {launches: boolean?, skip: string?} `skip` is the reason why the test cannot run
local function test(name, body, options)
  options = options or {}
  if arg[1] and not name:find(arg[1], 1, true) then
    return
  elseif options.skip then
    return record('skip', ('%s (%s)'):format(name, options.skip))
  end
  local editor = Editor.new(repository)
  local ok, failure = xpcall(function()
    if not options.launches then
      editor:launch(('vim.opt.runtimepath:append(%q)'):format(repository .. '/editors/neovim'))
    end
    body(editor)
  end, debug.traceback)
  record(ok and 'ok' or 'FAIL', name, not ok and tostring(failure) .. '\n' .. editor:report() or nil)
  editor:close()
end

for _, spec in ipairs({ 'plugin', 'install', 'indent', 'dialects', 'commands', 'typing' }) do
  require(spec .. '_spec')(test, repository)
end

io.stdout:write(('neovim: %d passed, %d failed, %d skipped\n'):format(counts.ok, counts.FAIL, counts.skip))
os.exit((counts.FAIL == 0 and counts.ok > 0) and 0 or 1)
