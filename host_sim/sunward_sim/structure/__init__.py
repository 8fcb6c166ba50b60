"""What the wind does to the array. These are estimates; docs/wind-load.md gives the method."""
