"""The settings on the host: the table of a board, plus what only the simulator needs."""
