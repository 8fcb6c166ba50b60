"""The fewest and the most pulses a second from each kind of feedback that counts."""

PULSE_RATES = {"quadrature": (15, 20000), "hall": (2, 20000), "reed": (2, 100)}
