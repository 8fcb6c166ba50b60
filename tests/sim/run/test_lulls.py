"""Passing a quiet night in long steps changes nothing that the firmware decides."""

import numpy as np
import pytest

from sunward.runtime import Runtime
from sunward_sim.config.load import Config
from sunward_sim.run import Command, simulate
from tests.support.tracker import HOUR, SITE, clear_weather, utc, with_columns

START = "2027-01-10T12:00Z"  # the sun sets at 16:35 and rises at 07:35


def spell(usual, value, hour, minutes):
    return lambda s: np.where((s >= hour * HOUR) & (s < hour * HOUR + minutes * 60), value, usual)


NIGHTS = {
    "a quiet one": ({}, "night"),
    "one gust": ({"gust": spell(4, 30, 10.05, 1)}, "wind"),
    "a squall": ({"wind_speed": spell(3, 16, 12.2, 3), "gust": spell(4, 17, 12.2, 3)}, "wind"),
    "a snow shower": ({"snow_mm_h": spell(0, 2, 14.05, 2), "temp_air": lambda s: -3}, "snow"),
    "a sudden calm": ({"wind_speed": spell(7, 0, 9.05, 3), "gust": spell(8, 0, 9.05, 3)}, "fault"),
}


@pytest.mark.parametrize(("columns", "state"), NIGHTS.values(), ids=NIGHTS)
def test_the_states_are_those_of_a_step_every_minute(columns, state, monkeypatch):
    config = Config(SITE | {"strategy.name": "program", "snow.sensor": "contact"})
    breeze = {"wind_speed": lambda s: 3, "gust": lambda s: 4}
    weather = with_columns(clear_weather(45.0, 0.0), START, **breeze | columns)
    steps, step = [], Runtime.step
    monkeypatch.setattr(Runtime, "step", lambda self: steps.append(self) or step(self))

    def run(*script):
        steps.clear()
        result = simulate(config, weather, utc(START), 1440, faults=script)
        states = [(e.utc, e.text) for e in result.timeline if e.text.startswith("state ")]
        return *zip(*states, strict=True), result.energies()["net_kwh"], len(steps)

    times, states, net_kwh, count = run()
    # Any script keeps a run to its step.
    true_times, true_states, true_kwh, true_count = run(Command("version", utc(START)))
    assert states == true_states and f"state {state}" in states
    assert times == pytest.approx(true_times, abs=61)
    assert net_kwh == pytest.approx(true_kwh, rel=5e-4)
    assert count < true_count - 500
