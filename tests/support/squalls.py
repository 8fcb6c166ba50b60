"""Squalls that meet a tracker at all hours of a clear day, out of a breeze of 6 m/s."""

import numpy as np

from sunward_sim.config.load import Config
from sunward_sim.run import Fault, simulate
from tests.support.tracker import SITE, clear_weather, utc, with_columns

# Two hours apart, so that each finds the array tracking again.
HOURS = {
    "2027-03-21": (7.5, 9.5, 11.5, 13.5, 15.5),
    "2027-06-21": (6, 8, 10, 12, 14, 16, 18),
    "2027-12-21": (9, 11, 13, 15),
}


def squall_peaks_n(settings, hours=HOURS):
    """The highest force in each squall."""
    config, peaks = Config().changed(SITE | settings), []
    for day, when in hours.items():
        midnight = f"{day}T00:00Z"
        clear = clear_weather(*SITE.values())
        weather = with_columns(clear, midnight, days=1, wind_speed=lambda seconds: 6)
        times = [utc(midnight) + round(3600 * hour) for hour in when]
        start, blocks = times[0] - 3600, []
        result = simulate(
            config,
            weather,
            start,
            (times[-1] - start) // 60 + 5,
            faults=[Fault("squall", time) for time in times],
            on_rows=blocks.append,
        )
        assert result.faults == result.violations == []
        forces = np.concatenate([rows.wind_force_max_n for rows in blocks])
        peaks += [forces[(time - start) // 60 :][:3].max() for time in times]
    return peaks
