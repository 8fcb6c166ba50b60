"""From a direction in the sky to axis angles, and from angles to pulses."""
