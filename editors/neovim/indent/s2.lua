require('fourfold.indent').setup('s2')
