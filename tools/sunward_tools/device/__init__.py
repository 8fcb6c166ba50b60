"""A real board, from the host: its filesystem, its serial port, flashing and the console."""
