"""Weather: read from a file as people have it, then spread over minutes."""
