" Colours for whcl that need no server. The server's colours are drawn over them.
if exists('b:current_syntax')
  finish
endif

" A word is a command only at the start of a statement. Elsewhere it is a string.
let s:command = '\%(\%(^\|[;{]\|\%(^\|[[:space:][({@!]\)\[\)\s*\)\@80<=\<'
let s:builtins = 'affirm alias array assert break catch concat const continue decl decr do echo eval exception'
      \ . ' exit expr for foreach if incr info new object pragma proc return set throw unset while with'
execute 'syntax match whclCall "' . s:command . '\h\k*\>[.[]\@!"'
execute 'syntax match whclKeyword "' . s:command . '\%(' . substitute(s:builtins, ' ', '\\|', 'g') . '\)\>"'
unlet s:command s:builtins
syntax match whclKeyword "\%(}\s*\)\@20<=\<\%(else\%(\s\+if\)\=\|using\|while\)\>"

syntax keyword whclConstant true false null undefined __COLUMN __FILE __FILEDIR __FLC __LINE
syntax match whclFlag "\k\@1<!--\=\h\k*"
syntax match whclNumber "\k\@1<![-+]\=\%(0[xX][[:xdigit:]_]\+\|0o[0-7_]\+\|0[bB][01_]\+\|\d[0-9_]*\%(\.\d\+\)\=\)"
syntax match whclVariable "\$\K\k*"
syntax match whclEscape "\\$"

syntax match whclEscape contained "\\\%(u\x\{4}\|U\x\{8}\|[btnrfv0\\'"]\)"
syntax region whclString start=+\z(["']\)+ skip=+\\.+ end=+\z1+ contains=whclEscape
syntax region whclHeredoc matchgroup=whclHeredocTag start=+<<<:\=\z(\K\k*\|"[^"]*"\|'[^']*'\)+ end=+\z1+
syntax region whclHeredoc matchgroup=whclHeredocTag start=+{{{:\=+ end=+}}}+

syntax keyword whclTodo contained TODO FIXME XXX
syntax match whclComment "\%(^\|;\@1<=\)\s*#.*\|//.*" contains=whclTodo,@Spell
syntax region whclComment start=+/\*+ end=+\*/+ contains=whclTodo,@Spell

" Nothing inside a heredoc shows that it is one.
syntax sync fromstart

highlight default link whclCall Function
highlight default link whclKeyword Keyword
highlight default link whclConstant Constant
highlight default link whclFlag Special
highlight default link whclNumber Number
highlight default link whclVariable Identifier
highlight default link whclEscape SpecialChar
highlight default link whclString String
highlight default link whclHeredoc String
highlight default link whclHeredocTag Delimiter
highlight default link whclTodo Todo
highlight default link whclComment Comment

let b:current_syntax = 'whcl'
