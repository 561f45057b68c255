---@type vim.lsp.Config
return {
  cmd = { 'fourfold', 'serve', '--stdio' },
  filetypes = { 's2', 'whcl', 'skripty', 'smile' },
  root_markers = { 'fourfold.toml', '.git' },
  -- Neovim 0.11 pulls findings only for the buffer being edited, and an edit can change another file's.
  init_options = { diagnostics = 'push' },
}
