"""Meet the firmware after a reset, and give it the time."""

import time
from datetime import UTC, datetime, timedelta
from typing import Any

from sunward_sim.errors import InputError
from sunward_tools.device.client import Console
from sunward_tools.device.ports import find_port


def greet(port: str | None, timeout: float) -> tuple[dict[str, Any], str | None]:
    """The board's status, and why its clock could not be set, if so.

    With no `port` it is looked for again, as a Pico can come back under another name.
    """
    end = time.monotonic() + 3 * timeout
    while True:
        time.sleep(0.5)
        try:
            with Console(find_port(port), timeout / 2) as console:
                console.ask("version").checked()  # waits out the start, so the time is fresh
                now = datetime.now(UTC) + timedelta(seconds=0.5)
                refused = console.ask(f"time {now:%Y-%m-%dT%H:%M:%SZ}").error
                return console.status(), refused
        except InputError as error:
            if time.monotonic() > end:
                raise InputError(
                    f"the files are copied and verified, but the firmware did not answer: {error}"
                ) from error
