"""Features that change text."""
