-- :checkhealth fourfold
local M = {}

local health = vim.health
local TIMEOUT_MS = 60000

local function check_program()
  local program = require('fourfold.server').program()
  if not program then
    return health.info('`cmd` is a function, so the program was not checked.')
  end
  if vim.fn.executable(program[1]) == 0 then
    return health.error(('`%s` was not found.'):format(program[1]), {
      "Install it: run `pipx install .` in Fourfold's folder (Python 3.11 or later).",
      "Or name it: `vim.lsp.config('fourfold', { cmd = { '/path/to/fourfold', 'serve' } })`.",
    })
  end
  local probe = vim.list_extend(program, { '--version' })
  local result = vim.system(probe, { text = true }):wait(TIMEOUT_MS)
  if result.code == 0 then
    health.ok(('%s (%s)'):format(vim.trim(result.stdout), vim.fn.exepath(probe[1])))
  else
    health.error(('`%s` failed: %s'):format(table.concat(probe, ' '), vim.trim(result.stderr or '')))
  end
end

local function check_server()
  if not vim.lsp.is_enabled then
    health.info('This Neovim cannot tell whether the server is enabled.')
  elseif vim.lsp.is_enabled('fourfold') then
    health.ok('The server is enabled.')
  else
    health.warn('The server is not enabled.', "Add `vim.lsp.enable('fourfold')` to your init.lua.")
  end
  for _, client in ipairs(vim.lsp.get_clients({ name = 'fourfold' })) do
    health.info(('Running in %s.'):format(client.root_dir or 'no project'))
  end
end

local function check_filetypes()
  for extension, wanted in vim.spairs(require('fourfold.filetypes').BY_EXTENSION) do
    local found = vim.filetype.match({ filename = 'script.' .. extension })
    if found == wanted then
      health.ok(('*.%s files are `%s`.'):format(extension, wanted))
    else
      health.warn(
        ('*.%s files are `%s`, not `%s`.'):format(extension, found or 'of no type', wanted),
        ("Add `vim.filetype.add({ extension = { %s = '%s' } })` to your init.lua."):format(extension, wanted)
      )
    end
  end
end

function M.check()
  health.start('Fourfold')
  if vim.fn.has('nvim-0.11') == 0 then
    return health.error('Fourfold needs Neovim 0.11 or later.')
  end
  check_program()
  check_server()
  check_filetypes()
end

return M
