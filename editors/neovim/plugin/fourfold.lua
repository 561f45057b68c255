if vim.g.loaded_fourfold then
  return
end
vim.g.loaded_fourfold = true

vim.api.nvim_create_user_command('FourfoldTree', function()
  require('fourfold.tree').show()
end, { desc = "Show the script's tree beside it" })

for _, filetype in ipairs({ 's2', 'whcl' }) do
  vim.api.nvim_set_hl(0, '@lsp.mod.dynamic.' .. filetype, { default = true, link = 'FourfoldDynamic' })
end

-- whcl's flags are `label` tokens, a type that Neovim gives no colour.
vim.api.nvim_set_hl(0, '@lsp.type.label.whcl', { default = true, link = 'Special' })

local function define_highlight()
  vim.api.nvim_set_hl(0, 'FourfoldDynamic', { default = true, italic = true, underdotted = true })
end

define_highlight()
-- A colour scheme starts by clearing every group but the default links.
vim.api.nvim_create_autocmd('ColorScheme', {
  group = vim.api.nvim_create_augroup('fourfold', {}),
  callback = define_highlight,
})
