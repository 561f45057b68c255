require('fourfold.indent').setup('colon')
