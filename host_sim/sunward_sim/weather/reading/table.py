"""Read chosen columns of delimited text, a block at a time."""

import io
import re
import warnings
from collections import Counter
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from sunward_sim.errors import InputError
from sunward_sim.weather.conditions import Floats
from sunward_sim.weather.options import ReadOptions
from sunward_sim.weather.reading import dates, stamps
from sunward_sim.weather.reading.cells import SPACES, read_numbers, sample, split_suffix, voted_mark
from sunward_sim.weather.reading.files import Text
from sunward_sim.weather.reading.growing import Growing
from sunward_sim.weather.reading.sheet import Column, Header, Sheet
from sunward_sim.weather.reading.units import Unit
from sunward_sim.weather.report import Report

# The columns of a sheet whose rows each name a sensor: its place in `Sheet.sensors`, and its value.
SENSOR, VALUE = "sensor", "value"


@dataclass
class Layout:
    """Where a table's cells are. Columns and lines count from 0."""

    separator: str
    first_line: int
    names: list[str]  # one for each column
    time: dict[str, int]  # by part of the time
    values: dict[str, int]  # by quantity
    units: dict[str, Unit | None] = field(default_factory=dict)
    date_hint: str | None = None
    ragged: bool = False  # rows may go on past the named columns
    # Where each row names its sensor: the columns of that name, the value and any unit.
    sensors: list[int] = field(default_factory=list)


def read_table(
    text: Text, layout: Layout, header: Header, options: ReadOptions, report: Report
) -> Sheet:
    reader = _Reader(layout, _decimal(text, layout, options), bool(options.decimal))
    for block in text.blocks(layout.first_line):
        reader.add(block)
    if reader.faults["long"] > reader.times.count / 20:
        advice = "name every column, and quote any cell that holds the separator"
        reader.refuse("long", "rows have more cells than the header", advice)
    if not reader.times.count:
        reader.refuse("skipped", "no row has a time that can be read", _TIME_ADVICE)
    wall = reader.times.wall_seconds(options.date_order, layout.date_hint)
    offset = reader.times.offsets()
    dated = np.isfinite(wall)
    zoned = np.isfinite(offset)
    if zoned.mean() > 0.95:  # the rest were cut short
        dated &= zoned
    faults, rows = reader.faults, int(dated.sum())
    faults["undated"] += len(wall) - rows
    if faults["undated"] > rows / 10 + 1 or not rows:
        reader.refuse("undated", "rows have a time that cannot be read", _TIME_ADVICE)
    report.repair("unreadable_rows", faults["long"], "rows with too many cells, left out")
    report.repair("unreadable_rows", faults["undated"], "rows with no valid time, left out")
    columns = {}
    kept = slice(None) if dated.all() else dated  # a slice copies nothing
    for quantity, index in layout.values.items():
        values = reader.values.pop(quantity).values()[kept]
        if faults[quantity] > max(np.isfinite(values).sum() / 4, 2):
            advice = f"name another column with --column {quantity}=HEADER"
            reader.refuse(quantity, f"cells of {layout.names[index]} are not numbers", advice)
        if faults[quantity]:
            report.note(f"{quantity} is not a number at {reader.examples[quantity]}")
        columns[quantity] = Column(layout.names[index], layout.units.get(quantity), values)
    if layout.sensors:
        columns[SENSOR] = Column(SENSOR, None, reader.sensor_places.values()[kept])
    offset = offset[kept]
    used = {*layout.time.values(), *layout.values.values()}
    unused = [name for index, name in enumerate(layout.names) if name and index not in used]
    own_zones = None if np.isnan(offset).all() else offset
    return Sheet(header, wall[kept], own_zones, columns, unused, list(reader.sensors))


_TIME_ADVICE = "write times as 2027-06-21 14:30, or name the column with --column time=HEADER"


def _decimal(text: Text, layout: Layout, options: ReadOptions) -> str | None:
    """The file's decimal mark, or None while nothing proves it."""
    if options.decimal:
        return "." if options.decimal == "point" else ","
    numbers = [
        split_suffix(cell)[0]
        for row in sample(text, layout.first_line, layout.separator)
        for index, cell in enumerate(row[:60])
        if index not in layout.time.values() and ("," in cell or "." in cell)
    ]
    return voted_mark(numbers) or ("." if layout.separator in (",", SPACES) else None)


class _Reader:
    def __init__(self, layout: Layout, mark: str | None, forced: bool) -> None:
        self.layout, self.mark, self.forced = layout, mark, forced
        self.line = layout.first_line + 1  # of the block's first row, counted from 1
        self.times = dates.Stamps()
        self.values = {quantity: Growing() for quantity in layout.values}
        self.sensors: dict[str, int] = {}  # each one's place, in the order of first sight
        self.sensor_places = Growing()
        self.faults: Counter[str] = Counter()
        self.examples: dict[str, str] = {}

    def refuse(self, fault: str, what: str, advice: str) -> None:
        example = self.examples.get(fault) or self.examples.get("undated")
        if not example and not self.faults[fault]:
            raise InputError("it has a header but no rows")
        raise InputError(f"{what}{f', first at {example}' if example else ''}; {advice}")

    def add(self, block: str) -> None:
        frame = self._frame(block)
        parsed = self._times(frame)
        keep = np.isfinite(parsed[stamps.CLOCK] + parsed[stamps.FIRST])
        if not keep.all():
            self._look_at_undated(frame[~keep])
        if not self.layout.ragged:
            extra = frame[len(self.layout.names)].dropna().astype(str).str.strip()
            extra = extra[(extra != "") & keep[extra.index - 1]]
            self._count("long", extra)
            keep[extra.index - 1] = False
        if keep.any():
            self.times.add(parsed[:, keep])
            for quantity, index in self.layout.values.items():
                column, unit = frame[index][keep], self.layout.units.get(quantity)
                values, wrong = read_numbers(column, self.mark, self.forced, unit)
                self.values[quantity].add(values)
                if not self.layout.sensors:  # some sensors tell their state in words
                    self._count(quantity, column[wrong].astype(str))
            if self.layout.sensors:
                self._add_sensors(frame[keep])
        self.line += block.count("\n")

    def _add_sensors(self, frame: pd.DataFrame) -> None:
        name, _, *unit = self.layout.sensors
        labels = frame[name].fillna("").str.strip()
        if unit:
            labels = labels + (" (" + frame[unit[0]].str.strip() + ")").fillna("")
        row, distinct = pd.factorize(labels)
        places = [self.sensors.setdefault(label, len(self.sensors)) for label in distinct]
        self.sensor_places.add(np.array(places, dtype=float)[row])

    def _frame(self, block: str) -> pd.DataFrame:
        """The wanted columns and one past the last, with rows numbered from 1."""
        layout, width = self.layout, len(self.layout.names)
        texts = [index for part, index in layout.time.items() if part in ("date", "time")]
        texts += layout.sensors[::2]
        if self.mark is None:
            texts += layout.values.values()
        # pandas takes the width from the first row.
        padded = layout.separator.join(["0"] * (width + 1)) + "\n" + block
        try:
            with warnings.catch_warnings(action="ignore"):  # of mixed types, handled below
                frame = pd.read_csv(
                    io.BytesIO(padded.encode(errors="replace")),
                    sep=r"\s+" if layout.separator == SPACES else layout.separator,
                    header=None,
                    usecols=sorted({*layout.time.values(), *layout.values.values(), *texts, width}),
                    dtype=dict.fromkeys([*texts, width], object),
                    decimal=self.mark or ".",
                    skipinitialspace=True,
                    skip_blank_lines=False,
                    low_memory=False,
                )
        except pd.errors.ParserError as error:
            row = re.search(r"row (\d+)", str(error))
            line = self.line + (int(row[1]) - 1 if row else 0)
            raise InputError(
                f"from line {line} the cells cannot be split; check its quotes"
            ) from None
        return frame.iloc[1:]

    def _times(self, frame: pd.DataFrame) -> Floats:
        time = self.layout.time
        if not len(frame):
            return np.empty((6, 0))

        def part(name: str, default: float = 0.0) -> Floats:
            if name not in time:
                return np.full(len(frame), default)
            return read_numbers(frame[time[name]], self.mark, self.forced, None)[0]

        texts = [frame[time[name]].fillna("") for name in ("date", "time") if name in time]
        clock = part("hour") * 3600 + part("minute") * 60 + part("second")
        if "time" in time and ("date" in time or "year" in time):
            # 930 is 09:30, and so 30 is 00:30.
            row, clocks = pd.factorize(texts.pop())
            padded = ["2000-01-01 " + (c.zfill(4) if c.isdigit() else c or "?") for c in clocks]
            of_day = stamps.parse(padded)[:, row]
            clock, offset = of_day[stamps.CLOCK], of_day[stamps.OFFSET]
        else:
            clock[(clock < 0) | (clock > 25 * 3600)] = np.nan
            offset = None
        if texts:
            parsed = stamps.parse(texts[0].tolist())
            parsed[stamps.CLOCK] += clock
        else:
            clock = clock + (part("day_of_year", 1) - 1) * 86400
            year = stamps.full_year(part("year", 2027))
            parsed = stamps.from_parts(year, part("month", 1), part("day", 1), clock)
        if offset is not None:
            parsed[stamps.OFFSET] = offset
        return parsed

    def _look_at_undated(self, frame: pd.DataFrame) -> None:
        """Footers and repeated headers are passed over; other rows with no time are counted."""
        layout = self.layout
        index = next(iter(layout.time.values()))
        times = frame[index].dropna().astype(str).str.strip()
        for row in times.index[times == layout.names[index]][:1000]:
            for other in layout.values.values():
                if str(frame.at[row, other]).strip() != layout.names[other]:
                    raise InputError(
                        f"the columns change at line {self.line + row - 1}; split the file there"
                    )
        self._count("skipped", times)
        self._count("undated", times[times.str.match(r"[\d#]") & ~times.str.match("# ?[A-Za-z]")])

    def _count(self, fault: str, found: "pd.Series[str]") -> None:
        if len(found):
            self.faults[fault] += len(found)
            line = self.line + found.index[0] - 1
            self.examples.setdefault(fault, f"line {line} ({found.iloc[0][:40]!r})")
