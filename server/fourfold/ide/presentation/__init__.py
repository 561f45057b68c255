"""Features that show a file: hover, folds, colours and hints."""
