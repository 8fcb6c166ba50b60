"""Updating a board over Wi-Fi."""
