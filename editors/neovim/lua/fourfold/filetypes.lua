-- Which files are scripts.
local M = {}

M.BY_EXTENSION = { s2 = 's2', whcl = 'whcl', sk = 'skripty', sm = 'smile' }
local BY_INTERPRETER = { s2sh = 's2', s2sh2 = 's2', whclsh = 'whcl', smile = 'smile' }

local function by_first_line(_, buffer)
  local first_line = buffer and vim.api.nvim_buf_get_lines(buffer, 0, 1, false)[1] or ''
  for word in (first_line:match('^#!(.*)') or ''):gmatch('%S+') do
    local filetype = BY_INTERPRETER[vim.fs.basename(word)]
    if filetype then
      return filetype
    end
  end
end

function M.register()
  vim.filetype.add({
    extension = M.BY_EXTENSION,
    -- Patterns are keys that all plugins share, so this one is spelt unlike the usual `.*`.
    pattern = { ['.*[^/]'] = { by_first_line, { priority = -math.huge } } },
  })
end

--- Gives their file type to the scripts that were opened before the plugin was loaded.
function M.detect_open_buffers()
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    -- `conf` is Neovim's guess for any unknown file that starts with a `#` comment.
    if vim.api.nvim_buf_is_loaded(buffer) and vim.list_contains({ '', 'conf' }, vim.bo[buffer].filetype) then
      local filetype = vim.filetype.match({ buf = buffer })
      if vim.list_contains(vim.tbl_values(M.BY_EXTENSION), filetype) then
        vim.bo[buffer].filetype = filetype
      end
    end
  end
end

return M
