"""What a board keeps across a reset."""
