"""Regular expressions on a matcher that counts its steps."""
