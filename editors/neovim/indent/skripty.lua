require('fourfold.indent').setup('skripty')
