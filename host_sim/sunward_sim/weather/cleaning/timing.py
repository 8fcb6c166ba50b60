"""Check a file's clock against the sun, and find where in its interval a row's time lies."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from sunward_sim.errors import InputError
from sunward_sim.solar import sun_vectors
from sunward_sim.weather.calendar import DAY_S, typical_day
from sunward_sim.weather.cleaning.light import TURN_PER_S, too_bright
from sunward_sim.weather.cleaning.timeline import Timeline
from sunward_sim.weather.conditions import Floats, Ints
from sunward_sim.weather.reading.sheet import Header, Place
from sunward_sim.weather.report import Report

LABELS = {"start": 0.5, "middle": 0.0, "end": -0.5}  # steps from the label to the middle
_SAMPLE = 3000
_LIT = 25.0  # W/m2
_PUBLISHED_SLIP_S = 75 * 60  # publishers mistake the label, or the zone by an hour
_CLOUD_SLIP_S = 50 * 60  # more than clouds and hills move the middle of the daylight
_CLOCK_SLIP_S = 40 * 60  # nearer to another zone than to the stated one, with a margin


class Timing(NamedTuple):
    shift_s: float  # from a row's label to its sun
    label: str


class _Fit(NamedTuple):
    shift_s: float
    exact: bool  # from the three components, and not merely from the shape of the day


class _Sky:
    """A sample of rows, and the sun over them if their labels are shifted."""

    def __init__(self, line: Timeline, light: dict[str, Floats], place: Place, rows: Ints) -> None:
        self.days = len(rows) * line.step_s / DAY_S
        # Not every nth row, which could be the same hour of each day.
        if len(rows) > _SAMPLE:
            rows = rows[(np.arange(_SAMPLE) * (math.sqrt(5) - 1) / 2 % 1 * len(rows)).astype(int)]
        self.step_s = line.step_s
        self.level = "ghi" in light
        self.total = _total(light)[rows]
        self.parts = None
        if all(name in light for name in ("ghi", "dni", "dhi")):
            beam, dni = self.total - light["dhi"][rows], light["dni"][rows]
            sunny = np.flatnonzero((dni > 100) & np.isfinite(beam))
            if len(sunny) >= 6:
                self.parts = sunny, beam[sunny], dni[sunny]
        east, north, up = sun_vectors(line.labels[rows], *place[:2], refraction=False).T
        sin, cos = math.sin(math.radians(place.latitude)), math.cos(math.radians(place.latitude))
        self._terms = sin * (cos * north + sin * up), cos * (cos * up - sin * north), cos * east

    def up(self, shift_s: float) -> Floats:
        steady, meridian, east = self._terms
        turn = shift_s * TURN_PER_S
        up: Floats = steady + meridian * math.cos(turn) + east * math.sin(turn)
        return up

    def imbalance(self, shift_s: float) -> float:
        """The mean error in W/m2 of ghi = dni cos(zenith) + dhi."""
        assert self.parts
        sunny, beam, dni = self.parts
        return float(np.abs(beam - dni * np.maximum(self.up(shift_s)[sunny], 0)).mean())

    def misshape(self, shift_s: float) -> float:
        """How unlike a clear day. In logarithms, so that dawn and dusk outweigh the clouds."""
        ups = [self.up(shift_s + part * self.step_s) for part in (-1 / 3, 0, 1 / 3)]
        clear = np.mean([np.maximum(up + 0.015, 0) ** 1.15 for up in ups], axis=0)
        scale = self.total.sum() / max(clear.sum(), 1e-9)
        return float(np.square(np.log((self.total + 3) / (clear * scale + 3))).mean())

    def impossible(self, shift_s: float) -> int:
        return int(too_bright(self.total, self.up(shift_s), self.step_s, self.level).sum())

    def disproves(self, shift_s: float, fit: _Fit) -> bool:
        """Whether the fit is better than this shift by more than clouds and sensors explain."""
        slip = abs(fit.shift_s - shift_s)
        if fit.exact:
            return slip > 600 and self.imbalance(shift_s) > 1.5 * self.imbalance(fit.shift_s) + 2
        clear = self.misshape(shift_s) > 3 * self.misshape(fit.shift_s)
        return slip > (1300 if self.level else 2400) and (self.days >= 14 or clear)

    def fit(self) -> _Fit | None:
        """The best shift, where the rows can tell."""
        if self.parts:
            shift = _least(self.imbalance)
            beside = min(self.imbalance(shift + side) for side in (-1800, 1800))
            if beside > 1.5 * self.imbalance(shift) + 1:
                return _Fit(shift, True)
        shift = _least(self.misshape)
        # Only a sample with both a dawn and a dusk is free of the clouds' bias.
        low = np.abs(self.up(shift) - 0.05) < 0.15
        rising = self.up(shift + 60) > self.up(shift)
        if (low & rising).any() and (low & ~rising).any() and (self.total > _LIT).any():
            return _Fit(shift, False)
        return None


def _least(cost: Callable[[float], float]) -> float:
    coarse = min(range(-DAY_S // 2, DAY_S // 2, 1200), key=cost)
    return float(min(range(coarse - 1200, coarse + 1201, 60), key=cost))


def _total(light: dict[str, Floats]) -> Floats:
    return next(light[name] for name in ("ghi", "poa_global", "dhi") if name in light)


def find_timing(
    line: Timeline,
    light: dict[str, Floats],
    place: Place,
    header: Header,
    told: str | None,
    report: Report,
) -> Timing:
    """`told` is the user's label, which is obeyed unless it puts sunshine in the night."""
    step, label = line.step_s, told or header.label
    known = np.flatnonzero(np.isfinite(_total(light)))
    sky = _Sky(line, light, place, known)
    fit = sky.fit()
    if fit and not told:
        _check_seasons(line, light, place, known)
    if not label:
        label = _nearest_label(fit.shift_s, step) if fit and step >= 600 else "middle"
        if step >= 600:
            how = "by the sun," if fit else "with too little sun to tell,"
            report.note(f"{how} a row's time is the {label} of its interval (see --time-label)")
    shift = LABELS[label] * step + (0 if told else header.sun_after_s)
    if fit and abs(fit.shift_s + header.other_zone_s - shift) < min(abs(fit.shift_s - shift), 1800):
        shift -= header.other_zone_s
        report.note("the sun shows that its times are local, not UTC")
    slip = fit.shift_s - shift if fit else 0.0
    proven = fit is not None and sky.disproves(shift, fit)
    exact = proven and fit is not None and fit.exact
    most = _PUBLISHED_SLIP_S if header.published else _CLOCK_SLIP_S
    if proven and not told and (exact or header.published) and abs(slip) <= most:
        shift += slip if exact else round(slip / 1800) * 1800
        rule = f"the rule of {header.format}" if header.published else "what its clock implies"
        report.note(
            f"the sun fits at {shift / 60:+.0f} min from each row's time, against {rule}; "
            "the sun is followed"
        )
        label, slip, proven = _nearest_label(shift, step), 0.0, False
    certain = exact or (proven and sky.level and abs(slip) > _CLOUD_SLIP_S)
    _check_night(sky, shift, slip, certain and not told, place, line.zone)
    if proven or (sky.level and abs(slip) > _CLOCK_SLIP_S):
        report.note(f"{_slip_text(slip)}; check the clock, --timezone, --time-label and the site")
    elif sky.parts and sky.imbalance(shift) > 0.2 * sky.total[sky.parts[0]].mean():
        report.note("ghi, dni and dhi do not add up under this sun; check the site and sensors")
    return Timing(shift, label)


def _nearest_label(shift_s: float, step_s: float) -> str:
    return min(LABELS, key=lambda label: abs(LABELS[label] * step_s - shift_s))


def _slip_text(slip_s: float) -> str:
    size = f"{abs(slip_s) / 3600:.1f} h" if abs(slip_s) >= 5400 else f"{abs(slip_s) / 60:.0f} min"
    return f"its daylight comes {size} {'before' if slip_s > 0 else 'after'} the sun's"


def _check_night(
    sky: _Sky, shift_s: float, slip_s: float, certain: bool, place: Place, zone: str
) -> None:
    bright, lit = sky.impossible(shift_s), (sky.total > _LIT).sum()
    cured = bright > max(lit / 200, 1) and sky.impossible(shift_s + slip_s) <= bright / 4
    slipped = abs(slip_s) > _CLOCK_SLIP_S and (certain or cured)
    if slipped or bright > max(lit / 20, 3):
        what = "it has sunshine at night" if bright else "it does not fit the sun"
        raise InputError(
            f"at {place}, with its times in {zone}, {what}"
            f"{f': {_slip_text(slip_s)}' if slipped else ''}; correct --timezone, or the site "
            "with --set site.latitude and site.longitude (south and west are negative)"
        )


def _check_seasons(line: Timeline, light: dict[str, Floats], place: Place, known: Ints) -> None:
    """A clock that keeps daylight saving, read as one that does not, or the reverse."""
    day = typical_day((line.labels[known] // DAY_S).astype(np.int64))
    fits = []
    # Dates on which every country with daylight saving is on the same side of it.
    for season in ((day > 98) & (day < 265), (day > 311) | (day < 66)):
        if len(np.unique(day[season])) < 5:
            return
        fits.append(_Sky(line, light, place, known[season]).fit())
    one, other = fits
    if one and other and 2700 < abs(one.shift_s - other.shift_s) < 4500:
        raise InputError(
            f"with its times in {line.zone}, its summer and winter are an hour apart against the "
            "sun; give --timezone a place such as Europe/Warsaw if its clock keeps daylight "
            "saving, or an offset such as +01:00 if not"
        )
