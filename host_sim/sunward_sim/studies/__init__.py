"""Questions asked of the models: which mount pays, what a log foretells, what the studies found."""
