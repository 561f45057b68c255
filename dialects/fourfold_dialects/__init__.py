"""The four languages: text in, facts out."""
