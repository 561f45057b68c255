"""Features that lead from one place to others."""
