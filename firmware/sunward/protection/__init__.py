"""What the tracker does, and why. Plain values go in and come out: no pin, file or clock.

    priorities   which reason wins, and where the array goes for it
    recovery     what becomes of an axis after a fault
    plan         the two together: a task for each axis
    wind_hold    when the wind is a reason
    weather      when snow, rain and the battery are
    requests     the standing orders
    stows        each source's stow requests, among those

Each machine is built from the values that the board has stored, and `memory()` gives those that
it must store. So a reset changes nothing, except that a wait loses its last few seconds.
"""
