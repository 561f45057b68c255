"""The parts of the value flow: objects and their members, calls, and what the builtins do."""
