"""Scripts for the bench that run under either interpreter."""

import gc
from math import acos, degrees

from bench import Bench

from sunward.runtime import Runtime
from sunward.sun import position

MIDNIGHT = 1813536000  # 2027-06-21
HOUR = 3600


def daylight(bench, seconds, clearness, idle_s=10):
    """Run under a sky of this clearness."""
    for _ in range(seconds // 600):
        elevation = position(MIDNIGHT + bench.ms // 1000, 45.0, 0.0)[1]
        bench.ghi = clearness * 1361 * max(elevation, 0) / 62
        bench.run(600, idle_s)


def day(settings, runtime=Runtime):
    """Dawn, cloud, rain, a gust and dusk."""
    bench = Bench(MIDNIGHT, settings, runtime=runtime)
    daylight(bench, 8 * HOUR, 0.7)
    daylight(bench, 2 * HOUR, 0.1)
    daylight(bench, HOUR, 0.7)
    bench.rain = True
    daylight(bench, HOUR, 0.4)
    bench.rain = False
    daylight(bench, 2 * HOUR, 0.7)
    bench.wind_m_s = 25
    bench.run(10, 1)
    for speed in (12, 4, 1.5, 0.8):
        bench.wind_m_s = speed
        bench.run(120, 1)
    stowed = [round(shaft) for shaft in bench.shafts]
    daylight(bench, 9 * HOUR, 0.7)
    replies = [bench.ask(line) for line in ("sun", "get wind", "set wind.hold_s 900", "help", "x")]
    faults = bench.runtime.faults.active
    return {"states": bench.states, "stowed": stowed, "faults": faults, "replies": replies}


def month(settings):
    """The heap in use at the end of each of 30 days, which cross the ticks' wrap three times."""
    bench = Bench(MIDNIGHT, settings, first_tick=2**30 - 2 * 86400000)
    used = [0] * 30
    for index in range(30):
        daylight(bench, 12 * HOUR, 0.7, 60)
        for speed in (25, 4, 0.8):
            bench.wind_m_s = speed
            bench.run(300, 60)
        bench.ask("status json")
        daylight(bench, 12 * HOUR - 1200, 0.3, 60)
        bench.run(300, 60)
        states, bench.states = bench.states, []
        gc.collect()
        used[index] = gc.mem_alloc()
    return {"used": used, "states": states, "status": bench.ask("status json")[0]}


def roll_deg(pulses):
    """Of the default actuator, which is level at 930 mm."""
    lengths = 685 + pulses / 380, 930
    now, level = [acos((900**2 + 250**2 - mm**2) / (2 * 900 * 250)) for mm in lengths]
    return degrees(now - level)


def calibration(runtime=Runtime):
    """One axis with exact readings. Returns the outcome, and the error at three angles."""
    settings = {"mount.type": "horizontal", "axis1.measured": False, "axis1.duty_percent": 100}
    bench = Bench(MIDNIGHT, settings, runtime=runtime, new=True)
    line = bench.ask("calibrate")[0]
    while line.split()[0] in ("ask", "wait"):
        roll = roll_deg(bench.shafts[0])
        reading = str(round(abs(roll), 1)) + (" west" if roll > 0 else " east")
        answer = {"ready": "", "direction": "out", "angle": reading, "play": "0"}.get(
            line.split()[1]
        )
        if answer is None:
            bench.run(5, 1)
        line = bench.ask("calibrate status" if answer is None else "answer " + answer)[0]
    errors = []
    for angle in (-55, 0, 55):
        bench.ask("goto " + str(angle))
        bench.run(60, 1)
        errors.append(roll_deg(bench.shafts[0]) - angle)
    return {"outcome": line, "errors": errors}
