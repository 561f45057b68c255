-- lazy.nvim runs this file for a spec with `ft`, before the repository is on the runtime path.
local root = vim.fn.fnamemodify(debug.getinfo(1, 'S').source:sub(2), ':p:h:h')
dofile(root .. '/editors/neovim/ftdetect/fourfold.lua')
