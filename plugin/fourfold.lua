-- Loads the Neovim plugin when the whole repository is installed. See lua/fourfold.lua.
require('fourfold').load()
