"""Runs first at every reset, also mpremote's, which skips main.py: motor outputs low."""

from sunward_hal.standby import enter_standby

enter_standby()
