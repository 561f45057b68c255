-- Indentation while typing, and with the `=` operator.
local TYPED = {
  ['brackets in comments and strings.s2'] = 'if(a) { // }\n    f("{");\n} else {\n    g();\n}',
  ['a call on two lines.s2'] = 'print(a,\n    b);\nprint(c);',
  ['a condition on two lines.s2'] = 'if(a &&\n    b) {\n    f();\n}\ng();',
  ['a body without braces.s2'] = 'if(a)\n    f();\nelse\n    g();\nh();',
  ['a brace on its own line.s2'] = 'while(a)\n{\n    f();\n}',
  ['a callback.s2'] = 'each(list, proc(x) {\n    f(x);\n});\ng();',
  ['an object.s2'] = 'const o = {\n    a: 1,\n    b: [\n        2\n    ]\n};\ng();',
  ['a heredoc.s2'] = 'scope {\n    print(<<<END\n{ open (\n}\nEND);\n    g();\n}',
  ['a comment.s2'] = 'scope {\n    /**\n     * (\n     */\n    g();\n}',
  ['a continued line.whcl'] = 'if {1} {\n    echo a \\\n        b\n    echo "{"\n    # {\n}\necho c',
  ['a function.sm'] = "f = |x'| {\n    c = '{'\n    if x' then\n        [g c]\n    [h \"{x'} (\"]\n}\n[f 1]",
  ['a block.sk'] = 'if {a}: # why\n    print "a:"\n    crash',
}

-- Each text has blank space that Neovim would rewrite: tabs, long runs of spaces, and lines of only spaces.
local TEXT = '\n\ttab {\n          spaces\n   \n}\n'
local MESSY = {
  ['a.s2'] = 'const f = proc(a,\n               b) {\nprint(<<<END' .. TEXT .. 'END);\n   print("' .. TEXT .. '");\n'
    .. 'print(eval => {' .. TEXT .. '});\n/*' .. TEXT .. '*/\nif(a)\nprint(b);\n      };\n        f(1, 2);',
  ['a.whcl'] = 'proc f {} {\necho <<<END' .. TEXT .. 'END\n   echo {' .. TEXT .. '}\necho a \\\nb\n   }\n     f',
  ['a.sm'] = '#include "stdio"\nf = |x| {\nprint \'\'\'' .. TEXT .. "'''\nx\n   }\n     [f 1]",
  ['a.sk'] = 'if "a" is "a":\n print "b"\n if "a" is "b":\n       crash\nprint "c"',
  ['tabs.s2'] = 'scope {\n\tprint(1,\n\t           2);\n\tprint(<<<END' .. TEXT .. 'END);\nprint(3);\n}',
  ['tabs.sm'] = 'f = |x|\n\tx + 1\ng = |x| {\nx\n}',
  ['two.s2'] = 'scope {\n  print(1);\n    \n  if(1) {\nprint(2);\n}\n}',
}

local function formatted(editor, file)
  local command = { 'fourfold', 'format', '--stdin-filename', file, '-' }
  local result = vim.system(command, { cwd = editor.workspace, stdin = editor:read(file) .. '\n' }):wait()
  assert(result.code == 0 and result.stdout ~= editor:read(file) .. '\n', 'Nothing was formatted. ' .. result.stderr)
  return result.stdout
end

local function expect_as_formatted(editor, files, with_server)
  for _, file in ipairs(files) do
    editor:write(file, MESSY[file])
    local wanted = formatted(editor, file)
    editor:command('edit! ' .. file)
    if with_server then
      editor:await_server()
    end
    for _, keys in ipairs({ 'gg=G', 'ggVG=', ':normal! gg=G<CR>' }) do
      editor:type(keys)
      editor:expect_text(wanted)
      editor:type('u')
      editor:expect_text(MESSY[file])
    end
    editor:command('execute "normal! gg=G" | write')
    assert(editor:read(file) .. '\n' == wanted, file .. ' was saved as:\n' .. editor:read(file))
  end
end

return function(test)
  test('indent: while typing', function(editor)
    editor:stop_server()
    for file, text in vim.spairs(TYPED) do
      editor:command('edit! ' .. vim.fn.fnameescape(file))
      editor:type('i' .. text:gsub('<', '<LT>'):gsub('\n *', '<CR>') .. '<Esc>')
      editor:expect_text(text)
    end
  end)

  test('indent: a new line follows a hand-aligned one', function(editor)
    editor:stop_server()
    editor:write('a.s2', 'print(a,\n      b,')
    editor:command('edit a.s2')
    editor:type('==Goc);<CR>d;<Esc>')
    editor:expect_text('print(a,\n      b,\n      c);\nd;')
  end)

  test('indent: = agrees with the formatter', function(editor)
    expect_as_formatted(editor, vim.tbl_keys(MESSY), true)
  end)

  test('indent: = without the server', function(editor)
    editor:stop_server()
    expect_as_formatted(editor, { 'a.s2', 'a.whcl', 'a.sm', 'a.sk', 'two.s2' }, false)
  end)

  test('indent: = in a file with a syntax error', function(editor)
    editor:write('a.s2', 'scope {\nvar = ;\nprint(<<<END' .. TEXT .. 'END);\n}')
    editor:command('edit a.s2')
    editor:await_server()
    editor:type('gg=G')
    editor:expect_text('scope {\n    var = ;\n    print(<<<END' .. TEXT .. 'END);\n}')
  end)

  test('indent: = that starts on a blank line in a heredoc', function(editor)
    local start = 'print(<<<END\n   \n\ta\nEND);\n'
    editor:write('a.s2', start .. '  print(1);')
    editor:command('edit a.s2')
    editor:await_server()
    for _, keys in ipairs({ '2G==G==', '2G=G', '2GVG=', '2G=/1<CR>' }) do
      editor:type(keys)
      editor:expect_text(start .. 'print(1);')
      editor:command('edit!')
    end
  end)

  test('indent: = on one line moves only that line, or its whole Skripty block', function(editor)
    editor:stop_server()
    editor:write('a.s2', 'scope {\nf();\ng();\n}')
    editor:command('edit a.s2')
    editor:type('j==')
    editor:expect_text('scope {\n    f();\ng();\n}')
    editor:write('a.sk', 'if {a}:\n crash\n crash\nif {b}:\n crash')
    editor:command('edit! a.sk')
    editor:type('j==')
    editor:expect_text('if {a}:\n    crash\n    crash\nif {b}:\n crash')
  end)

  test("indent: the file's style, then the user's", function(editor)
    editor:stop_server()
    editor:command('set expandtab shiftwidth=3')
    editor:write('own.s2', 'scope {\n  f();\n}')
    editor:write('kept.s2', 'scope {\n  f();\n}')
    for _, case in ipairs({ { 'edit own.s2', 2 }, { 'edit new.s2', 3 }, { 'let g:fourfold_detect_indent = 0 | edit kept.s2', 3 } }) do
      editor:command(case[1])
      editor:expect('the width after ' .. case[1], case[2], function()
        return vim.fn.shiftwidth()
      end)
    end
  end)
end
