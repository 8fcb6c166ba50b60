"""How late protection is while a real Mosquitto misbehaves, under MicroPython on this computer.

Run it with `python -m benchmarks.network`. The bench follows the wall clock, so any wait in the
firmware counts in full. The ratio is to the same run with no network.
"""

import tempfile
from contextlib import nullcontext
from pathlib import Path

from tests.firmware.network.mosquitto import firmware, running
from tests.firmware.network.servers import serving

# Where in the second between two readings of the anemometer the gust begins.
PHASES_MS = (0, 250, 500, 750)


def trial(trouble: str, phase_ms: int) -> list[float]:
    with (
        tempfile.TemporaryDirectory() as folder,
        running(Path(folder)) as broker,
        serving() as port,
    ):
        settings = broker.settings() | {"mqtt.host": "broker.test"} if trouble else {}
        with firmware(settings, port, wall=True) as ask:
            if trouble:
                broker.online()
            with (getattr(broker, trouble)() if trouble else None) or nullcontext():
                return [*ask(f"live.gust_then_stall({phase_ms})"), ask("live.longest_ms")]


def main() -> None:
    plain = None
    for trouble in ("", "kill", "hang", "flood"):
        trials = [trial(trouble, phase) for phase in PHASES_MS]
        stow, cut, step = (max(column) for column in zip(*trials, strict=True))
        plain = plain or (stow, cut)
        print(
            f"{trouble or 'no network':10}  stow {stow:4.0f} ms ({stow / plain[0]:.2f}x)  "
            f"stall cut {cut:3.0f} ms ({cut / plain[1]:.2f}x)  longest step {step} ms"
        )


if __name__ == "__main__":
    main()
