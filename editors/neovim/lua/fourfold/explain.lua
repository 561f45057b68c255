-- Shows a rule's page in a floating window.
local M = {}

--- The code of the finding on the cursor's line that is nearest to the cursor.
local function code_at_cursor()
  local line, column = unpack(vim.api.nvim_win_get_cursor(0))
  local nearest, least = nil, math.huge
  for _, finding in ipairs(vim.diagnostic.get(0, { lnum = line - 1 })) do
    local distance = math.max(finding.col - column, column + 1 - finding.end_col, 0)
    if finding.source == 'fourfold' and distance < least then
      nearest, least = finding, distance
    end
  end
  return nearest and nearest.code
end

---@param code? string a rule's code; by default that of the finding under the cursor
function M.show(code)
  code = code or code_at_cursor()
  if not code then
    return vim.notify('There is no finding on this line.', vim.log.levels.WARN)
  end
  local program = require('fourfold.server').program() or { 'fourfold' }
  if vim.fn.executable(program[1]) == 0 then
    return vim.notify(('`%s` was not found. See :checkhealth fourfold'):format(program[1]), vim.log.levels.ERROR)
  end
  local result = vim.system(vim.list_extend(program, { 'explain', code }), { text = true }):wait()
  if result.code ~= 0 then
    return vim.notify(vim.trim(result.stderr), vim.log.levels.ERROR)
  end
  local page = vim.split(result.stdout, '\n', { trimempty = true })
  vim.lsp.util.open_floating_preview(page, 'markdown', { focus_id = 'fourfold-explain-' .. code })
end

return M
