---@type vim.lsp.Config
return {
  cmd = { 'fourfold', 'serve', '--stdio' },
  filetypes = { 's2', 'whcl', 'skripty', 'smile' },
  root_markers = { 'fourfold.toml', '.git' },
  -- Neovim gives all unnamed buffers one URI, and files the answers for it under new, empty buffers.
  root_dir = function(buffer, attach)
    if vim.api.nvim_buf_get_name(buffer) ~= '' then
      attach(vim.fs.root(buffer, vim.lsp.config.fourfold.root_markers))
    end
  end,
  -- Neovim 0.11 pulls findings only for the buffer being edited, and an edit can change another file's.
  init_options = { diagnostics = 'push' },
}
