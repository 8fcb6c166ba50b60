"""Calibrated, filtered and checked readings. Each sensor names its own failure."""
