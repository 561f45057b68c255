" Colours for Smile that need no server. The server's colours are drawn over them.
if exists('b:current_syntax')
  finish
endif

" A name may hold quotes, as in `x'`, and they start no string there.
syntax match smileName "[[:alpha:]_$]\k*['"]\%(\k\|['"]\)*"
syntax keyword smileConditional if then else unless when
syntax keyword smileRepeat do till until while
syntax keyword smileException try catch
syntax keyword smileKeyword and auto const is keyword new not or return typeof var
syntax keyword smileConstant true false null
syntax match smileFunction "\<\h\k*\ze\s*=\s*|"
syntax match smileDirective "#\h\k*"
syntax match smileQuote "`\|@@\="
syntax match smileNumber "\%(\w\|\$\)\@1<!\%(0[xX]\x[[:xdigit:]_'"]*\|\d\%([_'"]\=\d\)*\%(\.\d\+\)\=\)\a\{,2}"

syntax match smileEscape contained "\\\%(x\x\{1,2}\|u\x\+;\=\|\d\{1,3}\|.\)\|{{\|}}"
syntax region smileInsertion contained oneline matchgroup=smileEscape start=+{{\@!+ end=+}+ contains=TOP
syntax region smileString start=+"+ skip=+\\.+ end=+"\|$+ keepend contains=smileEscape,smileInsertion
syntax region smileString start=+\z("\{3,}\)+ skip=+\\.+ end=+\z1+ keepend contains=smileEscape,smileInsertion
syntax match smileCharacter "'\%(\\.[^']*\|[^'\\]\)'"
syntax region smileString start=+''+ end=+''\|$+
syntax region smileString start=+\z('\{3,}\)+ end=+\z1+
syntax match smileRegex "#/\%(\\.\|[^/\\]\)*/\w*"

syntax keyword smileTodo contained TODO FIXME XXX
syntax match smileComment "//.*\|#!.*\|-\{5,}\|=\{5,}" contains=smileTodo,@Spell
syntax region smileComment start=+/\*+ end=+\*/+ contains=smileTodo,@Spell

" The quotes that open a long string look like those that close it.
syntax sync fromstart

highlight default link smileConditional Conditional
highlight default link smileRepeat Repeat
highlight default link smileException Exception
highlight default link smileKeyword Keyword
highlight default link smileConstant Constant
highlight default link smileFunction Function
highlight default link smileDirective PreProc
highlight default link smileQuote Special
highlight default link smileNumber Number
highlight default link smileEscape SpecialChar
highlight default link smileString String
highlight default link smileCharacter Character
highlight default link smileRegex String
highlight default link smileTodo Todo
highlight default link smileComment Comment

let b:current_syntax = 'smile'
