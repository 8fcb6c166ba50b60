"""Settings in other units. The expected sizes are SciPy's."""

import pytest
from scipy import constants

from sunward.settings import SettingError
from sunward_sim.config import units
from sunward_sim.config.load import from_options, load
from sunward_sim.config.table import ROWS

INCH_MM = constants.inch * 1000


@pytest.mark.parametrize(
    ("name", "texts", "expected"),
    [
        ("axis1.stroke_mm", ["18 in", "18in", '18"', "18”", "18 Inches", "1.5 ft"], 18 * INCH_MM),
        ("axis1.stroke_mm", ["1 ft 6 in", "1'6\"", "1′ 6″", "1' 6''", "1'-6\""], 18 * INCH_MM),
        ("axis1.arm_mm", ["9 1/2 in", "9-1/2 in", "9½ in", "19/2 in", "9,5 in"], 9.5 * INCH_MM),
        ("axis1.base_mm", ["0.9 m", "90 cm", "900 mm", "900\xa0mm", ".9m"], 900),
        ("wind.gust_m_s", ["35 mph", "35MPH"], 35 * constants.mph),
        ("wind.gust_m_s", ["54 km/h", "54 kph", "15 m/s"], 54 * constants.kmh),
        ("wind.gust_m_s", ["30 knots", "30 kt"], 30 * constants.knot),
        ("wind.scale_m_s_per_hz", ["1.492 mph/Hz"], 1.492 * constants.mph),
        ("wind.hold_s", ["90 min", "1.5 h", "1h30m", "1 hour 30 minutes"], 5400),
        ("homing.every_days", ["2 weeks", "14 days"], 14),
        ("axis1.speed_mm_s", ["0.3 in/s", "18 in/min"], 0.3 * INCH_MM),
        ("axis1.pulses_per_mm", ["48 per inch", "48/in", "48 ppi"], 48 / INCH_MM),
        ("axis1.speed_deg_s", ["0.05 rpm", "0.3°/s"], 0.3),
        ("axis1.min_deg", ["-45°", "−45 degrees"], -45),
        ("site.altitude_m", ["5280 ft"], constants.mile),
        ("snow.below_c", ["23 °F", "23F", "-5 °C"], constants.convert_temperature(23, "F", "C")),
        ("supply.low_v", ["11.8 V", "11,8V"], 11.8),
        ("optimal.array_w", ["1.2 kWp"], 1200),
        ("axis1.duty_percent", ["10%", "10 %"], 10),
    ],
)
def test_an_amount_may_name_its_unit(name, texts, expected):
    for text in texts:
        given = from_options([f"{name}={text}"]).given
        assert given[name] == pytest.approx(expected, rel=1e-6), text


def test_every_number_may_name_its_own_unit():
    for name, kind, unit, _, bounds in ROWS:
        if kind in ("float", "int") and unit:
            assert units.convert(f"{bounds[1]} {unit}", unit) == bounds[1], name


@pytest.mark.parametrize(
    "text", ["18 mph", "1 m 30", "6 in 1 ft", "-1 ft 6 in", "in", "1,250 mm", "1/0 in", "18 in.x"]
)
def test_a_doubtful_amount_is_refused_with_the_units_that_would_do(text):
    with pytest.raises(SettingError, match="its unit may be mm, cm, m, in or ft"):
        from_options([f"axis1.stroke_mm={text}"])


def test_an_amount_out_of_bounds_is_shown_converted():
    with pytest.raises(SettingError, match="from 3 to 50 m/s; 200 mph is 89.408 m/s"):
        from_options(["wind.gust_m_s=200 mph"])


def test_a_board_is_given_plain_numbers(tmp_path):
    path = tmp_path / "tracker.toml"
    path.write_text('[wind]\ngust_m_s = "54 km/h"\nhold_s = 20 min  # bare\n[rain]\ntip_mm = 0.01"')
    given = load(path).for_board
    assert given == {"wind.gust_m_s": 15.0, "wind.hold_s": 1200, "rain.tip_mm": 0.254}
    assert isinstance(given["wind.hold_s"], int)
