"""`calibrate` in the built firmware, on the emulated Pico with its 32-bit floats and its heap."""

from math import acos, degrees

import pytest

from tests.pico.rig import Rig

pytestmark = [pytest.mark.pico, pytest.mark.long]

# A tenth of the default actuator, so that a stroke takes 6.3 s.
SMALL = {"base": 90, "arm": 25, "retracted": 68.5, "stroke": 44, "reference": 93}
SETTINGS = {f"axis1.{name}_mm": mm for name, mm in SMALL.items()} | {
    "mount.type": "horizontal",
    "axis1.encoder": "none",
    "axis1.bridge": "relay",
    "axis1.speed_mm_s": 7,
    "axis1.max_deg": 50,
    "axis1.min_deg": -50,
}
TRAVEL = 44 * 400


def roll_deg(position):
    lengths = 68.5 + position / 400, 93
    now, level = (acos((90**2 + 25**2 - mm**2) / (2 * 90 * 25)) for mm in lengths)
    return degrees(now - level)


def test_it_calibrates_an_actuator_with_no_feedback(record_property):
    rig = Rig(SETTINGS, positions=(1000,), timed=True)
    pico, (motor,) = rig.pico, rig.motors
    before = held = rig.heap_used()
    line = pico.command("calibrate")[0]
    while line.split()[0] in ("ask", "wait"):
        topic, roll = line.split()[1], roll_deg(motor.position)
        if topic == "stopped":
            pico.until(lambda: motor.position == (TRAVEL if motor.duty > 0 else 0), 10, every=0.05)
            pico.run(0.4)
        elif topic == "play":
            held = rig.heap_used()
        elif line.startswith("wait"):
            pico.run(1)
        reading = f"{abs(roll):.1f} {'west' if roll > 0 else 'east'}"
        answer = {"direction": "out", "angle": reading, "play": "0"}.get(topic, "")
        line = pico.command("calibrate status" if line[0] == "w" else f"answer {answer}".strip())[0]
    assert line.startswith("done"), line
    longest_ms = max(step.ms for step in rig.steps if step.motors)
    pico.command("goto -35")
    pico.until(lambda: motor.duty, 5, every=0.05)
    pico.until(lambda: not motor.duty, 5, every=0.05)
    assert roll_deg(motor.position) == pytest.approx(-35, abs=3)
    record_property("heap_while_calibrating", held - before)
    record_property("heap_left_afterwards", rig.heap_used() - before)
    record_property("longest_step_beside_the_motor_ms", longest_ms)
    record_property("longest_step_ms", max(step.ms for step in rig.steps))
