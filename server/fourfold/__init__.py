"""A language server and linter for s2, whcl, Skripty and Smile."""

__version__ = "0.1.0"
