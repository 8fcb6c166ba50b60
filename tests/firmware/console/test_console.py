import pytest

from sunward.console.commands import COMMANDS
from tests.support.fuzz import damaged
from tests.support.tracker import NIGHT, Tracker


@pytest.fixture
def tracker():
    return Tracker(start=NIGHT)


@pytest.mark.parametrize("end", [b"\r", b"\n", b"\r\n"])
def test_line_ends_letter_case_and_echo(tracker, end):
    typed = b"GET Wind.Hold_s" + end + b"halt" + end
    assert tracker.send(typed) == b"GET Wind.Hold_s\r\nwind.hold_s = 1800\r\nok\r\nhalt\r\nok\r\n"


def test_backspace_and_arrow_keys(tracker):
    assert tracker.send(b"\x7fhalx\x08\x1b[A\x1bOB\x1b[3~t\r") == b"halx\b \bt\r\nok\r\n"


def test_an_empty_line_is_no_command(tracker):
    assert tracker.send(b"\r \r") == b"\r\n \r\n"


@pytest.mark.parametrize(
    ("line", "error"),
    [
        ("stauts", "unknown command stauts; did you mean status?"),
        ("goto " + "1" * 300, "longer than 200"),
        ("goto 1\xe90", "not plain ASCII"),
        ("goto", "usage: goto ANGLE1 [ANGLE2]"),
        ("goto nan", "nan is not a number"),
        ("goto 0 99", "axis2 goes from -35 to 80 deg"),
        ("jog 3 1", "the axis must be 1 or 2"),
        ("jog 1 50", "a jog is up to 20 deg"),
        ("stow fog", "one of wind, snow, hail, cleaning"),
        ("time 2027-06-21T12:00", "no zone"),
        ("time 2150-06-21T12:00Z", "from 1971 to 2099"),
        ("get wind.gust", "did you mean wind.gust_m_s?"),
        ("set wind.gust_m_s", "usage: set NAME VALUE"),
        ("set wind.gust_m_s 99", "must be a number from 3 to 50 m/s"),
        ("set wind.gust_m_s 5", "wind.mean_m_s (12) must be at most wind.gust_m_s (5)"),
        ("set axis1.arm_mm 100", "to close a triangle"),
        ("set wind.sensor adc", "wind.sensor changes the wiring"),
        ("set axis1.linkage slew", "axis1.homing changes the wiring"),
        ("log many", "log takes a number"),
    ],
)
def test_bad_input_gets_one_error_and_changes_nothing(tracker, line, error):
    before = tracker.do("get"), tracker.starts
    (reply,) = tracker.ask(line)
    assert reply.startswith("error: ") and error in reply
    assert (tracker.run(5).do("get"), tracker.starts) == before and tracker.state == "night"


@pytest.mark.parametrize("form", ["night.tilt_deg 25", "night.tilt_deg=25", "NIGHT.tilt_deg = 25"])
def test_a_setting_acts_at_once_and_lasts_only_if_saved(tracker, form):
    assert tracker.do(f"set {form}") == ["night.tilt_deg = 25"]
    assert tracker.run(60).tilt == pytest.approx(25, abs=0.1)
    assert tracker.reset().do("get night.tilt_deg") == ["night.tilt_deg = 0"]
    tracker.do(f"set {form}", "save")
    assert tracker.reset().do("get night.tilt_deg") == ["night.tilt_deg = 25"]


def test_a_slow_command_pauses_a_move_but_not_a_stow(tracker):
    tracker.do("goto 50 50")
    tracker.run(5).do("save")
    assert tracker.run(60).angles == pytest.approx([50, 50], abs=0.1)
    tracker.fail("gust").run(5)
    assert tracker.ask("save") == ["error: the array is stowing; try again when it has stopped"]
    assert tracker.powered


def test_a_jog_ends_by_itself_and_at_the_limit(tracker):
    tracker.do("jog axis2 -20")
    assert tracker.run(60).angles == pytest.approx([0, -20], abs=0.1) and not tracker.powered
    tracker.do("jog 2 -20")
    assert tracker.run(60).angles == pytest.approx([0, -35], abs=0.1)


def test_a_bearing_may_be_given_either_side_of_north():
    tracker = Tracker({"mount.type": "az-el", "site.latitude": -35.0}, NIGHT)
    tracker.do("goto 340 20")
    assert tracker.run(900).status()["azimuth"] == pytest.approx(340, abs=0.1)


def test_a_host_that_stops_reading_blocks_neither_the_loop_nor_a_halt(tracker):
    tracker.plant.console.room = 100
    tracker.rig.send(b"get\rget\rgoto 40 40\r")
    assert tracker.run(10).powered
    tracker.plant.console.take()
    tracker.rig.send(b"log all\r" * 50)
    tracker.run(0.05).rig.send(b"halt\r")
    assert not tracker.run(0.05).powered
    tracker.run(30).plant.console.room = None
    assert tracker.status()["state"] == "halted"


@pytest.mark.parametrize("keys", [[b"halt\r"], [b"H", b"a", b"l", b"t", b"\n"]])
def test_halt_works_when_no_code_can_be_loaded(tracker, monkeypatch, keys):
    tracker.do("goto 40 40")
    monkeypatch.setattr("sunward.console.terminal.borrow", lambda name: 1 / 0)
    assert tracker.run(3).powered
    for key in keys:
        tracker.rig.send(key)
        tracker.run(0.05)
    assert not tracker.powered and tracker.state == "halted"


def test_a_flood_cannot_splice_two_lines_into_a_command(tracker):
    tracker.rig.send(b"help\r" * 204 + b"goto" + b" " * 3000)
    assert tracker.run(60).send(b" 30\r").endswith(b"\r\n") and tracker.state == "night"


@pytest.mark.parametrize("size", [201, 1000, 5000, 50000])
def test_an_overlong_line_gets_an_error_and_spoils_nothing(tracker, size):
    output = tracker.send(b"x" * size + b"\r", 5)
    assert output.endswith(b"error: the line is longer than 200 characters\r\n")
    assert tracker.ask("get wind.hold_s") == ["wind.hold_s = 1800", "ok"]


@pytest.mark.parametrize("command", ["goto 50 50", "jog 1 20", "home"])
def test_stop_ends_a_move_at_once_and_holds_there(tracker, command):
    tracker.do(command)
    tracker.run(5).rig.send(b"stop\r")
    assert not tracker.run(0.02).powered
    angles = tracker.run(2).angles
    assert tracker.run(3600).reset().run(600).angles == angles and tracker.state == "manual"
    assert tracker.tilt > 2 and tracker.fail("gust").run(120).tilt < 0.3


def test_stop_does_not_end_a_stow(tracker):
    tracker.do("goto 50 50")
    tracker.run(90).fail("gust").run(10)
    assert tracker.ask("stop") == ["error: the state is wind; only halt stops a stow"]
    assert tracker.powered and tracker.run(120).tilt < 0.3


def test_help_lists_every_command(tracker):
    assert {line.split()[0] for line in tracker.do("help")} == set(COMMANDS)


def test_100000_generated_lines(tracker):
    samples = [
        *(b"goto 10 -5", b"jog 1 2.5", b"stow hail", b"time 2027-06-21T12:00:00+01:00", b"halt"),
        *(b"status json", b"get wind.hold_s", b"auto", b"log 2", b"sun", b"maintenance off"),
        *(b"help jog", b"clear", b"sensors", b"home", b"version"),
    ]
    lines = [*damaged(samples, 98000, 5, b"\x1b\x08[")]
    lines += damaged([b"set night.tilt_deg 12.5", b"set strategy.name threshold"], 2000, 6)
    terminal, console = tracker.rig.runtime.terminal, tracker.plant.console
    replies = {b"ok": 0, b"er": 0}
    for index, line in enumerate(lines):
        if index % 5000 == 0 or index >= 98000:
            tracker.controller.halt("")
            tracker.run(2)
        console.to_board = line + b"\r"
        while terminal.step(0):
            tracker.run(0.1 if tracker.controller.motion.holders else 0)
        last = console.take().split(b"\r\n")[-2]
        if last == b"ok" or last.startswith(b"error: "):
            replies[last[:2]] += 1
    assert tracker.events("fault") == [] and tracker.violations() == []
    assert replies[b"ok"] > 2000 and sum(replies.values()) > 97000
