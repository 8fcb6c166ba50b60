"""A first `tracker.toml`: from the answers to a few questions, or from a preset."""
