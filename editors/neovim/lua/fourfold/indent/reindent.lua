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
---@field margins (string|false)[] each line's new indentation, or false to leave the line alone
---@field first integer the first line that Neovim asked about
---@field last integer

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
  if #lines ~= #plan.lines then
    return
  end
  local first, last = rules.moving_together(plan.lines, plan.first, plan.last)
  -- Neovim does not ask about the blank lines at the end of its range.
  while plan.lines[last + 1] and not plan.lines[last + 1]:find('%S') do
    last = last + 1
  end
  for number = first, last do
    local text, margin = without_margin(lines[number]), plan.margins[number]
    local wanted = margin and (text == '' and lines[number] or margin .. text) or plan.lines[number]
    if wanted ~= lines[number] and text == without_margin(plan.lines[number]) then
      pcall(vim.cmd.undojoin)
      local new_margin = wanted:sub(1, #wanted - #text)
      vim.api.nvim_buf_set_text(0, number - 1, 0, number - 1, #lines[number] - #text, { new_margin })
    end
  end
end

---@return fourfold.Plan
local function make_plan(number)
  local lines = vim.api.nvim_buf_get_lines(0, 0, -1, false)
  local plan = { buffer = vim.api.nvim_get_current_buf(), tick = vim.b.changedtick, lines = lines, first = number }
  plan.margins = margins_from_server() or margins_from_rules(lines)

  -- No event marks the operator's end, so the first of several takes its place.
  local group = vim.api.nvim_create_augroup('fourfold_reindent', {})
  local function finish()
    if current == plan and vim.api.nvim_buf_is_loaded(plan.buffer) then
      current = nil
      vim.api.nvim_clear_autocmds({ group = group })
      vim.api.nvim_buf_call(plan.buffer, function()
        put_in_place(plan)
      end)
    end
  end
  vim.api.nvim_create_autocmd({ 'ModeChanged', 'BufWritePre' }, { group = group, callback = finish })
  vim.schedule(finish)
  return plan
end

--- The width of a line's new indentation, or -1 to keep what it has.
function M.width(number)
  if not (current and current.buffer == vim.api.nvim_get_current_buf() and current.tick == vim.b.changedtick) then
    current = make_plan(number)
  end
  current.first, current.last = math.min(current.first, number), math.max(current.last or 0, number)
  local margin = current.margins[number]
  return margin and vim.fn.strdisplaywidth(margin) or -1
end

return M
