"""From a dialect's findings to those that the user sees, and the checks that every dialect shares."""
