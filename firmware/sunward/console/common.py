"""What several commands need."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from sunward.console import Reply
    from sunward.services import Services
    from sunward.status import Status

LONGEST_QUOTE = 20  # characters of a wrong word that an error repeats
_LARGEST_NUMBER = 1e9
_STOWING = "the array is stowing; try again when it has stopped"


def at_rest(services: "Services", status: "Status") -> "Reply":
    """Pause the motors for something too slow to do while watching them."""
    while status.motors_busy():
        if status.stow_under_way():
            raise ValueError(_STOWING)
        services.hold_motors(True)  # until the reply ends
        yield None


def after_a_step(services: "Services", status: "Status") -> "Reply":
    """Between two slow pieces of work, let the controller look at the wind."""
    yield None
    if status.stow_under_way():  # perhaps paused by this very command
        raise ValueError(_STOWING)
    yield from at_rest(services, status)


def number(word: str) -> float:
    try:
        value = float(word)
        if -_LARGEST_NUMBER < value < _LARGEST_NUMBER:  # false for NaN
            return value
    except ValueError:
        pass
    raise ValueError("%s is not a number" % word[:LONGEST_QUOTE])
