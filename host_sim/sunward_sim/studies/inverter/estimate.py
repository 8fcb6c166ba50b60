"""A tracker's yield from an inverter's log, and how far it may be wrong."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from sunward_sim.errors import InputError
from sunward_sim.pv import Floats
from sunward_sim.pv.array import Production
from sunward_sim.pv.orientation import equator_azimuth, normal
from sunward_sim.pv.sky import Sky
from sunward_sim.studies import mounts
from sunward_sim.studies.inverter import clear_days
from sunward_sim.studies.inverter.health import health
from sunward_sim.studies.inverter.record import Record, make_record
from sunward_sim.studies.inverter.response import Response
from sunward_sim.studies.inverter.series import series
from sunward_sim.studies.predict import Prediction, is_grazing
from sunward_sim.weather.cleaning.output import OutputLog
from sunward_sim.weather.conditions import Ints

_USUAL_TILT_DEG = 30.0
# The worst fit that is still believed, by the number of clear days: many may each be a little hazy.
_WORST_MISFIT = ((1, 10), (0.04, 0.2))
_USUAL_HEALTH = 1.0
_ODD_HEALTH = (0.65, 1.25)
_ODD_PLANE_DEG = 20.0

# What makes up the range; they add as independent errors do.
_MODEL_DOUBT = 0.04  # of the tracker's yield, however long the log
_CLOUD_DOUBT = 0.9  # of the gain, times the share of the light that clouds and haze took
_GRAZING_DOUBT = 0.4  # of the yield from steps in which the array hardly saw the sun
_DAY_DOUBT = 0.2  # of one day's yield; it averages out over many
_PLANE_DOUBT = 0.5  # of the clear days' misfit, if the plane was estimated from them
_HEALTH_DOUBT = 0.04  # of the yield, without a clear day
_OUTAGE_DAY_DOUBT, _OUTAGE_DOUBT = 1.0, 0.15  # of a filled day, and of all that is filled


@dataclass(frozen=True)
class Estimate:
    prediction: Prediction
    tilt_deg: float
    azimuth_deg: float
    estimated: list[str]  # which of tilt and azimuth the clear days gave
    clear_days: int
    range_kwh: tuple[float, float]
    outage_kwh: float  # of the fixed array's, filled in
    inverter_limit_w: float | None
    notes: list[str]

    def summary(self) -> dict[str, Any]:
        """The JSON of `sunward predict --rated-w`."""
        return self.prediction.summary() | {
            "tilt_deg": self.tilt_deg,
            "azimuth_deg": self.azimuth_deg,
            "estimated": self.estimated,
            "clear_days": self.clear_days,
            "tracker_range_kwh": list(self.range_kwh),
            "outage_kwh": self.outage_kwh,
            "inverter_limit_w": self.inverter_limit_w,
        }


def estimate(
    log: OutputLog,
    values: Mapping[str, Any],
    rated_w: float,
    given: tuple[float | None, float | None],
    mount: str,
) -> Estimate:
    """`given` is the array's tilt and azimuth, as far as they are known."""
    mounts.check_name(mount)
    record, response, notes = make_record(log, rated_w), Response(values), list[str]()
    if not (record.sound & (record.power > 0)).any():
        raise InputError("the log has no output in daylight; check the site and --timezone")
    days = clear_days.clear_days(record)
    fit, estimated = _array(record, days, response, given, log.place.latitude, notes)
    plane = normal(fit.tilt_deg, fit.azimuth_deg)

    def aim(sky: Sky) -> Floats:
        return mounts.normals(mount, sky, log.place.latitude, fit.tilt_deg)

    array_health = health(record, response, plane, fit.health)
    made = series(record, days, response, array_health, plane, aim)
    made[::2] *= rated_w
    fixed, tracker = (Production(poa, ac_w, ac_w, {}) for ac_w, poa in (made[:2], made[2:]))
    grazing = is_grazing(record.clear.sun, plane)
    prediction = Prediction(record.clear, fixed, tracker, grazing, log.place.longitude)
    to_kwh = record.clear.step_s / 3.6e6
    cloudless = response.output(response.sky(record.clear), record.clear, plane)[0]
    cloudiness = max(1 - fixed.ac_w.sum() / (rated_w * array_health * cloudless.sum()), 0.0)
    doubt = _doubt(record, prediction, fit, bool(estimated), cloudiness)
    yield_kwh = float(tracker.ac_w.sum()) * to_kwh
    outage_kwh = float(fixed.ac_w[record.outage].sum()) * to_kwh
    if record.outage.any():
        notes.append(
            f"for {record.outage.sum() * record.clear.step_s / 3600:.0f} h of daylight the log "
            f"shows nothing, as in an outage or under snow; {outage_kwh:.1f} kWh are filled in "
            "from the days around"
        )
    limit_w = record.limit * rated_w if math.isfinite(record.limit) else None
    if limit_w:
        notes.append(f"the output is clipped at about {limit_w:.0f} W, and so is the tracker's")
    return Estimate(
        prediction,
        fit.tilt_deg,
        fit.azimuth_deg,
        estimated,
        len(days) if math.isfinite(fit.misfit) else 0,
        (yield_kwh / (1 + doubt), yield_kwh * (1 + doubt)),
        outage_kwh,
        limit_w,
        notes,
    )


def _array(
    record: Record,
    days: Ints,
    response: Response,
    given: tuple[float | None, float | None],
    latitude: float,
    notes: list[str],
) -> tuple[clear_days.Fit, list[str]]:
    """The array's plane and health, and the names of the angles that were estimated."""
    tilt, azimuth = given
    start = (
        _USUAL_TILT_DEG if tilt is None else tilt,
        equator_azimuth(latitude) if azimuth is None else azimuth,
    )
    free = (tilt is None, azimuth is None and tilt != 0)
    fit = clear_days.fit(record, days, response, start, free)
    best = fit if all(free) else clear_days.fit(record, days, response, start, (True, True))
    worst = np.interp(len(days), *_WORST_MISFIT)
    if fit and best and best.misfit < min(fit.misfit / 2, worst):
        apart = normal(*fit[:2]) @ normal(*best[:2])
        if apart < math.cos(math.radians(_ODD_PLANE_DEG)):
            notes.append(
                f"the clear days look like a tilt of {best.tilt_deg:.0f}° toward "
                f"{best.azimuth_deg:.0f}°; check --tilt, --azimuth (180 is south) and --timezone"
            )
    if fit is None or fit.misfit > worst:
        if tilt is None:
            raise InputError(
                "the log has no clear day that shows which way the array faces; give its tilt "
                "and bearing, such as --tilt 30 --azimuth 180"
            )
        if free[1]:
            notes.append(
                "the log has no clear day that shows the array's bearing, so it is taken to face "
                "the equator; if not, give --azimuth"
            )
        # A day too hazy to show the plane still shows the health, unless it was plainly overcast.
        bright = fit and _ODD_HEALTH[0] < fit.health < _ODD_HEALTH[1]
        return clear_days.Fit(*start, fit.health if fit and bright else _USUAL_HEALTH, math.inf), []
    estimated = [name for name, is_free in zip(("tilt", "azimuth"), free, strict=True) if is_free]
    if estimated:
        angles = " and ".join(f"{name} ({getattr(fit, name + '_deg'):.0f}°)" for name in estimated)
        notes.append(
            f"the array's {angles} {'are' if all(free) else 'is'} estimated from {len(days)} clear "
            f"day{'s' * (len(days) > 1)}; give {' and '.join('--' + name for name in estimated)} "
            "if you know better"
        )
    if not _ODD_HEALTH[0] < fit.health < _ODD_HEALTH[1]:
        notes.append(
            f"on clear days the array gives {fit.health:.0%} of what its rating promises; check "
            "--rated-w, and that the log is of this one array"
        )
    return fit, estimated


def _doubt(
    record: Record,
    prediction: Prediction,
    fit: clear_days.Fit,
    plane_estimated: bool,
    cloudiness: float,
) -> float:
    """The half-width of the range, as a share of the tracker's yield."""
    shares = prediction.tracker.ac_w / prediction.tracker.ac_w.sum()
    gain = 1 - prediction.fixed.ac_w.sum() / prediction.tracker.ac_w.sum()
    filled = shares * record.outage
    return math.hypot(
        _MODEL_DOUBT,
        _CLOUD_DOUBT * cloudiness * gain,
        _GRAZING_DOUBT * shares[prediction.grazing].sum(),
        _DAY_DOUBT * float(np.linalg.norm(np.bincount(record.day, shares))),
        _PLANE_DOUBT * fit.misfit if plane_estimated else 0.0,
        _HEALTH_DOUBT * math.isinf(fit.misfit),
        _OUTAGE_DAY_DOUBT * float(np.linalg.norm(np.bincount(record.day, filled))),
        _OUTAGE_DOUBT * filled.sum(),
    )
