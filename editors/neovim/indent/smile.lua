require('fourfold.indent').setup('smile')
