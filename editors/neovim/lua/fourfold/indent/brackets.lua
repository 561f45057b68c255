-- Indentation by brackets, for s2, whcl and Smile. It needs no server, and it accepts broken code.
local M = {}

local OPENER_OF = { [')'] = '(', [']'] = '[', ['}'] = '{' }
local IS_OPENER = { ['('] = true, ['['] = true, ['{'] = true }

---@class fourfold.Group The inside of a bracket, or the whole file.
---@field opener? string
---@field outer? fourfold.Group
---@field base integer the indentation of its closer; what it holds is one level deeper
---@field holds 'statements'|'items'|'text'
---@field is_verbatim? boolean whether it is a string, or lies in one
---@field quoting? boolean whether the rest of its current statement is a string
---@field tokens string[] the tokens of its current statement
---@field last? string its latest token
---@field before_last? string
---@field line? integer the line of its opener
---@field is_hanging? boolean whether its first item stands on that line, so that others may be aligned with it
---@field statement_line? integer where its current statement starts
---@field item_indent? integer the indentation of the latest line that started in it

--- Reads lines from first to last, and knows at each line's start where it stands.
---@class fourfold.Reader
---@field group fourfold.Group
---@field open? {closer: string, escapes: boolean?, is_comment: boolean, line: integer} an unfinished string or comment
local Reader = {}
Reader.__index = Reader

local function new_reader(language, step)
  local group = { base = -step, holds = 'statements', tokens = {} }
  return setmetatable({ language = language, step = step, group = group }, Reader)
end

--- The column after the closer of the open string or comment, or nil if it is not on this line.
function Reader:pass_open(line, column)
  local rest = line:sub(column)
  local _, last = (self.open.escapes and rest:gsub('\\.', '  ') or rest):find(self.open.closer, 1, true)
  if last then
    self.open = nil
    return column + last
  end
end

--- The group that a closer ends. A closer of the wrong kind ends none.
function Reader:closed_by(token)
  local group = OPENER_OF[token] and self.group
  while group and group.opener ~= OPENER_OF[token] do
    -- A brace also ends the parentheses that were left open in its block.
    group = token == '}' and group.outer or nil
  end
  return group
end

function Reader:add(token, number)
  local group = self.group
  group.is_hanging = group.is_hanging or (group.line == number and group.holds == 'items')
  if token == ';' then
    group.tokens, group.quoting = {}, false
  else
    group.quoting = group.quoting or (self.language.quotes_rest and self.language.quotes_rest(group, token))
    table.insert(group.tokens, token)
  end
  group.before_last, group.last = group.last, token
end

--- Reads a line whose indentation is `indent`.
function Reader:read(line, number, indent)
  local column = 1
  if self.open then
    column, indent = self:pass_open(line, 1), self.indent
  elseif line:find('%S') then
    self.group.item_indent = indent
  end
  while column do
    column = line:find('%S', column)
    if not column then
      break
    end
    local kind, last, closer, escapes = self.language.token(line, column)
    local token, group = line:sub(column, last), self.group
    column = last + 1
    if closer then
      if kind == 'text' then
        self:add('"', number)
      end
      self.open = { closer = closer, escapes = escapes, is_comment = kind ~= 'text', line = number }
      column = self:pass_open(line, column)
    elseif IS_OPENER[token] then
      local holds = self.language.holds(group, token)
      self:add(token, number)
      self.group = { opener = token, outer = group, base = indent, holds = holds, tokens = {}, line = number }
      self.group.is_verbatim = group.is_verbatim or group.quoting or holds == 'text'
    elseif self:closed_by(token) then
      local closed = self:closed_by(token)
      self.group, indent = closed.outer, closed.base
      self:add(token, number)
    elseif kind == 'code' then
      self:add(token, number)
    end
  end
  self.indent = indent
  if self.language.ends_at_line_end and not self.open then
    local group = self.group
    if group.last ~= '\\' or not line:find('\\$') then
      group.tokens, group.last = {}, nil
    end
  end
end

--- The indentation that a line should have, whether it starts with a closer, and whether it continues a statement.
function Reader:wanted(line)
  local column, first = line:find('%S'), nil
  if column then
    first = line:sub(column, (select(2, self.language.token(line, column))))
  end
  local closed = self:closed_by(first)
  if closed then
    return closed.base, true, false
  end
  local continues = self.language.continues(self.group, first)
  return self.group.base + self.step * (continues and 2 or 1), false, continues
end

local function width(line)
  local blanks = line:match('^[ \t]*')
  return blanks:find('\t') and vim.fn.strdisplaywidth(blanks) or #blanks
end

--- The indentation of the last of `lines`, which is being typed, or -1 to keep what it has.
function M.while_typing(lines, language, step)
  local reader, line = new_reader(language, step), lines[#lines]
  for number = 1, #lines - 1 do
    reader:read(lines[number], number, width(lines[number]))
  end
  local open = reader.open
  if open and open.is_comment then
    return line:find('^%s*%*') and width(lines[open.line]) + 1 or -1
  elseif open then
    -- 'autoindent' would copy the indentation of the code into the string.
    return open.line == #lines - 1 and not line:find('%S') and 0 or -1
  end
  local wanted, closes = reader:wanted(line)
  return not closes and reader.group.is_hanging and reader.group.item_indent or wanted
end

--- The indentation of each of `lines`, or false for a line that must stay as it is.
---@return (integer|false)[]
function M.of_all(lines, language, step)
  local reader, indents = new_reader(language, step), {}
  for number, line in ipairs(lines) do
    local group, indent, closes, continues = reader.group, false, false, false
    if not (reader.open or group.is_verbatim or group.quoting) then
      indent, closes, continues = reader:wanted(line)
      group.statement_line = continues and group.statement_line or number
      -- A line that was aligned by hand with an earlier one keeps its distance from it.
      local anchor = not closes and (group.is_hanging and group.line or group.statement_line)
      if language.keeps_alignment and anchor and width(line) > width(lines[anchor]) then
        indent = (indents[anchor] or width(lines[anchor])) + width(line) - width(lines[anchor])
      end
    end
    reader:read(line, number, indent or width(line))
    -- The first line of a long comment stays in line with the rest of it.
    local leads_comment = reader.open and reader.open.is_comment and line:find('^%s*/%*')
    indents[number] = not leads_comment and indent
  end
  return indents
end

return M
