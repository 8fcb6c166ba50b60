"""What `sunward check` warns of."""

from pathlib import Path

import pytest

# The default tracker, with everything stated that an installer would ask about.
SOUND = {"site.latitude": 40, "site.longitude": 0, "wind.gust_m_s": 15, "wind.mean_m_s": 10}
SOUND |= {f"{sensor}.sensor": "none" for sensor in ("ghi", "poa", "rain", "snow")}
LINKAGE = {"base_mm": 900, "arm_mm": 250, "retracted_mm": 685, "stroke_mm": 440}
LINKAGE |= {"pulses_per_mm": 380, "speed_mm_s": 5}
SOUND |= {f"axis{n}.{key}": value for n in (1, 2) for key, value in LINKAGE.items()}
SOUND |= {"axis1.reference_mm": 930, "axis2.reference_mm": 840}
TWELVE = {"plant.supply_v": 12.7, "plant.motor_v": 12, "supply.sensor": "adc"}
SUITED = {"supply.low_v": 11.8, "supply.resume_v": 12.4}


@pytest.fixture
def warned(cli):
    def check(changes):
        lines = [f"{name} = {value}" for name, value in (SOUND | changes).items() if value != ""]
        Path("tracker.toml").write_text("\n".join(lines))
        return cli("check", "--json").json["warnings"]

    return check


@pytest.mark.parametrize(
    "changes",
    [
        {},
        TWELVE | SUITED,
        {"supply.sensor": "adc", "supply.low_v": 23},
        {"axis2.min_deg": 3},
        {"wind.stow_tilt_deg": 30, "night.tilt_deg": 20},
        {"clock.chip": "none", "clock.gps": "true"},
        {"site.latitude": 10, "mount.azimuth_deg": 0},
    ],
)
def test_a_sound_tracker_gets_no_warning(warned, changes):
    assert warned(changes) == []


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"axis2.arm_mm": "", "axis2.speed_mm_s": ""}, "stand in for arm_mm and speed_mm_s"),
        ({"axis1.measured": "false"}, "axis1 is not measured yet"),
        ({"wind.sensor": "none"}, "fit an anemometer"),
        ({"wind.gust_m_s": 35}, 'write "35 mph"'),
        ({"snow.sensor": ""}, "check snow.sensor"),
        (TWELVE, "low_battery for ever; for a 12 V battery, set supply.low_v = 11.8"),
        (TWELVE | {"supply.low_v": 11.8}, "may never resume"),
        ({"supply.sensor": "adc"}, "is for a 24 V battery"),
        ({"supply.sensor": "adc"} | SUITED, "would be empty"),
        (SUITED, "do nothing while supply.sensor is none"),
        ({"plant.motor_v": 12}, "motors are for 12 V"),
        (TWELVE | SUITED | {"supply.scale_v_per_v": 4}, "3.7 V on a 3.3 V pin"),
        ({"axis2.min_deg": 20}, "because of axis2.min_deg (20), the array cannot lie flat"),
        ({"axis1.max_deg": -15}, "axis1.max_deg (-15), the array cannot lie flat to stow; it"),
        ({"mount.type": "polar"}, "this mount cannot lie flat; it meets the wind at a tilt of 40"),
        (
            {"mount.type": "horizontal", "axis1.min_deg": -20, "wind.stow_tilt_deg": 35},
            "axis1.min_deg (-20), the array cannot reach wind.stow_tilt_deg (35)",
        ),
        ({"axis2.max_deg": 30, "cleaning.tilt_deg": 60}, "out of reach; the array stops at 30"),
        ({"clock.chip": "none"}, "forgets the time"),
        ({"site.latitude": -35, "mount.azimuth_deg": 180}, "faces away from the midday sun"),
    ],
)
def test_one_slip_gets_one_warning(warned, changes, words):
    (warning,) = warned(changes)
    assert words in warning


@pytest.mark.parametrize("text", ["", "# nothing\nformat = 1", "site.latitude=1\nsite.longitude=2"])
def test_a_file_that_says_nothing_is_valid_but_not_passed_in_silence(cli, text):
    Path("tracker.toml").write_text(text)
    outcome = cli("check")
    assert outcome.status == 0 and "read the notes" in outcome.out
    assert "say nothing about your tracker" in outcome.err and "unmeasured" in outcome.err
