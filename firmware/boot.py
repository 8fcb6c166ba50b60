"""Runs first at every reset."""
