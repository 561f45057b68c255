-- The `=` operator. It gives what `fourfold format` gives, or follows the plugin's own rules if the
-- server cannot say.
--
-- Neovim asks only for each line's width. It then rewrites the line's tabs and spaces even if the width is
-- the same, and it empties blank lines without asking. Both would change a heredoc. So the exact text of
-- each line is planned at the start, and put in place when the operator has finished.
local M = {}

local rules = require('fourfold.indent.rules')
local server = require('fourfold.server')

---@class fourfold.Plan
---@field buffer integer
---@field tick integer the buffer's `changedtick`, which stays the same until the operator has finished
---@field lines string[] the text before the operator
---@field margins? (string|false)[] each line's new indentation, or false to leave the line alone
---@field first? integer the first line that Neovim asked about
---@field last? integer

---@type fourfold.Plan?
local current

local function margins_from_server()
  local client = server.client()
  local margins = client
    and server.ask(client, 'fourfold/indentation', {
      textDocument = vim.lsp.util.make_text_document_params(),
      options = { tabSize = vim.fn.shiftwidth(), insertSpaces = vim.bo.expandtab },
    })
  if not margins then
    return nil
  end
  local known = {}
  for number = 1, vim.fn.line('$') do
    known[number] = type(margins[number]) == 'string' and margins[number]
  end
  return known
end

local function margins_from_rules(lines)
  local tabstop = vim.bo.expandtab and math.huge or vim.bo.tabstop
  return vim.tbl_map(function(indent)
    return indent and ('\t'):rep(math.floor(indent / tabstop)) .. (' '):rep(math.fmod(indent, tabstop))
  end, rules.of_all(lines, vim.fn.shiftwidth()))
end

local function without_margin(line)
  return (line:gsub('^[ \t]+', ''))
end

---@param plan fourfold.Plan
local function put_in_place(plan)
  local lines = vim.api.nvim_buf_get_lines(0, 0, -1, false)
  if vim.b.changedtick == plan.tick or #lines ~= #plan.lines then
    return
  end
  local margins = plan.margins or margins_from_rules(plan.lines)
  local first, last = rules.moving_together(plan.lines, plan.first or 1, plan.last or 1)
  for number, line in ipairs(lines) do
    local text, wanted = without_margin(line), line
    if not margins[number] then
      wanted = plan.lines[number]
    elseif plan.first and first <= number and number <= last and text ~= '' then
      wanted = margins[number] .. text
    end
    if wanted ~= line and text == without_margin(plan.lines[number]) then
      pcall(vim.cmd.undojoin)
      vim.api.nvim_buf_set_text(0, number - 1, 0, number - 1, #line - #text, { wanted:sub(1, #wanted - #text) })
    end
  end
end

local function finish()
  local plan = current
  current = nil
  if plan and vim.v.operator == '=' and vim.api.nvim_buf_is_loaded(plan.buffer) then
    vim.api.nvim_buf_call(plan.buffer, function()
      put_in_place(plan)
    end)
  end
end

local function begin()
  local lines = vim.api.nvim_buf_get_lines(0, 0, -1, false)
  current = { buffer = vim.api.nvim_get_current_buf(), tick = vim.b.changedtick, lines = lines }
  return current
end

--- No event marks the operator's start or end, so changes of mode stand in for them.
---@param group integer the group for the current buffer's autocommands
function M.watch(group)
  vim.api.nvim_create_autocmd('BufWritePre', { group = group, buffer = 0, callback = finish })
  vim.api.nvim_create_autocmd('ModeChanged', {
    group = group,
    buffer = 0,
    callback = function()
      finish()
      local mode = vim.v.event.new_mode
      if mode:find('^[vV\22]') or (vim.startswith(mode, 'no') and vim.v.operator == '=') then
        begin()
      end
    end,
  })
end

--- The width of a line's new indentation, or -1 to keep what it has.
function M.width(number)
  local plan = current
  if not (plan and plan.buffer == vim.api.nvim_get_current_buf() and plan.tick == vim.b.changedtick) then
    plan = begin()
  end
  if not plan.margins then
    -- Scheduled work runs while the server is waited for, and must not finish this plan.
    current = nil
    plan.margins = margins_from_server() or margins_from_rules(plan.lines)
    plan.first, current = number, plan
    vim.schedule(finish)
  end
  plan.last = number
  return plan.margins[number] and vim.fn.strdisplaywidth(plan.margins[number]) or -1
end

return M
