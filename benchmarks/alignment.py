"""How well `mark` and `align` correct a crooked frame at Greensboro, over many draws of noise.

Run it with `python -m benchmarks.alignment`; it takes about a minute.
"""

from sunward_sim.config.load import Config
from sunward_sim.run import simulate
from sunward_sim.weather.source import load_weather
from tests.support.surveying import CROOKED, aiming_error_p95, as_aligned, surveyed

SETTINGS = CROOKED | {"site.latitude": 36.1, "site.longitude": -79.95}
EACH_WAY_DEG = 0.2 / 2**0.5
HOURS = (14, 17, 20)  # UTC
DRAWS = 41


def median_draw(*days: str) -> dict[str, float]:
    draws = []
    for seed in range(DRAWS):
        tracker = None
        for index, day in enumerate(days):
            noise = {"noise_deg": EACH_WAY_DEG, "seed": seed + index * DRAWS}
            tracker = surveyed(SETTINGS, HOURS, day, after=tracker, **noise)
        tracker.do("align")
        draws.append((aiming_error_p95(tracker), as_aligned(tracker, SETTINGS)))
    draws.sort(key=lambda draw: draw[0])
    median, most, worst = (draws[index][0] for index in (DRAWS // 2, DRAWS * 9 // 10, -1))
    print(f"{3 * len(days)} marks: median {median:.2f}, 9 in 10 {most:.2f}, worst {worst:.2f} deg")
    return draws[DRAWS // 2][1]


def main() -> None:
    aligned = median_draw("2027-04-20")
    median_draw("2027-04-20", "2027-10-20")
    fine = {"strategy.name": "program", "strategy.dead_band_deg": 0.25}
    config = Config().changed(aligned | fine)
    weather = load_weather(None, config)[0]
    result = simulate(config, weather, weather.start, 365 * 1440)
    print(f"a year after the median 3 marks: {result.pointing_error_p95_deg:.2f} deg")


if __name__ == "__main__":
    main()
