"""What every dialect is built from: text, units, facts, rules and the Dialect protocol."""
