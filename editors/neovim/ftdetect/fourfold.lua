local interpreters = { s2sh = 's2', s2sh2 = 's2', whclsh = 'whcl', smile = 'smile' }

local function by_interpreter(_, buffer)
  local first_line = buffer and vim.api.nvim_buf_get_lines(buffer, 0, 1, false)[1] or ''
  for word in (first_line:match('^#!(.*)') or ''):gmatch('%S+') do
    local filetype = interpreters[vim.fs.basename(word)]
    if filetype then
      return filetype
    end
  end
end

vim.filetype.add({
  extension = { s2 = 's2', whcl = 'whcl', sk = 'skripty', sm = 'smile' },
  -- Patterns are keys that all plugins share, so this one is spelt unlike the usual `.*`.
  pattern = { ['.*[^/]'] = { by_interpreter, { priority = -math.huge } } },
})
