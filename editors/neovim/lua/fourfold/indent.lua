-- Indentation while typing, from the line above. The server's formatter does the exact job.
local M = {}

--- A line without its one-line strings and its comment.
local function code(number)
  local text = vim.fn.getline(number):gsub('\\.', ''):gsub('"[^"]*"', '""'):gsub("'[^']*'", "''")
  local comment = vim.bo.commentstring:match('^%S+')
  local start = comment and text:find(comment, 1, true)
  return start and text:sub(1, start - 1) or text
end

function M.brackets()
  local above = vim.fn.prevnonblank(vim.v.lnum - 1)
  local unpaired = code(above):gsub('%b{}', ''):gsub('%b()', ''):gsub('%b[]', '')
  local steps = (unpaired:find('[{(%[]') and 1 or 0) - (code(vim.v.lnum):find('^%s*[})%]]') and 1 or 0)
  return math.max(0, vim.fn.indent(above) + steps * vim.fn.shiftwidth())
end

function M.colon()
  local above = vim.fn.prevnonblank(vim.v.lnum - 1)
  -- Indentation is meaning here, so any other line keeps what it has.
  return code(above):find(':%s*$') and vim.fn.indent(above) + vim.fn.shiftwidth() or -1
end

---@param style 'brackets'|'colon' what opens a block
function M.setup(style)
  if vim.b.did_indent then
    return
  end
  vim.b.did_indent = 1
  vim.bo.indentexpr = ("v:lua.require'fourfold.indent'.%s()"):format(style)
  vim.bo.indentkeys = style == 'brackets' and '0},0),0],!^F,o,O' or '!^F,o,O'
  vim.b.undo_indent = 'setlocal indentexpr< indentkeys<'
end

return M
