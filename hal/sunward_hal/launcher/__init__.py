"""Starts firmware that lies in one file, and goes back to the one before if an update fails.

The build links this package into `sunward_launcher.mpy`, which only `sunward flash` replaces. So
later firmware must keep to what `Launcher` in board.py offers, and to docs/formats.md.
"""
