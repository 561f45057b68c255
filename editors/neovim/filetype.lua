-- lazy.nvim turns off the loading of plugin/ and ftdetect/. Neovim still runs this file after init.lua,
-- so the plugin also works when its folder is added to the runtime path by hand.
require('fourfold').load()
