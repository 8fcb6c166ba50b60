"""Stows that the mount, or its limits, put out of reach."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any

from sunward.geometry import poses
from sunward.geometry.mount import Mount, tilt_azimuth
from sunward.geometry.steep import steep
from sunward.geometry.tilted_stow import tilted_stow
from sunward.settings import axis_names
from sunward_sim.config.load import Config

if TYPE_CHECKING:
    from sunward.geometry import Target

_NEAR_ENOUGH_DEG = 5
_SHEDS_SNOW_DEG = 30
_CHOSEN_TILTS = ("night.tilt_deg", "rain.tilt_deg", "cleaning.tilt_deg")
_UPRIGHT_DEG = 90.0
_BLAME_DEG = 0.5


def reach_warnings(config: Config) -> Iterator[str]:
    values = config.values
    mount = Mount(values)
    if not mount.limits:
        return
    yield from _wind_stow(values)
    for name in _CHOSEN_TILTS:
        if name in config.given:
            poses_taken = [poses.tilted(mount, end, values[name]) for end in _ends(mount)]
            tilt = _furthest_tilt(mount, poses_taken, values[name])
            if abs(tilt - values[name]) > _NEAR_ENOUGH_DEG:
                yield f"{name} is out of reach; the array stops at {tilt:.0f} deg"
    steepest = _tilt(mount, steep(mount, _ends(mount)[0], True))
    if values["snow.sensor"] != "none" and steepest < _SHEDS_SNOW_DEG:
        yield f"the snow stow reaches only {steepest:.0f} deg, which is too shallow to shed snow"


def _wind_stow(values: Mapping[str, Any]) -> Iterator[str]:
    wanted, tilt = values["wind.stow_tilt_deg"], _stow_tilt(values)
    if abs(tilt - wanted) <= _NEAR_ENOUGH_DEG:
        return
    failure = f"reach wind.stow_tilt_deg ({wanted:g})" if wanted else "lie flat"
    result = f"it meets the wind at a tilt of {tilt:.0f} deg"
    # A limit is to blame if the array would get nearer without it.
    limits = [
        f"{name} ({values[name]:g})"
        for name, free in _tilting_limits(values)
        if abs(_stow_tilt({**values, name: free}) - wanted) < abs(tilt - wanted) - _BLAME_DEG
    ]
    if limits:
        yield f"because of {' and '.join(limits)}, the array cannot {failure} to stow; {result}"
    else:
        yield f"this mount cannot {failure}; {result}"


def _tilting_limits(values: Mapping[str, Any]) -> Iterator[tuple[str, float]]:
    """Each limit that is not a bearing, with the widest value that it could have."""
    first = 1 if Mount(dict(values)).upright else 0
    for axis in axis_names(dict(values))[first:]:
        yield f"{axis}.min_deg", -_UPRIGHT_DEG
        yield f"{axis}.max_deg", _UPRIGHT_DEG


def _stow_tilt(values: Mapping[str, Any]) -> float:
    """The worse of the wind stows that start from the two ends of the travel."""
    mount, wanted = Mount(dict(values)), values["wind.stow_tilt_deg"]
    stow = tilted_stow if wanted else poses.tilted
    return _furthest_tilt(mount, [stow(mount, end, wanted) for end in _ends(mount)], wanted)


def _ends(mount: Mount) -> list[list[float]]:
    return [list(end) for end in zip(*mount.limits, strict=True)]


def _furthest_tilt(mount: Mount, targets: list[Target], wanted: float) -> float:
    return max((_tilt(mount, target) for target in targets), key=lambda tilt: abs(tilt - wanted))


def _tilt(mount: Mount, target: Target) -> float:
    return tilt_azimuth(mount.normal([angle or 0.0 for angle in target]))[0]
