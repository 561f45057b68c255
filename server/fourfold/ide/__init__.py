"""Editor features, one a file, written once over the facts of the dialects."""
