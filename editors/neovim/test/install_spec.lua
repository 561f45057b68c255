-- The ways of installing the plugin. The documented lines are taken from the documents themselves.
local LAZY = vim.env.LAZY_NVIM or vim.fn.stdpath('data') .. '/lazy/lazy.nvim'
local WITH_LAZY = {
  launches = true,
  skip = not vim.uv.fs_stat(LAZY .. '/lua/lazy/init.lua') and 'set LAZY_NVIM to a checkout of lazy.nvim' or nil,
}
local PLUGIN_FOLDERS = { 'ftdetect', 'lua', 'plugin', 'editors/neovim' }

local function run(command, cwd)
  local result = vim.system(command, { cwd = cwd, text = true }):wait()
  assert(result.code == 0, result.stderr)
end

--- A git repository with the plugin as it is in the working tree. Returns its address.
local function publish(editor)
  local origin = editor.home .. '/OWNER/fourfold'
  vim.fn.mkdir(origin .. '/editors', 'p')
  for _, folder in ipairs(PLUGIN_FOLDERS) do
    run({ 'cp', '-R', editor.repository .. '/' .. folder, origin .. '/' .. folder })
  end
  run({ 'git', 'init', '--quiet' }, origin)
  run({ 'git', 'add', '.' }, origin)
  run({ 'git', '-c', 'user.name=test', '-c', 'user.email=test@example.com', 'commit', '-qm', 'Add the plugin' }, origin)
  return 'file://' .. origin
end

--- The first fenced block of docs/editors.md that holds `text`.
local function documented(editor, text)
  local page = table.concat(vim.fn.readfile(editor.repository .. '/docs/editors.md'), '\n')
  for block in page:gmatch('```%a+\n(.-)```') do
    if block:find(text, 1, true) then
      return block
    end
  end
  error('docs/editors.md has no block with ' .. text)
end

--- An init.lua for lazy.nvim, which here finds `OWNER/fourfold` in the test's folder and not on GitHub.
local function with_lazy(editor, spec)
  local options = ('{ git = { url_format = %q } }'):format('file://' .. editor.home .. '/%s')
  return ("vim.opt.runtimepath:prepend(%q)\nrequire('lazy').setup({ %s }, %s)\n"):format(LAZY, spec, options)
end

local function expect_working(editor)
  editor:expect_findings({ { 21, 17, 22 } })
  editor:expect('file type, colours, indentation and commands', { 's2', 's2', 1, 2 }, function()
    return { vim.bo.filetype, vim.b.current_syntax, vim.b.did_indent, vim.fn.exists(':FourfoldTree') }
  end)
  editor:command('help fourfold-setup')
  assert(editor:text():find('*fourfold.txt*', 1, true), 'the help')
  editor:command('checkhealth fourfold')
  assert(editor:text():find('OK fourfold ', 1, true), 'the health report')
end

--- Checks the first start, in which lazy.nvim clones the plugin, and the next.
local function expect_working_with_lazy(editor, spec, prepare)
  publish(editor)
  for _ = 1, 2 do
    editor:launch(with_lazy(editor, spec), 'shop.s2')
    if prepare then
      prepare()
    end
    expect_working(editor)
    editor:close()
  end
end

return function(test)
  test('install: a native package', function(editor)
    local command = documented(editor, 'git clone'):gsub('FOURFOLD_REPOSITORY', publish(editor))
    run({ 'sh', '-c', (command:gsub('~/.local/share', editor.home .. '/data')) })
    editor:launch('', 'shop.s2')
    expect_working(editor)
  end, { launches = true })

  test('install: an optional package, added after the script was opened', function(editor)
    run({ 'git', 'clone', '--quiet', publish(editor), editor.home .. '/data/nvim/site/pack/test/opt/fourfold' })
    editor:launch('', 'shop.s2')
    editor:command('packadd fourfold')
    expect_working(editor)
  end, { launches = true })

  test('install: the runtime path by hand', function(editor)
    editor:launch(documented(editor, 'runtimepath'):gsub('/path/to/fourfold', editor.repository), 'shop.s2')
    expect_working(editor)
  end, { launches = true })

  test('install: the server can be left off', function(editor)
    editor:launch(('vim.g.fourfold_autostart = false vim.opt.runtimepath:append(%q)'):format(editor.repository))
    editor:command('edit shop.s2')
    editor:expect('file type and server', { 's2', false }, function()
      return { vim.bo.filetype, vim.lsp.is_enabled('fourfold') }
    end)
  end, { launches = true })

  test('install: lazy.nvim, as documented', function(editor)
    expect_working_with_lazy(editor, documented(editor, "{ 'OWNER/fourfold'"))
  end, WITH_LAZY)

  test('install: lazy.nvim, and the runtime path by hand after it', function(editor)
    local by_hand = documented(editor, 'runtimepath'):gsub('/path/to/fourfold', editor.repository)
    editor:launch(with_lazy(editor, '') .. by_hand, 'shop.s2')
    expect_working(editor)
  end, WITH_LAZY)

  for _, folder in ipairs({ '', '/editors/neovim' }) do
    test('install: lazy.nvim, with dir = REPOSITORY' .. folder, function(editor)
      editor:launch(with_lazy(editor, ("{ dir = %q, ft = 's2' }"):format(editor.repository .. folder)), 'shop.s2')
      expect_working(editor)
    end, WITH_LAZY)
  end

  for _, trigger in ipairs({ 'lazy = false', "ft = { 's2', 'whcl', 'skripty', 'smile' }", "event = 'User Late'" }) do
    test('install: lazy.nvim, with opts and ' .. trigger, function(editor)
      local spec = ("{ 'OWNER/fourfold', %s, opts = { init_options = { typingDelay = 7 } } }"):format(trigger)
      expect_working_with_lazy(editor, spec, function()
        editor:command('doautocmd User Late')
        editor:await_server()
        editor:expect('the options', { diagnostics = 'push', hoverLinks = false, typingDelay = 7 }, function()
          return vim.lsp.get_clients({ name = 'fourfold' })[1].config.init_options
        end)
      end)
    end, WITH_LAZY)
  end
end
