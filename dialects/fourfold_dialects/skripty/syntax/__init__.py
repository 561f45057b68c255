"""From text to statements: tokens, brackets and the grammar."""
