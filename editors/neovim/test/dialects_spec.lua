-- Each dialect's scenario, with Neovim's own keys and the real server.
local function fix_the_mistake(editor, mistake)
  local line, column = unpack(editor:find(mistake.at))
  editor:expect_findings({ { line, column, column + #mistake.word } })
  editor:go_to(mistake.at)
  editor:type(('%dla%s<Esc>'):format(#mistake.word - 1, mistake.missing))
  editor:expect_findings({})
end

local function colour(editor, quotation)
  editor:expect('the token type', 'string', function(place)
    local token = (vim.lsp.semantic_tokens.get_at_pos(0, place[1] - 1, place[2]) or {})[1]
    return token and token.type
  end, editor:find(quotation))
end

local function fold(editor, block)
  local first, inner = editor:find(block.at)[1], editor:find(block.hides)[1]
  editor:expect('an open fold', { true, -1 }, function(line)
    return { vim.fn.foldlevel(line) > 0, vim.fn.foldclosed(line) }
  end, inner)
  editor:go_to(block.at)
  editor:type('zc')
  editor:expect('the closed fold', first, function(line)
    return vim.fn.foldclosed(line)
  end, inner)
  editor:command('normal! zR')
end

local function go_to_definition(editor, definition)
  editor:go_to(definition.at)
  editor:type('<C-]>')
  editor:expect('the cursor', editor:find(definition.target), function()
    return vim.api.nvim_win_get_cursor(0)
  end)
end

local function rename(editor, renaming)
  local wanted = editor:text():gsub(renaming.from, renaming.to)
  editor:go_to(renaming.at)
  editor:type('grn')
  editor:expect('the prompt', renaming.from, function()
    return vim.fn.getcmdline()
  end)
  editor:type('<C-U>' .. renaming.to .. '<CR>')
  editor:expect_text(wanted)
end

local function complete(editor, completion)
  editor:command('set completeopt=menuone,noselect')
  editor:type('Go' .. completion.typed .. '<C-X><C-O>')
  editor:expect('the offer', true, function(offer)
    return vim.iter(vim.fn.complete_info({ 'items' }).items):any(function(item)
      return item.abbr:find(offer, 1, true) ~= nil
    end)
  end, completion.offer)
  editor:type('<Esc>')
end

return function(test, repository)
  local scenarios = repository .. '/editors/samples/scenarios.json'
  for _, scenario in ipairs(vim.json.decode(table.concat(vim.fn.readfile(scenarios), '\n'))) do
    test(scenario.name .. ': finding, fix, colour, hover, fold, definition, tree, rename, completion', function(editor)
      editor:command('edit ' .. scenario.file)
      fix_the_mistake(editor, scenario.mistake)
      colour(editor, '^"🎉')
      editor:go_to(scenario.hover.at)
      editor:type('K')
      editor:expect_window(scenario.hover.says)
      for _, block in ipairs(scenario.folds) do
        fold(editor, block)
      end
      go_to_definition(editor, scenario.definition)
      editor:command('FourfoldTree')
      editor:expect_window(scenario.tree)
      rename(editor, scenario.rename)
      complete(editor, scenario.completion)
    end)
  end

  test('a buffer is served once it has a name', function(editor)
    editor:command('call setline(1, "var a = (1;") | set filetype=s2')
    editor:expect('servers', 0, function()
      return #vim.lsp.get_clients({ _uninitialized = true })
    end)
    editor:command('write new.s2 | edit')
    editor:expect_findings({ { 1, 8, 9 } })
  end)

  test("the root is fourfold.toml's folder, and its settings count", function(editor)
    vim.fn.writefile({ '[s2]', 'globals = ["app"]' }, editor.workspace .. '/fourfold.toml')
    vim.fn.mkdir(editor.workspace .. '/src')
    vim.fn.writefile({ 'print(app, other);' }, editor.workspace .. '/src/a.s2')
    editor:command('edit src/a.s2')
    editor:expect_findings({ { 1, 11, 16 } })
    editor:expect('the root', vim.uv.fs_realpath(editor.workspace), function()
      return vim.uv.fs_realpath(vim.lsp.get_clients()[1].root_dir)
    end)
  end)
end
