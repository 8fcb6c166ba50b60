"""Many simulations: a grid of settings, run on local cores or on Dask, kept and ranked."""
