-- The plugin's entry point. Every way of installing it ends in `load`.
local M = {}

local function define_highlights()
  vim.api.nvim_set_hl(0, 'FourfoldDynamic', { default = true, italic = true, underdotted = true })
  for _, filetype in ipairs({ 's2', 'whcl' }) do
    vim.api.nvim_set_hl(0, '@lsp.mod.dynamic.' .. filetype, { default = true, link = 'FourfoldDynamic' })
  end
  -- whcl's flags are `label` tokens, a type that Neovim gives no colour.
  vim.api.nvim_set_hl(0, '@lsp.type.label.whcl', { default = true, link = 'Special' })
end

local function define_commands()
  vim.api.nvim_create_user_command('FourfoldTree', function()
    require('fourfold.tree').show()
  end, { desc = "Show the script's tree beside it" })
  vim.api.nvim_create_user_command('FourfoldFix', function()
    require('fourfold.fix').all()
  end, { bar = true, desc = 'Apply every safe fix to the script' })
  vim.api.nvim_create_user_command('FourfoldExplain', function(command)
    require('fourfold.explain').show(command.fargs[1])
  end, { nargs = '?', desc = 'Show the page of the rule behind the finding under the cursor' })
  vim.api.nvim_create_user_command('FourfoldMove', function(command)
    require('fourfold.move').run(command.fargs)
  end, { nargs = '+', complete = 'file', desc = 'Move a file or folder, and update the imports' })
  vim.api.nvim_create_user_command('FourfoldReferences', function()
    require('fourfold.references').list()
  end, { desc = 'List the Skripty lines that use the Java pattern under the cursor' })
end

local function enable_server()
  if vim.v.vim_did_enter == 0 then
    return vim.lsp.enable('fourfold')
  end
  -- The server would start at once, before a plugin manager has passed its options to `setup`.
  vim.schedule(function()
    vim.lsp.enable('fourfold')
  end)
end

function M.load()
  if vim.g.loaded_fourfold then
    return
  end
  vim.g.loaded_fourfold = true
  if vim.fn.has('nvim-0.11') == 0 then
    return vim.notify('Fourfold needs Neovim 0.11 or later.', vim.log.levels.WARN)
  end

  define_commands()
  define_highlights()
  local group = vim.api.nvim_create_augroup('fourfold', {})
  -- A colour scheme starts by clearing every group but the default links.
  vim.api.nvim_create_autocmd('ColorScheme', { group = group, callback = define_highlights })
  vim.api.nvim_create_autocmd('FileType', {
    group = group,
    pattern = 'markdown',
    callback = vim.schedule_wrap(function(event)
      require('fourfold.hover').wrap_at_words(event.buf)
    end),
  })

  local filetypes = require('fourfold.filetypes')
  filetypes.register()
  if require('fourfold.settings').is_on('autostart') then
    enable_server()
  end
  filetypes.detect_open_buffers()
end

--- What lazy.nvim calls with a spec's `opts`.
---@param config? vim.lsp.Config changes to the server's configuration
function M.setup(config)
  vim.lsp.config('fourfold', config or {})
  M.load()
end

return M
