require('fourfold.buffer').setup({
  commentstring = '// %s',
  comments = 's1:/*,mb:*,ex:*/,://',
  iskeyword = '@,48-57,_,$,-,?,!,192-255',
})
