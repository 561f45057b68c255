"""What the statements mean: names, values and builtins."""
