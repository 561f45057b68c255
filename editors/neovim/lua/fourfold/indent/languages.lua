-- What indentation needs to know of the three languages whose blocks are brackets.
--
-- `token(line, column)` returns the kind of the token there and its last column. The kinds are `code`,
-- `comment`, `block comment` and `text`. The last two may run over several lines, so for them it
-- returns the last column of the opener, then the closer, and whether a backslash escapes.
--
-- `continues(group, first)` says whether a line that starts with the token `first` carries on the
-- statement above it. `holds(group, opener)` says what a bracket opens: `statements`, `items` or `text`.
-- `keeps_alignment` says whether the formatter keeps lines that were aligned by hand.
local M = {}

local function set(words)
  local members = {}
  for word in words:gmatch('%S+') do
    members[word] = true
  end
  return members
end

local function last_column(line, column, pattern)
  return select(2, line:find(pattern, column))
end

local function comment_token(line, column)
  local start = line:sub(column, column + 1)
  if start == '//' or (start == '#!' and column == 1) then
    return 'comment', #line
  elseif start == '/*' then
    return 'block comment', column + 1, '*/'
  end
end

--- s2 and whcl write their strings and heredocs alike, but differ in what a name is.
local function cwal_token(line, column, name)
  local character = line:sub(column, column)
  if character == '"' or character == "'" then
    return 'text', column, character, true
  elseif character == '{' and line:sub(column, column + 2) == '{{{' then
    return 'text', column + 2, '}}}'
  elseif character == '<' then
    for _, tag in ipairs({ name, '"[^"]*"', "'[^']*'" }) do
      local _, last, closer = line:find('^<<<:?%s*(' .. tag .. ')', column)
      if last then
        return 'text', last, closer
      end
    end
  elseif character == '/' or character == '#' then
    local kind, last, closer = comment_token(line, column)
    if kind then
      return kind, last, closer
    end
  end
  return 'code', last_column(line, column, '^' .. name) or last_column(line, column, '^=>') or column
end

local S2_BEFORE_OBJECT = set('= ( [ , : ? | & enum return throw')
local S2_QUOTING = set('break eval exit fatal return')
local S2_LEADING_OPERATORS = set('. ? : + - * / % & |')

M.s2 = {
  keeps_alignment = true,
  token = function(line, column)
    return cwal_token(line, column, '[%w_$\128-\255]+')
  end,
  continues = function(group, first)
    if not group.last or group.last == ';' or group.opener == '(' or first == '{' then
      return false
    elseif group.holds == 'items' then
      return group.last ~= ',' and group.last ~= '#' and first ~= ','
    elseif group.last == '}' then
      return S2_LEADING_OPERATORS[first] ~= nil
    end
    return first ~= 'else' and first ~= ';'
  end,
  holds = function(group, opener)
    local is_block = opener == '{' and not S2_BEFORE_OBJECT[group.last or group.opener]
    return is_block and group.before_last ~= 'enum' and 'statements' or 'items'
  end,
  --- `eval => …` makes a string of the source text that follows.
  quotes_rest = function(group, token)
    return token == '=>' and S2_QUOTING[group.last] ~= nil
  end,
}

local WHCL_TAKING_CODE = set('affirm array assert catch do eval for foreach if object proc while with')
local WHCL_TAKING_COMMAND = set('const decl return set throw')

M.whcl = {
  keeps_alignment = true,
  ends_at_line_end = true,
  token = function(line, column)
    if line:sub(column, column) == '#' and (';' .. line:sub(1, column - 1)):find(';%s*$') then
      return 'comment', #line
    end
    return cwal_token(line, column, '[%w_\128-\255][-%w_\128-\255]*')
  end,
  continues = function(group)
    return group.last == '\\'
  end,
  --- Braces hold a string, unless they are given to a command that is known to run them.
  holds = function(group, opener)
    if opener ~= '{' then
      return 'items'
    end
    local words = group.tokens
    local runs = WHCL_TAKING_CODE[words[1]] or (words[1] == 'return' and WHCL_TAKING_CODE[words[2]])
    -- As in `decl name proc {…} {…}`, where the command follows the name.
    for index = 3, WHCL_TAKING_COMMAND[words[1]] and #words or 0 do
      runs = runs or (WHCL_TAKING_CODE[words[index]] and words[index - 1]:find('^[%w_%]]') and words[index - 2] ~= '-')
    end
    return runs and 'statements' or 'text'
  end,
}

local SMILE_UNFINISHED = set('= + - * / < > : | , and do else or then')

M.smile = {
  token = function(line, column)
    local kind, last, closer = comment_token(line, column)
    if kind then
      return kind, last, closer
    end
    local quotes = line:match('^"""+', column) or line:match("^'''+", column)
    if quotes then
      return 'text', column + #quotes - 1, quotes, quotes:sub(1, 1) == '"'
    elseif last_column(line, column, '^%-%-%-%-%-') or last_column(line, column, '^=====') then
      return 'comment', #line
    end
    local opener = line:match('^"', column) or line:match('^#/', column)
    if opener then
      -- These end with their line, so they are one token.
      local plain = line:sub(column + #opener):gsub('\\.', '  ')
      return 'code', column + #opener - 1 + (plain:find(opener:sub(-1), 1, true) or #plain)
    end
    for _, pattern in ipairs({ "^''.-''", "^'\\.[^']*'", "^'[^']+'", '^[%w_$\128-\255][%w_$\128-\255\'"!?~]*' }) do
      last = last or last_column(line, column, pattern)
    end
    return 'code', last or column
  end,
  continues = function(group, first)
    return group.holds == 'statements' and SMILE_UNFINISHED[group.last] ~= nil and first ~= '{'
  end,
  holds = function(group, opener)
    return opener == '{' and group.last ~= 'new' and group.before_last ~= 'new' and 'statements' or 'items'
  end,
}

return M
