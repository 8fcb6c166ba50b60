"""From what a file says to a series that can be trusted."""
