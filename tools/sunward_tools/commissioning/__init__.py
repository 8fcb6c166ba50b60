"""`sunward commission`: the first power-up, step by step, through the console's own commands.

guide       the steps in their safe order, and resuming them
checks      before anything moves: the settings, the site, the sensors and the stop
trials      with the motors: calibration, the limits, a stow, and tracking
tracker     the board, as the steps see it
talk        questions to the owner
write_back  what was learnt, into the owner's file
"""
