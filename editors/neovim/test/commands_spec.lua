-- The commands that work with the server, and the hover's layout.
local FIXABLE = 'const f = proc(){ return 1 }\nprint(f());'
local FIXED = 'const f = proc(){ return 1 };\nprint(f());'

local function open(editor, file, text)
  editor:write(file, text)
  editor:command('edit ' .. file)
  editor:await_server()
end

return function(test)
  test('commands: :FourfoldFix, and fixing on save', function(editor)
    open(editor, 'a.s2', FIXABLE)
    editor:command('FourfoldFix')
    editor:expect_text(FIXED)
    editor:command('undo | write')
    assert(editor:read('a.s2') == FIXABLE, 'Saving fixes nothing by default.')
    editor:command('let g:fourfold_fix_on_save = 1 | write')
    assert(editor:read('a.s2') == FIXED, editor:read('a.s2'))
  end)

  test("commands: :FourfoldExplain shows the finding's rule", function(editor)
    editor:command('edit shop.s2')
    editor:expect_findings({ { 21, 17, 22 } })
    editor:command('set columns=60')
    editor:type('G:FourfoldExplain<CR>')
    editor:expect('wrapping between words', true, function(window)
      return vim.wo[window].linebreak
    end, editor:expect_window('unresolved-name'))
  end)

  test('commands: :FourfoldMove updates the imports', function(editor)
    editor:write('fourfold.toml', '')
    editor:write('lib/tax.s2', 'print(1);')
    editor:write('closed.s2', 'import("lib/tax.s2");')
    open(editor, 'main.s2', 'import("lib/tax.s2");')
    editor:command('FourfoldMove lib parts')
    editor:expect_text('import("parts/tax.s2");')
    editor:command('edit parts/tax.s2')
    editor:await_server()
    editor:command('FourfoldMove parts/vat.s2')
    assert(editor:read('parts/vat.s2') == 'print(1);')
    for _, file in ipairs({ 'main.s2', 'closed.s2' }) do
      assert(editor:read(file) == 'import("parts/vat.s2");', editor:read(file))
    end
    editor:type(':FourfoldMove main.s2<CR><CR>')
    editor:expect('the refusal', true, function()
      return vim.fn.execute('messages'):find('main.s2 already exists') ~= nil
    end)
  end)

  test('commands: :FourfoldReferences leads from Java to the scripts', function(editor)
    vim.system({ 'cp', '-R', editor.repository .. '/examples/skripty', editor.workspace .. '/garden' }):wait()
    editor:command('edit garden/**/Water.java')
    editor:go_to('"^water ')
    editor:command('FourfoldReferences')
    editor:expect('a use in the quickfix list', true, function()
      return vim.iter(vim.fn.getqflist()):any(function(item)
        return vim.endswith(vim.fn.bufname(item.bufnr), 'greenhouse.sk') and item.text:find('water "basil"') ~= nil
      end)
    end)
  end)

  test('commands: the call-stack hover fits 80 columns, with one call a line', function(editor)
    editor:command('edit callers.s2')
    editor:await_server()
    editor:go_to('+ ^currency')
    editor:type('K')
    local lines = editor:run(function(window)
      return vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(window), 0, -1, false)
    end, editor:expect_window('invoice(42)'))
    for _, line in ipairs(lines) do
      assert(vim.fn.strdisplaywidth(line) <= 80 and not line:find('file:', 1, true), line)
      assert(not (line:find('invoice(42)', 1, true) and line:find('label(total)', 1, true)), line)
    end
  end)
end
