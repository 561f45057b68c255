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
  init_options = {
    -- Neovim 0.11 pulls findings only for the buffer being edited, and an edit can change another file's.
    diagnostics = 'push',
    -- Neovim hides a link's address, but still counts its width when it wraps the line.
    hoverLinks = false,
    typingDelay = 1000,
  },
  -- For :FourfoldMove, and for file managers that ask the server before they move a file.
  capabilities = { workspace = { fileOperations = { willRename = true, didRename = true } } },
}
