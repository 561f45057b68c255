"""Editor features, written over the semantic model."""
