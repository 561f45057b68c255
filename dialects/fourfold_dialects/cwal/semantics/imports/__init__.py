"""Which files the imports of a script ask for, and where those are found."""
