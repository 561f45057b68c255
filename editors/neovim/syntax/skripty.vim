" Colours for Skripty that need no server. The server's colours are drawn over them.
if exists('b:current_syntax')
  finish
endif

" Only the server knows the host's words, so a sentence's first word stands for them.
syntax match skriptyKeyword "^\s*\zs\K\k*"
syntax match skriptyNumber "\<\d\+\%(\.\d\+\)\=\>"
syntax match skriptyVariable "{[^{}#]*}"
syntax match skriptyEscape "\\."
syntax region skriptyString start=+"+ skip=+\\.+ end=+"\|$+ contains=skriptyEscape
syntax keyword skriptyTodo contained TODO FIXME XXX
syntax match skriptyComment "#.*" contains=skriptyTodo,@Spell

highlight default link skriptyKeyword Keyword
highlight default link skriptyNumber Number
highlight default link skriptyVariable Identifier
highlight default link skriptyEscape SpecialChar
highlight default link skriptyString String
highlight default link skriptyTodo Todo
highlight default link skriptyComment Comment

let b:current_syntax = 'skripty'
