"""Starts firmware that lies in one file, and goes back to the one before if an update fails.

The build puts this package beside the firmware, where only `sunward flash` replaces it. So
later firmware must keep to what `Launcher` in board.py offers, and to docs/formats.md.
"""
