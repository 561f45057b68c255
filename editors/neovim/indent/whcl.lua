require('fourfold.indent').setup('whcl')
