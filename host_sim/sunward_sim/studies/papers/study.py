"""What the studies have in common."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from sunward_sim.config.load import Config
from sunward_sim.errors import InputError
from sunward_sim.sweep import job, local


class Printed(NamedTuple):
    """One of a study's results."""

    quantity: str
    value: float
    decimals: int = 0


class WeatherFile(NamedTuple):
    name: str
    source: str


@dataclass(frozen=True)
class Study:
    """`reproduce` gives, under each name in `columns`, our value for each printed one."""

    title: str
    printed: Sequence[Printed]
    reproduce: Callable[[str], Sequence[Sequence[float | None]]]  # from the weather file's path
    method: str
    reasons: Sequence[str]
    weather: WeatherFile | None = None
    columns: Sequence[str] = ("ours",)

    def beside_ours(self, folder: Path) -> dict[str, Any]:
        """Its part of the JSON of `sunward papers`. Without its weather, our values are None."""
        path = folder / self.weather.name if self.weather else folder
        ours: Sequence[Sequence[float | None]] = [[None] * len(self.printed)] * len(self.columns)
        needs = None
        if self.weather and not path.is_file():
            needs = f"{self.weather.name}, {self.weather.source}"
        else:
            ours = self.reproduce(str(path))
        results = [
            {"quantity": printed.quantity, "printed": printed.value}
            | dict(zip(self.columns, values, strict=True))
            for printed, *values in zip(self.printed, *ours, strict=True)
        ]
        about = {"title": self.title, "method": self.method, "needs": needs}
        return about | {"results": results, "reasons": list(self.reasons)}


def settings(given: Mapping[str, Any]) -> Config:
    """The defaults with these changes; the user's own settings have no part in a study."""
    return Config().changed(given)


def summaries(tasks: Sequence[job.Task]) -> list[dict[str, Any]]:
    """Closed-loop runs, all of which must succeed."""
    found = {}
    with closing(local.run(job.summary, tasks)) as arriving:
        for index, value in arriving:
            if isinstance(value, job.Failure):
                raise InputError(f"{tasks[index][0].name}: {value.cause}")
            found[index] = value
    return [found[index] for index in range(len(tasks))]
