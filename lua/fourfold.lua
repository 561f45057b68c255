-- Plugin managers put the repository's root on Neovim's runtime path, but the plugin is in editors/neovim.
-- This file adds that folder, and returns the plugin's own module.
local root = vim.fn.fnamemodify(debug.getinfo(1, 'S').source:sub(2), ':p:h:h')
local plugin = vim.fs.normalize(root .. '/editors/neovim')

vim.opt.runtimepath:append(vim.fn.escape(plugin, ','))
return dofile(plugin .. '/lua/fourfold/init.lua')
