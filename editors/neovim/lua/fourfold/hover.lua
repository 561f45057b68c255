-- Neovim 0.11 wraps a hover's long lines in mid-word. This makes a script's hovers wrap between words.
local M = {}

local FILETYPES = vim.tbl_values(require('fourfold.filetypes').BY_EXTENSION)

--- Takes the buffer of any Markdown window, and leaves it alone unless it is a script's hover.
function M.wrap_at_words(buffer)
  for _, window in ipairs(vim.fn.win_findbuf(buffer)) do
    local script = vim.w[window].lsp_floating_bufnr
    if script and vim.api.nvim_buf_is_valid(script) and vim.list_contains(FILETYPES, vim.bo[script].filetype) then
      local before = vim.api.nvim_win_text_height(window, {}).all
      vim.wo[window].linebreak = before > vim.api.nvim_buf_line_count(buffer)
      local added = vim.api.nvim_win_text_height(window, {}).all - before
      vim.api.nvim_win_set_height(window, vim.api.nvim_win_get_height(window) + added)
    end
  end
end

return M
