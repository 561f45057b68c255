"""Reading, decoding and matching files."""
