"""Readers of the languages around the scripts: Java, C and Markdown. Grammars load when first used."""


class MissingGrammarError(Exception):
    """tree-sitter, or its grammar for a language, cannot be loaded. The message says what to install."""
