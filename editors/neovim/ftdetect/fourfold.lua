-- lazy.nvim runs this file for a spec with `ft`, before this folder is on the runtime path.
local plugin = vim.fn.fnamemodify(debug.getinfo(1, 'S').source:sub(2), ':p:h:h')
dofile(plugin .. '/lua/fourfold/filetypes.lua').register()
