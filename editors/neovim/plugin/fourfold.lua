require('fourfold').load()
