"""Parameters from samples, for a whole batch at once."""
