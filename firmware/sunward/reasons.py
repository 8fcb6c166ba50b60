"""The reasons not to track, a bit each. `supervisor.PRIORITIES` ranks them."""

HALTED = 1
FAULT = 2
WIND = 4
HAIL = 8
SNOW = 16
LOW_BATTERY = 32
HOMING = 64
MANUAL = 128
NO_CLOCK = 256
NIGHT = 512
RAIN = 1024
LOW_RADIATION = 2048
