"""Work for the runners' tests, in a module that other processes can import."""

import os
import signal
import time
from pathlib import Path


def obey(weather, order):
    """`order` stands in for a job: a word, and a number or a path."""
    word, argument = order
    if word == "raise":
        raise ZeroDivisionError(argument)
    if word == "hang":
        Path(argument).write_text(str(os.getpid()))
        time.sleep(60)
    if word == "die" or (word == "die once" and not os.path.exists(argument)):
        Path(argument).touch()
        os.kill(os.getpid(), signal.SIGKILL)
    if word == "wait for":
        while not (os.path.exists(argument) and Path(argument).read_text()):
            time.sleep(0.01)
    return word, weather
