"""One simulation, in a form that can be sent to another process and recognised again."""

from __future__ import annotations

import hashlib
import json
import os
import threading
from collections.abc import Callable, Generator, Sequence
from dataclasses import dataclass, fields, replace
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

import sunward
import sunward_sim
from sunward.settings import SettingError
from sunward_sim.config.load import Config
from sunward_sim.config.table import ROWS
from sunward_sim.errors import InputError
from sunward_sim.weather.series import Weather

if TYPE_CHECKING:
    from sunward_sim.run.result import Result

_one_at_a_time = threading.Lock()  # the firmware is written for one thread; a Dask worker has many


@dataclass(frozen=True)
class Job:
    """What `simulate` needs besides the weather, which many jobs share."""

    config: Config
    start: int
    minutes: int
    version: str = sunward.VERSION

    def __post_init__(self) -> None:
        _ = self.config.strategy_files  # read here and kept, since a worker may not have the file


@dataclass(frozen=True)
class Failure:
    """Why a job has no result."""

    cause: str


Task = tuple[Weather, Job]
Work = Callable[[Weather, Job], Any]
# Gives each task's index and its value or Failure, as they end. Closing it stops the rest.
Runner = Callable[[Work, Sequence[Task]], Generator[tuple[int, Any], None, None]]


def result(weather: Weather, job: Job) -> Result:
    from sunward_sim.run import simulate

    if job.version != sunward.VERSION:
        raise InputError(f"a worker has Sunward {sunward.VERSION}; install {job.version} on it")
    with _one_at_a_time:
        return simulate(job.config, weather, job.start, job.minutes)


def summary(weather: Weather, job: Job) -> dict[str, Any]:
    return result(weather, job).summary()


def attempt(work: Work, weather: Weather, job: Job) -> Any:
    """The work's value, or a Failure, so that one bad job cannot end the others."""
    try:
        return work(weather, job)
    except (InputError, SettingError) as error:
        return Failure(str(error))
    except Exception as error:
        return Failure(f"{type(error).__name__}: {error}")


def without_secrets(config: Config) -> Config:
    """Passwords change no result, and must not travel to a cluster."""
    secrets = {row[0] for row in ROWS if row[1] == "secret"}
    given = {name: value for name, value in config.given.items() if name not in secrets}
    return replace(config, given=given)


def key(weather: Weather, job: Job) -> str:
    """A digest of all that decides the result: settings, the files they name, weather and code."""
    config = job.config
    folders = [Path(), config.path.parent] if config.path else [Path()]
    named = [folder / v for v in config.given.values() if isinstance(v, str) for folder in folders]
    files = [path.read_bytes() for path in named if os.path.isfile(path)]
    files += config.strategy_files.values()
    run = [config.given, job.start, job.minutes, _weather_digest(weather), _code()]
    return _digest([json.dumps(run, sort_keys=True).encode(), *files])


def _digest(parts: Sequence[bytes]) -> str:
    return hashlib.sha256(b"".join(hashlib.sha256(part).digest() for part in parts)).hexdigest()


@cache
def _weather_digest(weather: Weather) -> str:
    values = [getattr(weather, f.name) for f in fields(weather) if f.name not in ("name", "notes")]
    return _digest([v.tobytes() if isinstance(v, np.ndarray) else repr(v).encode() for v in values])


@cache
def _code() -> str:
    roots = [Path(package.__path__[0]) for package in (sunward, sunward_sim)]
    return _digest([path.read_bytes() for root in roots for path in sorted(root.rglob("*.py"))])
