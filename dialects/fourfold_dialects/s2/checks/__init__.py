"""The checks that run after analysis."""
