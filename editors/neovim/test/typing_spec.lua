-- A correct program in each dialect, typed key by key with the default settings.
local KEY_INTERVAL_MS = 50
-- Neovim sends a buffer's first edit only after a pause, and later ones as they come.
local FIRST_PAUSE_MS = 500
local MOST_APPEARANCES = 5

--- The keys that type a program. The editor indents, but only the typist knows where a Skripty block ends.
local function keys_of(lines, dedents_by_hand)
  local keys, above = {}, ''
  for number, line in ipairs(lines) do
    local margin, text = line:match('^( *)(.*)')
    if number > 1 then
      table.insert(keys, '<CR>')
    end
    for _ = 1, dedents_by_hand and (#above - #margin) / 4 or 0 do
      table.insert(keys, '<BS>')
    end
    for character in text:gmatch('.') do
      table.insert(keys, character == '<' and '<LT>' or character)
    end
    above = margin
  end
  return keys
end

--- Counts, in `g:appearances`, each time that the buffer gets a finding that it did not have.
local function count_appearances()
  local before = 0
  vim.g.appearances = 0
  vim.api.nvim_create_autocmd('DiagnosticChanged', {
    buffer = 0,
    callback = function()
      local now = #vim.diagnostic.get(0, { severity = { min = vim.diagnostic.severity.INFO } })
      vim.g.appearances = vim.g.appearances + (now > before and 1 or 0)
      before = now
    end,
  })
end

return function(test, repository)
  for file in vim.fs.dir(repository .. '/editors/programs') do
    test('typing: ' .. file, function(editor)
      local lines = vim.fn.readfile(repository .. '/editors/programs/' .. file)
      editor:command('edit ' .. file)
      editor:await_server()
      editor:run(count_appearances)
      editor:type('i')
      for index, key in ipairs(keys_of(lines, vim.endswith(file, '.sk'))) do
        editor:type(key)
        vim.wait(index == 1 and FIRST_PAUSE_MS or KEY_INTERVAL_MS)
      end
      editor:expect_text(table.concat(lines, '\n'))
      editor:expect_findings({})
      local appearances = tonumber(editor:command('echo g:appearances'))
      io.stdout:write(('      findings appeared %d times\n'):format(appearances))
      assert(appearances <= MOST_APPEARANCES)

      -- A finding that is held back still comes, once the typing stops.
      editor:type('<CR>qqq')
      editor:expect_findings({ { #lines + 1, 0, 3 } })
    end)
  end
end
