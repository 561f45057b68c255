"""The host's patterns, and the index that finds them."""
