"""The light that a slow az-el tracker catches, as a share of a fast one's, on its worst day.

It searches latitudes and seasons under a cloudless sky with a kinematic model. A fortnight can be
no worse than its worst day. `--confirm` runs the worst place in the simulator for a fortnight.
`--fortnights` instead runs every season in the simulator, with the limits that `init` writes.
"""

import argparse
from functools import cache
from itertools import product

import numpy as np

from sunward_sim.config.gap import GAP_IN_THE_EAST, gap_meets_the_noon_sun
from sunward_sim.config.load import Config
from sunward_sim.run import simulate
from tests.support import kinematic
from tests.support.tracker import clear_weather

LATITUDES = (-60, -40, -23, -15, -9, -6, -3, 0, 3, 6, 9, 12, 15, 23, 30, 45, 60)
DAYS = (-10, 29, 48, 63, 78, 94, 110, 131, 171)  # of the year: the sun moves 6 degrees between them
YEAR_LATITUDES = (0, 3, 6, 10, 14, 15, 20, 30, 45, 60)
AIM = 0.995

SLOW = {"axis1.speed_deg_s": 0.2}
SLEWED_TILT = {"axis2.linkage": "slew"}


# For each case: the bearing's limits at a northern site, or None for the default ones; what the
# slow tracker and the fast one share; and what only the slow one has.
CASES = {
    "default": (None, {}, SLOW),
    "duty-50": (None, {}, SLOW | {"axis1.duty_percent": 50}),
    "duty-100": (None, {}, SLOW | {"axis1.duty_percent": 100}),
    "gap-east": ((95, 85), {}, SLOW),
    "gap-north-west": ((320, 310), {}, SLOW),
    "45-to-315": ((45, 315), {}, SLOW),
    "90-to-270": ((90, 270), {}, SLOW),
    "leans-over": (None, SLEWED_TILT | {"axis2.min_deg": -85, "axis2.home_deg": -87}, SLOW),
    "both-slow": (None, SLEWED_TILT, SLOW | {"axis2.speed_deg_s": 0.2}),
    "speed-0.1": (None, {}, {"axis1.speed_deg_s": 0.1}),
    "speed-0.3": (None, {}, {"axis1.speed_deg_s": 0.3}),
}


def fast_and_slow(case, latitude):
    """The settings of each. South of the equator, the limits are mirrored."""
    limits, fast, slow = CASES[case]
    if limits:
        low, high = limits if latitude >= 0 else (180 - limits[1], 180 - limits[0])
        fast = fast | {"axis1.min_deg": low, "axis1.max_deg": high, "axis1.home_deg": low - 2}
    return fast, fast | slow


@cache
def _light(settings, latitude, day, plans=True):
    values = kinematic.values_for(latitude, dict(settings))
    return kinematic.light(values, *kinematic.clear_sky(latitude, day), plans)


def share(case, latitude, day, plans=True):
    fast, slow = (tuple(each.items()) for each in fast_and_slow(case, latitude))
    return _light(slow, latitude, day, plans) / _light(fast, latitude, day)


def best_share(case, latitude, day):
    fast, slow = (kinematic.values_for(latitude, each) for each in fast_and_slow(case, latitude))
    start, sky = kinematic.clear_sky(latitude, day)
    return kinematic.most_light(slow, sky) / kinematic.light(fast, start, sky)


def daily_light(settings, latitude, first_day, days):
    """In the simulator, after a day in which to find home."""
    site = {"site.latitude": latitude, "site.longitude": 0, "mount.type": "az-el"}
    config, weather = Config(site | settings), clear_weather(latitude, 0)
    start, rows = kinematic.NEW_YEAR + 86400 * (first_day - 1), []
    result = simulate(config, weather, start, (days + 1) * 1440, on_rows=rows.append)
    if result.faults or result.violations:
        raise SystemExit(f"{config.given}: {result.faults} {result.violations}")
    return np.concatenate([block.poa_global for block in rows]).reshape(-1, 1440).sum(axis=1)[1:]


def simulated_share(case, latitude, day):
    """Over the fortnight around that day."""
    fast, slow = (
        daily_light(each, latitude, day - 7, 14) for each in fast_and_slow(case, latitude)
    )
    return slow.sum() / fast.sum()


def worst_fortnight(latitude):
    """The share and the first day, against a fast tracker with the default limits.

    The sun repeats its paths after the solstice, so a little over half a year is enough.
    """
    moved = gap_meets_the_noon_sun(kinematic.values_for(latitude, SLOW))
    first_day, days, fortnight = -17, 196, np.ones(14)
    fast, slow = (
        np.convolve(daily_light(each, latitude, first_day, days), fortnight, "valid")
        for each in ({}, SLOW | (GAP_IN_THE_EAST if moved else {}))
    )
    return (slow / fast).min(), (first_day + (slow / fast).argmin()) % 365


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", default=list(CASES), metavar="|".join(CASES))
    parser.add_argument("--confirm", action="store_true")
    parser.add_argument("--fortnights", action="store_true")
    options = parser.parse_args()
    if options.fortnights:
        for latitude in YEAR_LATITUDES:
            print("latitude {}: {:.2%} from day {}".format(latitude, *worst_fortnight(latitude)))
        return
    for case in options.cases:
        shares = {place: share(case, *place) for place in product(LATITUDES, DAYS)}
        worst = min(shares, key=shares.get)
        short = sorted({latitude for (latitude, _), found in shares.items() if found < AIM})
        line = f"{case}: {shares[worst]:.2%} at latitude {worst[0]} on day {worst[1]}"
        line += f"; unplanned {share(case, *worst, plans=False):.2%}"
        if short:
            line += f"; the limit {best_share(case, *worst):.2%}; under {AIM:.1%} at {short}"
        if options.confirm:
            line += f"; simulated {simulated_share(case, *worst):.2%}"
        print(line, flush=True)


if __name__ == "__main__":
    main()
