"""A partial evaluator of Java: it works out what constants decide, and calls the rest unknown."""
