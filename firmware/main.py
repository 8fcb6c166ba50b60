"""Wires the board to the controller."""
