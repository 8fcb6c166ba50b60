"""Pin-level access to a board. `board.py` is the interface; the rest implement it."""
