require('fourfold.buffer').setup({
  commentstring = '# %s',
  comments = ':#',
  iskeyword = '@,48-57,_,192-255',
})
