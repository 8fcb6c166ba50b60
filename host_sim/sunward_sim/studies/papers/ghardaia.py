"""Eight mounts under a clear sky: Table 1."""

from sunward_sim.studies.compare import compare
from sunward_sim.studies.papers.study import Printed, Study, settings
from sunward_sim.weather.source import load_weather

_TABLE_1 = {
    "two-axis": (1.0, 100, 100),
    "polar": (0.96, 96, 97),
    "horizontal": (0.89, 89, 90),
    "vertical-tilted": (0.86, 89, 91),
    "vertical": (0.78, 73, 77),
    "inclination": (0.69, 75, 77),
    "fixed": (0.60, 68, 71),
    "flat": (0.53, 60, 63),
}
_SETTINGS = {
    "site.latitude": 32.5,
    "site.longitude": 3.7,
    "site.altitude_m": 500,
    "sky.clear_model": "ghardaia",
    "sky.model": "isotropic",
}


def _reproduce(_: str) -> list[list[float]]:
    weather, config = load_weather("clear", settings(_SETTINGS))
    mounts = compare(weather.rows(), config.values, tilt_deg=32.5)["mounts"]
    ours = []
    for name in _TABLE_1:
        ours.append(mounts[name]["mean_cosine"])
        for key in ("beam_kwh_m2", "poa_kwh_m2"):
            ours.append(100 * mounts[name][key] / mounts["two-axis"][key])
    return [ours]


STUDY = Study(
    "Ghardaïa: eight mounts under a clear sky",
    [
        row
        for name, (cosine, beam, light) in _TABLE_1.items()
        for row in (
            Printed(f"{name}: mean cosine", cosine, 2),
            Printed(f"{name}: beam, % of two-axis", beam),
            Printed(f"{name}: all light, % of two-axis", light),
        )
    ],
    _reproduce,
    "A cloudless year of the study's sky at 32.5° N and 500 m, isotropic, with tilts of 32.5°.",
    ["The study rounds to two digits, and has a circular orbit where we have the true sun."],
)
