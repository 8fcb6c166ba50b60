"""An array's output that is logged in parts: a column for each inverter, string or phase."""

import re

import numpy as np

from sunward_sim.weather.reading.cells import is_blank
from sunward_sim.weather.reading.columns import Candidate, listed
from sunward_sim.weather.reading.sheet import Column
from sunward_sim.weather.reading.units import fold
from sunward_sim.weather.report import Report

# A part's number, or a phase's letter. A year is neither, nor is the time of a mean.
_NUMBER = re.compile(
    r"(?<!\d)(?!20\d\d(?!\d))\d+(?!\d|[ _-]?(?:min|sec|hour|[msh]\b))"
    r"|(?:(?<=phase)|(?<=phs))[ _]?[abcrst]\b"
)


def whole_or_parts(chosen: int, candidates: dict[int, Candidate], report: Report) -> list[int]:
    """The columns that add up to the output of which `chosen` may be a part."""
    outputs = {
        index: meaning
        for index, candidate in candidates.items()
        if (meaning := candidate.meaning(output_first=True))
        and meaning.quantity == "power"
        and not all(map(is_blank, candidate.cells))
    }
    if chosen not in outputs:
        return [chosen]
    stems = {index: _NUMBER.sub("#", fold(candidates[index].header)) for index in outputs}
    alike = [index for index in outputs if outputs[index] == outputs[chosen]]
    parts = [index for index in alike if stems[index] == stems[chosen]]
    wholes = [index for index in alike if "#" not in stems[index] and index not in parts]
    used = wholes[:1] if len(parts) > 1 and wholes else parts
    rank = outputs[chosen].rank
    rivals = [i for i in outputs if outputs[i].rank == rank and i not in (*used, *parts)]
    if len(used) > 1:
        report.note("its numbered outputs are added up; --column power=HEADER chooses one")
    elif rivals:
        report.note(
            f"power is read from {candidates[used[0]].header}, not "
            f"{listed(candidates[index].header for index in rivals)}; --column power=HEADER chooses"
        )
    return used


def added(parts: list[Column]) -> Column:
    """A part with no value in a row leaves the whole unknown there."""
    header = " + ".join(part.header for part in parts)
    return Column(header, parts[0].unit, np.sum([part.values for part in parts], axis=0))
