require('fourfold.indent').setup('brackets')
