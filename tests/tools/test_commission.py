"""From `init` to tracking on the virtual board, with both commands on a pseudo-terminal."""

import numpy as np
import pytest

from sunward.storage.records import pack_json
from sunward_sim.config.load import load
from sunward_sim.solar import sun_vectors
from tests.support.installer import Installer, new_tracker
from tests.support.owner import Owner

long = pytest.mark.long
ROLLS, KIT, POST = "about a level bar", "west, and tips", "round its post, and tilts"
# The mount, each drive's feedback, the bridge, the volts and the anemometer, in init's words.
TRACKERS = {
    "timed kit": (KIT, ["as on most kits"], "Two relays", "12 V", "generator"),
    "single timed axis": (ROLLS, ["as on most kits"], "Two relays", "12 V", "close a contact"),
    "dish actuator": (ROLLS, ["reed"], "Two relays", "36 V", "close a contact"),
    "potentiometer": (ROLLS, ["potentiometer"], "BTS7960", "12 V", "needs a supply"),
    "slew drive": (POST, ["two Hall"] * 2, "DRV8874", "24 V", "close a contact"),
}


def init(folder, mount, feedbacks, bridge, volts, anemometer):
    with Owner(folder, "init") as owner:
        owner.answers("Latitude", "-33.9, 18.4")
        owner.chooses("How does the array move?", mount)
        if mount == POST:
            owner.chooses("how many wires", feedbacks[0])
        owner.chooses("What drives", "linear")
        owner.chooses("how many wires", feedbacks[-1])
        owner.chooses("switch the motors", bridge)
        owner.chooses("What voltage", volts)
        owner.chooses("Which board", "Pico")
        owner.chooses("Which anemometer", anemometer)
        for prompt in ("Gust [", "Their numbers", "Panels ["):
            owner.answers(prompt, "")
        assert owner.status() == 0


@pytest.fixture
def preset(cli, tmp_path):
    def write(name, *settings):
        options = [word for setting in settings for word in ("--set", setting)]
        assert cli("init", "--preset", name, "--lat", 45, "--lon", -75, *options).status == 0
        return tmp_path

    return write


def commission(folder, virtual, special=None, *arguments):
    with Installer(folder, virtual, special, *arguments) as installer:
        return installer.finish(), installer.said


def assert_tracks(virtual, within_deg):
    """On the next morning, as slow motors can take all day. A timed axis may visit its end."""
    rig, errors_deg = virtual.rig, []
    site = rig.values["site.latitude"], rig.values["site.longitude"]
    for minutes in range(0, 120, 15):
        rig.run_on((1440 + minutes) * 60000)
        assert rig.runtime.services.controller.plan.state == "tracking"
        best = rig.plant.frame.facing(sun_vectors(np.array([rig.timer.utc()]), *site))[0]
        facing = rig.plant.frame.normal([m.gearing.angle(m.array) for m in rig.plant.motors])
        errors_deg.append(np.degrees(np.arccos(min(best @ facing, 1))))
    assert np.median(errors_deg) < within_deg
    assert rig.runtime.faults.active == [] and rig.judge.violations() == []


def travel_deg(virtual, before):
    pairs = zip(virtual.rig.plant.motors, before, strict=True)
    return max(abs(m.gearing.angle(m.shaft) - m.gearing.angle(shaft)) for m, shaft in pairs)


@long
@pytest.mark.parametrize("kind", TRACKERS)
def test_a_hobby_tracker_goes_from_init_to_tracking(tmp_path, cli, kind):
    init(tmp_path, *TRACKERS[kind])
    before = (tmp_path / "tracker.toml").read_text()
    with new_tracker(tmp_path) as virtual:
        status, said = commission(tmp_path, virtual)
        assert status == 0 and "commissioned. It is" in said, said
        assert_tracks(virtual, 10 if "timed" in kind else 6)
        on_the_board = virtual.rig.runtime.services.controller.settings.changes
    after = (tmp_path / "tracker.toml").read_text()
    assert all(line.partition("#")[2] in after for line in before.splitlines())
    given = load(tmp_path / "tracker.toml").given
    assert {name: given[name] for name in on_the_board} == pytest.approx(on_the_board)
    assert given["axis1.measured"] and cli("check").status == 0


@long
@pytest.mark.parametrize(
    ("mistake", "named", "mend"),
    [
        ("motor", "The motor wires of axis1 are swapped", "motor"),
        ("channels", "The Hall channels of axis1 are swapped", "encoder"),
    ],
)
def test_swapped_wires_are_named_before_any_long_run_and_mended(preset, mistake, named, mend):
    folder = preset("hall-12v", "mount.type=horizontal")
    with new_tracker(folder, [mistake]) as virtual:
        status, said = commission(folder, virtual)
        assert status == 0 and said.index(named) < said.index("from end to end"), said
    assert load(folder / "tracker.toml").given["axis1.swapped"] == mend


@pytest.mark.parametrize(
    ("mistake", "named", "most_deg"),
    [
        ("axes", "the axes are swapped", 5),
        pytest.param("anemometer", "the anemometer is missing", 0, marks=long),
    ],
)
def test_what_no_setting_mends_is_named_before_harm(preset, mistake, named, most_deg):
    folder = preset("hall-12v")
    with new_tracker(folder, [mistake]) as virtual:
        before = [motor.shaft for motor in virtual.rig.plant.motors]
        status, said = commission(folder, virtual)
        assert status == 2 and named in said, said
        assert travel_deg(virtual, before) <= most_deg


@long
def test_a_missing_light_sensor_is_named_with_its_setting(preset):
    folder = preset("pot-12v", "ghi.sensor=adc")
    with new_tracker(folder) as virtual:
        virtual.rig.plant.sensors.forced["ghi"] = 0.0
        virtual.rig.run_on(virtual.rig.timer.ms + 60000)
        status, said = commission(folder, virtual)
        assert status == 2 and 'set ghi.sensor = "none"' in said, said
        assert virtual.rig.plant.motors[0].starts == 0


@long
def test_a_wrong_hemisphere_is_named_and_mended_before_anything_moves(preset):
    folder = preset("pot-12v")
    with new_tracker(folder) as virtual:
        file = folder / "tracker.toml"
        file.write_text(file.read_text().replace("= 45 ", "= -45").replace("= -75", "= 75 "))
        virtual.rig.plant.files.write("settings", pack_json("settings", load(file).for_board))
        virtual.rig.board.reset()
        virtual.rig.run_on(virtual.rig.timer.ms + 5000)
        status, said = commission(folder, virtual)
        assert status == 0 and said.count("had the wrong hemisphere") == 2, said
        assert said.rindex("wrong hemisphere") < said.index("Step 2")
    given = load(file).given
    assert (given["site.latitude"], given["site.longitude"]) == (45, -75)


@long
def test_it_resumes_narrows_a_limit_and_spares_the_file_in_a_rehearsal(preset):
    folder = preset("dish-reed")
    before = (folder / "tracker.toml").read_bytes()
    with new_tracker(folder) as virtual:
        motor, pressed = virtual.rig.plant.motors[0], []

        def about_to_touch():
            if pressed or motor.gearing.angle(motor.array) < 40:
                return False
            pressed.append(True)
            return True

        special = {"all the same? No writes": lambda: "no", "each of its limits": lambda: "\x04"}
        assert commission(folder, virtual, special)[0] == 2
        del special["each of its limits"]
        status, said = commission(folder, virtual, special | {"while it moves": about_to_touch})
        assert status == 0 and "Step 4" not in said and "Step 5" in said, said
        assert "has been commissioned" in commission(folder, virtual, special)[1]
    assert (folder / "tracker.toml").read_bytes() == before
    assert 36 <= load(folder / "tracker-rehearsal.toml").given["axis1.max_deg"] <= 40


@long
def test_measurements_in_the_file_are_kept_and_a_wrong_one_is_caught(preset):
    folder = preset("hall-12v", "mount.type=horizontal", "axis1.measured=true")
    special = {"already has measurements": lambda: "no"}
    with new_tracker(folder) as virtual:
        virtual.rig.send(b"set axis1.arm_mm 235\r")
        virtual.rig.run_on(virtual.rig.timer.ms + 1000)
        status, said = commission(folder, virtual, special)
        assert status == 2 and "not where the board has it" in said, said
        assert "from end to end" not in said
        status, said = commission(folder, virtual)
        assert status == 0 and "Step 4" in said and "Step 3" not in said, said


def test_it_needs_a_settings_file(cli):
    outcome = cli("commission")
    assert outcome.status == 2 and "sunward init" in outcome.err
