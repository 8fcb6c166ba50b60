"""Each guard, the change that removes it, and a test that must then fail.

`make test-long` makes each change in a copy of the firmware and runs that test against it.
"""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
FIRMWARE = ROOT / "firmware" / "sunward"
NEVER = "False"
_NO_COAST = "self.position += got * direction * self.running\n        self._seen"

# The text to replace, its replacement, and part of the test's name, by firmware file.
GUARDS = {
    "axes/drive.py": [
        ("self._idle_ms >= self._patience_ms", NEVER, "a_stall_cuts_the_motor"),
        ("self._gained < -2 - self._coast / 4", NEVER, "a_reversed_motor_is"),
        ("excess > 2 * self._coast + 3", NEVER, "after_noise"),
        ("excess > 0", NEVER, "after_noise"),
        ("self._seen >= 0.6 * self._least - self._coast - 2", "True", "takes_too_long"),
        ("not (self.patient and self.signed)", "True", "takes_too_long"),
        ("sensor and self._held_ms >= _LEVEL_MS", NEVER, "over_current_cuts"),
        ("abs(self.stray) > self._play", NEVER, "motion_without_a_command"),
        ("- self._rate * min(ms, 1000) / 10", "", "shaken_reed"),
        ("self._coasted_ms > _COAST_LIMIT_MS", NEVER, "runs_on_after_its_move"),
        ("self._quiet_ms >= self._pause_ms", "True", "pauses_before_reversing"),
        ("self.position += got * direction\n        self._seen", _NO_COAST, "while_coasting"),
        ("_RAMP if ramps else (1.0,)", "(1.0,)", "ramps_up_and_down"),
    ],
    "axes/axis.py": [
        ("self._heat_ms > self._hot_ms", NEVER, "duty_cycle_is_kept"),
        ("self._cooling and not self._urgent", "self._cooling", "stow_ignores_the_duty"),
        ("not (switch.value() or latch.fault)", NEVER, "stuck_closed_is_named"),
        ("drive.current = self._sensor if sound else None", "pass", "failed_current_sensor"),
        ("blind and self.trust != UNKNOWN", NEVER, "after_noise"),
        ("yield from rescue(self, self.target)", "pass", "stows_by_timing"),
        ("not (latch.blind and self._job)", "True", "keeps_its_fault_until"),
        ("if self.trust in (UNKNOWN, TIMED)", "if self.trust == TIMED", "homes_first"),
        ("if self.trust in (UNKNOWN, TIMED)", "if self.trust == UNKNOWN", "checked_by_homing"),
        ("4 if self.trust == ROUGH", "0 if self.trust == ROUGH", "from_a_rough_position"),
        ("self.latch.allow_stow()", "pass", "a_second_creep"),
        ("latch.fault and not (self._urgent and latch.may_stow())", NEVER, "retries_are_few"),
    ],
    "axes/moves.py": [("wanted + axis.backlash", "wanted - axis.backlash", "from_either_side")],
    "axes/rescue.py": [
        ("_BURST_S = 0.4", "_BURST_S = 4", "stows_from_the_end_stop"),
        ("axis.trust == UNKNOWN", NEVER, "stows_from_the_end_stop"),
    ],
    "axes/homing.py": [
        ("drive.position - touch <= axis.backlash + 1", NEVER, "coarse_encoder_with_a_long"),
        ("        if not end:", "        if False:", "gives_up_after_the_whole_travel"),
        ("        if end:", "        if False:", "a_jam_is_not_taken_for_home"),
        ("drive.position - touch > 2 * linkage.near_home", NEVER, "closed_is_not_taken_for_home"),
        ('raise DriveFault("no-home", "two touches disagree")', "pass", "obstacle_that_gives_way"),
        ("axis.far_from_home(found)", NEVER, "ice_short_of_home"),
        ("found < -4 * linkage.near_home", NEVER, "reversed_motor_on_one_channel"),
        ('switch and end == "stall"', NEVER, "never_closes"),
    ],
    "axes/latch.py": [
        ("self._retries < self._allowed and", "", "retries_are_few"),
        ('state.values[axis + ".retries"]', "0", "retries_are_few"),
        ("self._waited_ms >= self._wait_ms", "True", "retries_are_few"),
        ('fault == "motor-reversed"', NEVER, "a_reversed_motor_is"),
        ("self._storm_tries < _STORM_TRIES", NEVER, "a_storm_is_worth"),
    ],
    "axes/motion.py": [
        ("self._since_start_ms >= _STAGGER_MS", "True", "starts_are_staggered"),
        ("cuts > _CUTS_ALLOWED", NEVER, "resets_the_board"),
        ('elif axis.latch.fault != "brownout"', "elif False", "beside_another_fault"),
        ('"storage-failed" in store.faults.active', NEVER, "beside_another_fault"),
        ("self._positions.mark() or", "", "random_moments_of_motion"),
        ("            return 1  #", "            pass  #", "slow_flash_write"),
    ],
    "sensors/wind.py": [
        ("broken or self._silence()", "broken", "a_dead_anemometer"),
        ("self._loop and self._loop.value()", NEVER, "a_dead_anemometer"),
        ("self.gust > _FASTEST_M_S", NEVER, "counts_noise"),
        ("volts < 0 or speed < -2 or volts > 3.05", NEVER, "open_shorted_or_stuck"),
        ("self._steady_ms == _STEADY_MS", NEVER, "open_shorted_or_stuck"),
        ('2.0 if state["wind"] else 0.0', "0.0", "pass_for_a_calm"),
        ("self.mean if self.mean > faded else faded", "self.mean", "pass_for_a_calm"),
        ("(-1.0, 10 * _DAY_MS)", "(-1.0, _DAY_MS)", "a_calm_week"),
    ],
    "sensors/wind_watch.py": [
        ("of_mean = gust / self._gust", "of_mean = 0.0", "within_a_second_of_the_gust"),
        ("share < of_mean", NEVER, "a_mean_wind_stows"),
        ("share >= self._release", "share >= 1", "between_the_release_and_stow"),
        ('state.values["wind"]', NEVER, "does_not_cancel_a_wind_hold"),
        ("2 * self.anemometer.mean < self._mean", "True", "again_in_a_breeze"),
        ('self.trip("the anemometer is back")', "pass", "a_dead_anemometer"),
    ],
    "sensors/analogue.py": [
        ("volts < 0.0 or not self._low <= reading <= self._high", NEVER, "other_open_sensors"),
        ("self._bad_s >= _CONFIRM_S", "True", "a_glitch"),
        ("self._still_s >= _STUCK_S", NEVER, "failed_light_sensor"),
        ("self._bright_s >= _NIGHT_LIGHT_S", NEVER, "light_at_night"),
    ],
    "sensors/wet.py": [
        ("self._wet_s >= _STUCK_S", NEVER, "wet_for_a_week"),
        ("volts < min(0.2,", "volts < min(-9,", "broken_rain_plate"),
    ],
    "timekeeping/clock.py": [
        ("abs(read - own) > _AGREE_S", NEVER, "a_jump_is_named"),
        ('read < self._state.values["time"] - _AGREE_S', NEVER, "behind_the_last_known_time"),
        ("self._votes < _CONFIRMATIONS", NEVER, "one_wrong_time"),
    ],
    "timekeeping/gps.py": [("utc < earliest", NEVER, "gps_brings_the_time_back")],
    "drivers/ds3231.py": [("data[_STATUS] & _STOPPED or", "", "not_believed_until_it_is_set")],
    "drivers/nmea.py": [("if guessed or", "if", "what_is_not_a_fix")],
    "storage/records.py": [
        ("data == pack(kind, body)", "True", "a_damaged_record"),
        ("int(words[2]) > FORMAT", NEVER, "a_newer_format"),
    ],
    "storage/position.py": [
        ('self._store.remove("position")', "pass", "a_full_flash_does_not_stop"),
        ("and not self._store.full", "and False", "cannot_be_changed"),
        ("encoder == axis.encoder and", "", "another_encoder"),
    ],
    "storage/state.py": [('self.put("wind", True)', "pass", "a_damaged_record")],
    "storage/log.py": [("+ len(data) > _FILE_BYTES", "< 0", "log_is_bounded")],
    "conditions.py": [
        ("self._resume_v if low else self._low_v", "self._low_v", "a_low_battery"),
        ("and not warm", "", "only_in_the_cold"),
    ],
    "supervisor.py": [("self.ordered = None\n", "pass\n", "not_taken_up_again")],
    "orders.py": [
        ("if reasons & blocking", "if False", "wind_overrides_manual"),
        ("self._controller.estop_open()", NEVER, "the_emergency_stop"),
        ("self.allowed = why.HALTED | why.MANUAL", "pass", "a_new_board"),
    ],
    "controller.py": [
        ("if self._estop and self._estop.value()", "if False", "the_emergency_stop"),
        ('not hasattr(self, "bus")', NEVER, "port_will_not_open"),
    ],
    "tracking.py": [("not 1e-6 < length < 1e6", NEVER, "aims_at_nonsense")],
    "runtime.py": [
        ("(ticks - self._ticks) & _TICKS", "ticks - self._ticks", "ticks_wrap_in_mid_move"),
        ("None:\n        self.board.outputs_off()", "None:", "any_other_exception"),
        ("<< (self._crashes - 1)", "", "backs_off"),
        ("self._crashes >= _SAFE_MODE_CRASHES", NEVER, "safe_mode"),
        ("controller.motion.busy", NEVER, "while_a_motor_runs"),
    ],
    "console/terminal.py": [
        ("self._stuck_ms == _DEAF_MS", NEVER, "host_that_stops_reading"),
        ("controller.orders.halt()", "pass", "host_that_stops_reading"),
        ("len(line) == _LINE", NEVER, "bad_input_gets_one_error"),
    ],
}
CASES = [
    pytest.param(file, *guard, id=f"{file}-{index}")
    for file, guards in GUARDS.items()
    for index, guard in enumerate(guards)
]
TESTS = {
    f"{path}::{name}"
    for path in (ROOT / "tests" / "firmware").rglob("test_*.py")
    for name in re.findall(r"(?m)^def (test_\w+)", path.read_text())
}


@pytest.mark.parametrize(("file", "text", "replacement", "test"), CASES)
def test_the_guard_and_its_test_exist(file, text, replacement, test):
    assert (FIRMWARE / file).read_text().count(text) == 1
    assert any(test in name for name in TESTS)


@pytest.mark.long
@pytest.mark.parametrize(("file", "text", "replacement", "test"), CASES)
def test_removing_the_guard_fails_its_test(file, text, replacement, test, tmp_path):
    changed = shutil.copytree(FIRMWARE, tmp_path / "sunward") / file
    changed.write_text(changed.read_text().replace(text, replacement))
    compile(changed.read_text(), file, "exec")
    done = subprocess.run(
        [sys.executable, "-m", "pytest", "-xq", *sorted(name for name in TESTS if test in name)],
        env=os.environ | {"PYTHONPATH": str(tmp_path)},
        cwd=ROOT,
        capture_output=True,
        text=True,
    )
    assert done.returncode == pytest.ExitCode.TESTS_FAILED, done.stdout[-500:]
