"""Choose the column for each quantity, and find its unit."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from sunward.settings.schema import nearest
from sunward_sim.errors import InputError
from sunward_sim.weather.options import ReadOptions
from sunward_sim.weather.reading import names, units
from sunward_sim.weather.reading.cells import is_blank, split_suffix
from sunward_sim.weather.reading.sheet import Purpose
from sunward_sim.weather.report import Report

_ALIASES = {"wind": "wind_speed", "poa": "poa_global", "energy": "power"}
_UNNAMED_PLANE_RANK = 4  # added for a bare `Irradiance`, which yields to a `GHI` or a `POA`


class Candidate(NamedTuple):
    """All that a file tells of one column."""

    header: str
    cells: Sequence[str]  # a sample, without the empty ones
    under: Sequence[str] = ()  # in the rows between the header and the data
    description: str = ""  # from a legend above the header

    def suffix(self) -> str:
        """What most often follows a cell's number, such as `kW`."""
        suffixes = Counter(split_suffix(cell)[1] for cell in self.cells).most_common(1)
        return suffixes[0][0] if suffixes else ""

    def meaning(self, output_first: bool = False) -> names.Meaning | None:
        stated = (*self.under, self.suffix())
        with_unit = (f"{self.header} ({text})" for text in stated if units.named("power", text))
        found = names.meaning(next(with_unit, self.header), output_first)
        found = found or names.meaning(self.header, output_first)
        if not found and (told := re.match(r"[^(\[]+[(\[][^)\]]+.", self.description)):
            found = names.meaning(told[0], output_first)
            return found._replace(rank=found.rank + 1) if found and found.unit else None
        level = found and found.quantity in ("ghi", names.SENSOR)
        if found and level and names.is_off_level(self.description):
            return found._replace(quantity="poa_global")
        return found


def choose(
    candidates: dict[int, Candidate], given: dict[str, int], purpose: Purpose, report: Report
) -> dict[str, int]:
    """The column of each quantity. A bare irradiance is level only in weather."""
    claims: dict[str, list[tuple[bool, int, int]]] = {}
    unnamed_plane = set()
    for index, candidate in candidates.items():
        found = candidate.meaning(output_first=purpose == "output")
        if index in given.values() or not found:
            continue
        quantity, rank = found.quantity, found.rank
        if quantity == names.SENSOR:
            quantity = "ghi" if purpose == "weather" else "poa_global"
            rank += _UNNAMED_PLANE_RANK
            unnamed_plane.add(index)
        filled = [cell for cell in candidate.cells if not is_blank(cell)]
        words = sum(not re.search(r"\d", cell) for cell in filled)
        # A weak name over words is something else, such as "Wind" over NNW.
        if quantity not in given and not (found.rank and words > len(filled) / 2):
            claims.setdefault(quantity, []).append((not filled, rank, index))
    chosen = dict(given)
    for quantity, claimants in claims.items():
        best, *others = sorted(claimants)
        chosen[quantity], header = best[2], candidates[best[2]].header
        rivals = [candidates[other[2]].header for other in others if other[:2] == best[:2]]
        if rivals and quantity != "power":  # its rivals may be its parts, and are noted there
            report.note(
                f"{quantity} is read from {header}, not {listed(rivals)}; "
                f"--column {quantity}=HEADER chooses"
            )
        elif best[2] in unnamed_plane and purpose == "weather":
            report.note(f"{header} is taken to be measured on a level surface")
    return chosen


def unit_of(quantity: str, candidate: Candidate, options: ReadOptions) -> units.Unit | None:
    """From the user, the header, a row of units under it, the cells, the legend or a code name."""
    if told := told_units(options).get(quantity):
        return told
    header, under = candidate.header, candidate.under
    _, unit, remark = names.split_header(quantity, header)
    stated = [text for text in (*under[:1], candidate.suffix()) if text.strip("-")]
    if under and not re.search(r"[(\[]", header):  # a row of units is surer than a name's ending
        unit = units.named(quantity, under[0]) or unit
    legend = re.findall(r"[(\[]([^)\]]*)", candidate.description)
    for text in (*stated, *under[1:], *legend, *re.split(r"[,;:]| in ", candidate.description)):
        unit = unit or units.named(quantity, text)
    if (found := candidate.meaning()) and units.UNITS.get(found.quantity) is units.UNITS[quantity]:
        unit = unit or found.unit
    unknown = stated or (remark and not names.is_off_level(remark))
    if remark == "0.1" or (unit is None and unknown):
        raise InputError(
            f"the unit of {header} is not known{f' ({stated[0]})' if stated else ''}; give "
            f"--unit {quantity}=UNIT, with one of {units.choices(quantity)}"
        )
    return units.hourly(unit) if quantity == "rain" and names.is_rate(header) else unit


def given_columns(options: ReadOptions) -> dict[str, str]:
    return pairs("--column", options.columns, (*names.TIME_PARTS, *units.UNITS))


def pairs(option: str, texts: Iterable[str], keys: tuple[str, ...]) -> dict[str, str]:
    """Options of the form quantity=value."""
    result = {}
    for text in texts:
        key, _, value = (part.strip() for part in text.partition("="))
        key = _ALIASES.get(key.lower(), key.lower())
        if key not in keys or not value:
            hint = f"did you mean {nearest(key, keys)}? " if value else ""
            raise InputError(
                f"{option} takes QUANTITY=VALUE, not {text!r}; {hint}"
                f"QUANTITY is one of {', '.join(keys)}"
            )
        result[key] = value
    return result


def told_units(options: ReadOptions) -> dict[str, units.Unit]:
    told = {}
    for quantity, text in pairs("--unit", options.units, tuple(units.UNITS)).items():
        unit = units.named(quantity, text)
        if unit is None:
            raise InputError(
                f"--unit {quantity} must be one of {units.choices(quantity)}, not {text!r}"
            )
        told[quantity] = unit
    return told


def index_of(key: str, name: str, headers: list[str]) -> int:
    folded = [units.fold(header) for header in headers]
    bare = [re.sub(r" *[(\[].*", "", header) for header in folded]
    for known in (folded, bare):
        if units.fold(name) in known:
            return known.index(units.fold(name))
    if units.bare(name) in (letters := [units.bare(header) or None for header in headers]):
        return letters.index(units.bare(name))
    if name.isdecimal() and 1 <= int(name[:9]) <= len(headers):
        return int(name) - 1
    raise InputError(f"--column {key}={name} names no column; it has {listed(headers)}")


def listed(headers: Iterable[str]) -> str:
    shown = [header[:40] for header in headers if header]
    return ", ".join(shown[:20]) + (", ..." if len(shown) > 20 else "")
