"""The words that pass between protection, the axes and the links. None imports another."""

# How well an axis knows where it is.
EXACT = "exact"  # counted from home
ROUGH = "rough"  # within a range that is narrow enough to stow from
DOUBTFUL = "doubtful"  # it has a best guess, in a wider range
LOST = "lost"  # it could be anywhere

# The tasks that protection gives an axis.
REST = "rest"
MOVE = "move"  # to the target, by the feedback
TRACK = "track"  # the same, after the sun; an axis with no feedback may go by way of its end
HOME = "home"
CHECK_AND_MOVE = "check and move"  # first see whether the feedback works, by rocking the motor
MOVE_BY_TIMING = "move by timing"  # in short bursts, with the feedback ignored

# What an axis reports.
HOMED = "homed"
ARRIVED = "arrived"  # at its stow
UNSURE = "unsure"  # at its stow by its best guess, which may be wrong
DISPLACED = "displaced"  # it is not where it was thought to be
PACE_CHANGED = "pace changed"  # it has become slow, or is no longer
FAILED = "failed"  # the drive has a fault, but its feedback works
BLINDED = "blinded"  # its feedback cannot be believed
REVERSED = "reversed"  # it turned against the power
CUT_STARTING = "cut starting"  # the board was reset just after this motor started
CUT_RUNNING = "cut running"  # the board was reset later in a move

# The sources of orders that are at the array. Every other source is a link, and has its name.
CONSOLE = "console"
BUTTONS = "buttons"
