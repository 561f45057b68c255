"""fourfold.toml, baselines, and which files belong to a project."""
