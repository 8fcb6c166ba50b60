"""The light that a slow az-el tracker catches, as a share of a fast one's, on its worst day.

It searches latitudes and seasons under a cloudless sky with a kinematic model. A fortnight can be
no worse than its worst day. `--confirm` runs the worst place in the simulator for a fortnight.
"""

import argparse
from functools import cache
from itertools import product

from sunward_sim.config.load import Config
from sunward_sim.run import simulate
from tests.support import kinematic
from tests.support.tracker import clear_weather

LATITUDES = (-60, -40, -23, -15, -9, -6, -3, 0, 3, 6, 9, 12, 15, 23, 30, 45, 60)
DAYS = (-10, 29, 48, 63, 78, 94, 110, 131, 171)  # of the year: the sun moves 6 degrees between them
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


def simulated_share(case, latitude, day):
    """Over the fortnight around that day, after a day in which to find home."""
    site = {"site.latitude": latitude, "site.longitude": 0, "mount.type": "az-el"}
    start, lights = kinematic.NEW_YEAR + 86400 * (day - 8), []
    for settings in fast_and_slow(case, latitude):
        rows = []
        config, weather = Config(site | settings), clear_weather(latitude, 0)
        result = simulate(config, weather, start, 15 * 1440, on_rows=rows.append)
        if result.faults or result.violations:
            raise SystemExit(f"{case}: {result.faults} {result.violations}")
        lights.append(sum(block.poa_global[block.time >= start + 86400].sum() for block in rows))
    return lights[1] / lights[0]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", default=list(CASES), metavar="|".join(CASES))
    parser.add_argument("--confirm", action="store_true")
    options = parser.parse_args()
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
