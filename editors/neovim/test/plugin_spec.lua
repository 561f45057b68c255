-- What the plugin does by itself: file types, options, colours, help and health.
local function option(name)
  return vim.api.nvim_get_option_value(name, {})
end

local function lines()
  return vim.api.nvim_buf_get_lines(0, 0, -1, false)
end

local function mentions(text)
  return table.concat(vim.api.nvim_buf_get_lines(0, 0, -1, false), '\n'):find(text, 1, true) ~= nil
end

return function(test)
  test('file types and comments', function(editor)
    editor:stop_server()
    for _, case in ipairs({
      { 'a.s2', 's2', '// x' },
      { 'a.whcl', 'whcl', '# x' },
      { 'a.sk', 'skripty', '# x' },
      { 'a.sm', 'smile', '// x' },
    }) do
      editor:command('edit! ' .. case[1])
      editor:expect('file type', case[2], option, 'filetype')
      editor:type('ix<Esc>gcc')
      editor:expect('commented line', { case[3] }, lines)
    end
  end)

  test('a #! line names the file type', function(editor)
    editor:stop_server()
    for filetype, line in pairs({ s2 = '#!/usr/bin/env s2sh2', whcl = '#!/opt/whclsh -v', sh = '#!/bin/sh' }) do
      vim.fn.writefile({ line }, editor.workspace .. '/run-' .. filetype)
      editor:command('edit run-' .. filetype)
      editor:expect('file type', filetype, option, 'filetype')
    end
  end)

  test('colours with no server', function(editor)
    editor:stop_server()
    for file, colours in pairs({
      ['shop.s2'] = {
        ['^// A name'] = 'Comment',
        ['^const label'] = 'Statement',
        ['^"EUR"'] = 'String',
        ['^0x10'] = 'Constant',
        ['^come again'] = 'String',
        ['^if(basket'] = 'Statement',
      },
      ['shop.whcl'] = {
        ['^# With'] = 'Comment',
        ['^decl total'] = 'Statement',
        ['^-xsym label'] = 'Special',
        ['[^label $total'] = 'Function',
        ['^$prices {'] = 'Identifier',
        ['^come again'] = 'String',
        ['} ^else'] = 'Statement',
      },
      ['shop.sm'] = {
        ['^#include'] = 'PreProc',
        ['^var total'] = 'Statement',
        ['^"EUR"'] = 'String',
        ['^{currency}'] = 'Special',
        ['^invoice = '] = 'Function',
      },
      ['shop.sk'] = { ['^# With'] = 'Comment', ['^if {'] = 'Statement', ['^{wanted}'] = 'Identifier' },
    }) do
      editor:command('edit ' .. file)
      for quotation, group in pairs(colours) do
        editor:expect(file .. ': the colour of ' .. quotation, group, function(place)
          return vim.fn.synIDattr(vim.fn.synIDtrans(vim.fn.synID(place[1], place[2] + 1, 1)), 'name')
        end, editor:find(quotation))
      end
    end
  end)

  test('a missing program is said once', function(editor)
    editor:command("let $PATH = ''")
    for _, file in ipairs({ 'shop.s2', 'shop.sm', 'callers.s2' }) do
      editor:command('edit ' .. file)
      editor:expect('the messages', 1, function()
        return select(2, vim.fn.execute('messages'):gsub('`fourfold` was not found', ''))
      end)
    end
  end)

  test('folding can be left alone, and is undone with the file type', function(editor)
    editor:stop_server()
    editor:command('edit a.s2')
    editor:expect('fold method', 'expr', option, 'foldmethod')
    editor:command('set filetype=text')
    editor:expect('fold method', 'manual', option, 'foldmethod')
    editor:command('let g:fourfold_folding = v:false | edit b.s2')
    editor:expect('fold method', 'manual', option, 'foldmethod')
  end)

  test('dynamic names keep their style under a colour scheme', function(editor)
    editor:command('colorscheme habamax')
    editor:expect('italic', true, function()
      return vim.api.nvim_get_hl(0, { name = '@lsp.mod.dynamic.s2', link = false }).italic
    end)
  end)

  test('help', function(editor)
    editor:command('help :FourfoldTree')
    editor:expect('help text', true, mentions, '*fourfold.txt*')
  end)

  test('health', function(editor)
    editor:command('checkhealth fourfold')
    editor:expect('the version', true, mentions, 'OK fourfold ')
    editor:expect('errors', false, mentions, 'ERROR')
    editor:expect('warnings', false, mentions, 'WARNING')
  end)

  test('health without the program', function(editor)
    editor:command("let $PATH = '' | lua vim.lsp.enable('fourfold', false)")
    editor:command('checkhealth fourfold')
    editor:expect('the cause', true, mentions, '`fourfold` was not found.')
    editor:expect('the advice', true, mentions, "Add `vim.lsp.enable('fourfold')`")
  end)
end
