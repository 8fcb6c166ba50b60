"""Parts wired to the board. They sit above the HAL, so the simulator runs them too."""
