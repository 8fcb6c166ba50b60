import math
import random

import pytest

from sunward.geometry.linkage import make_linkage
from sunward.settings import SettingError
from sunward_sim.config.load import Config
from sunward_sim.hardware.gearing import Gearing
from tests.support import single


def axis(**settings):
    return Config({f"axis1.{name}": value for name, value in settings.items()}).values


def test_a_right_angled_triangle():
    lengths = {"base_mm": 400, "arm_mm": 300, "retracted_mm": 250, "stroke_mm": 430}
    linkage = make_linkage(axis(**lengths, reference_mm=500, min_deg=-45, max_deg=45), "axis1")
    assert linkage.pulses(0) == 250 * 380
    # With 60 degrees between them, the third side is the root of 400² + 300² - 400 * 300.
    assert linkage.angle((math.sqrt(130000) - 250) * 380) == pytest.approx(-30)


def test_a_slew_drive_has_a_constant_ratio():
    linkage = make_linkage(axis(linkage="slew", pulses_per_deg=100, home_deg=-65), "axis1")
    assert [linkage.pulses(angle) for angle in (-65, 0, 60)] == [0, 6500, 12500]


def random_axis(rng):
    common = {"inverted": rng.random() < 0.5, "zero_deg": rng.uniform(-2, 2)}
    common |= {"min_deg": rng.uniform(-40, -5), "max_deg": rng.uniform(5, 40)}
    if rng.random() < 0.3:
        common["home_deg"] = 45 if common["inverted"] else -45
        return axis(linkage="slew", pulses_per_deg=rng.uniform(20, 5000), **common)
    base, arm = rng.uniform(300, 2000), rng.uniform(100, 300)
    return axis(
        base_mm=base,
        arm_mm=arm,
        retracted_mm=base - 0.9 * arm,
        stroke_mm=1.85 * arm,
        reference_mm=base + rng.uniform(0, 0.2) * arm,
        pulses_per_mm=rng.uniform(4, 380),
        **common,
    )


@pytest.mark.parametrize("bits", [64, 32])
def test_angle_and_pulses_go_round_and_match_the_plant(bits):
    make = make_linkage if bits == 64 else single.load("sunward.geometry.linkage").make_linkage
    rng = random.Random(7)
    for _ in range(300):
        values = random_axis(rng)
        linkage, gearing = make(values, "axis1"), Gearing(values, "axis1")
        angle = rng.uniform(values["axis1.min_deg"], values["axis1.max_deg"])
        pulses = linkage.pulses(angle)
        assert 0 < pulses < linkage.travel
        assert abs(linkage.pulses(linkage.angle(pulses)) - pulses) <= (bits == 32)
        one_pulse = abs(gearing.angle(pulses + 1) - gearing.angle(pulses))
        assert gearing.angle(pulses) == pytest.approx(angle, abs=one_pulse / 2 + 1e-3)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"retracted_mm": 600}, "axis1.retracted_mm must be from 651.3 to 1149.3"),
        ({"stroke_mm": 600}, "axis1.stroke_mm must be from 0.0 to 464.3"),
        ({"reference_mm": 1200}, "axis1.reference_mm must be from 685.0 to 1125.0"),
        ({"max_deg": 80}, "axis1.max_deg must be from -6.* for this actuator to reach it"),
        ({"min_deg": 30, "max_deg": 20}, "axis1.max_deg must be 1 to 360 deg above"),
        ({"linkage": "slew", "home_deg": 0}, "axis1.home_deg must be 0.5 to 90 deg outside"),
        ({"linkage": "slew", "min_deg": -40}, "axis1.home_deg must be given with its limits"),
        ({"encoder": "reed"}, "axis1.pulses_per_mm times axis1.speed_mm_s must be from 2 to 100"),
    ],
)
def test_an_impossible_linkage_names_its_key_and_what_is_allowed(settings, message):
    with pytest.raises(SettingError, match=message):
        axis(**settings)
