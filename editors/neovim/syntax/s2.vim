" Colours for s2 that need no server. The server's colours are drawn over them.
if exists('b:current_syntax')
  finish
endif

syntax keyword s2Statement break continue exit fatal import return
syntax keyword s2Conditional if else
syntax keyword s2Repeat do for foreach while
syntax keyword s2Exception catch exception throw
syntax keyword s2Declaration const enum function proc using var
syntax keyword s2Keyword affirm assert define defined eval inherits nameof new pragma refcount scope
syntax keyword s2Keyword typeinfo typename unset
syntax keyword s2Constant true false null undefined __BREAKPOINT __COLUMN __FILE __FILEDIR __FLC __LINE
syntax keyword s2Special this argv

syntax match s2Call "\<\K\k*\ze\s*("
" A member may be spelt like a keyword.
syntax match s2Member "\.\@1<!\.\K\k*\>\%(\s*(\)\@!"
syntax match s2Call "\.\@1<!\.\K\k*\ze\s*("hs=s+1
syntax match s2Number "\<\%(0[xX][[:xdigit:]_]\+\|0o[0-7_]\+\|0[bB][01_]\+\|\d[0-9_]*\%(\.\d\+\)\=\)"

syntax match s2Escape contained "\\\%(u\x\{4}\|U\x\{8}\|[btnrfv0\\'"]\)"
syntax region s2String start=+\z(["']\)+ skip=+\\.+ end=+\z1+ contains=s2Escape
syntax region s2Heredoc matchgroup=s2HeredocTag start=+<<<:\=\z(\K\k*\|"[^"]*"\|'[^']*'\)+ end=+\z1+
syntax region s2Heredoc matchgroup=s2HeredocTag start=+{{{:\=+ end=+}}}+

syntax keyword s2Todo contained TODO FIXME XXX
syntax match s2Comment "//.*\|\%^#!.*" contains=s2Todo,@Spell
syntax region s2Comment start=+/\*+ end=+\*/+ contains=s2Todo,@Spell

" Nothing inside a heredoc shows that it is one.
syntax sync fromstart

highlight default link s2Statement Statement
highlight default link s2Conditional Conditional
highlight default link s2Repeat Repeat
highlight default link s2Exception Exception
highlight default link s2Declaration Keyword
highlight default link s2Keyword Keyword
highlight default link s2Constant Constant
highlight default link s2Special Special
highlight default link s2Call Function
highlight default link s2Number Number
highlight default link s2Escape SpecialChar
highlight default link s2String String
highlight default link s2Heredoc String
highlight default link s2HeredocTag Delimiter
highlight default link s2Todo Todo
highlight default link s2Comment Comment

let b:current_syntax = 's2'
