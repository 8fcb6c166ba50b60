"""Dates, the clock and its sources, and the length of the day."""
