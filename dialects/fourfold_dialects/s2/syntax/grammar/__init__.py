"""Recursive descent, as functions over one parser state."""
