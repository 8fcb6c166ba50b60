"""The page for a phone: its source, the one file that is made of that, and serving it by USB."""
