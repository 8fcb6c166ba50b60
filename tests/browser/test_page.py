"""An owner with a phone. What the tracker did is read from the simulated plant."""

import json
import re
import subprocess
import sys
from contextlib import contextmanager
from datetime import UTC, datetime
from pathlib import Path

import pytest
from playwright.sync_api import expect

from sunward_sim.run.owner import Owner
from sunward_tools.device.client import Console
from tests.support.live_page import PASSWORD, live_page

ROOT = Path(__file__).parents[2]
UNMEASURED = {"axis1.measured": False, "axis2.measured": False}
MARKUP = "<img src=x onerror=alert(1)>"
STATES = {"halted", "low_battery"}  # which the manual lists among the faults
FAST = 40


def true_angles(tracker):
    with tracker.lock:
        return Owner(tracker.rig).sights.angles()


def settings_of(tracker):
    return tracker.rig.runtime.services.status().settings()


def answer_calibration(phone, tracker):
    owner, card = Owner(tracker.rig), phone.page.locator("#calibration")
    question = card.locator("h3:not([data-topic=clearance])")  # which needs no answer
    done = card.get_by_text("protection is on")
    while expect(question.or_(done)).to_be_visible() or not done.count():
        topic, axis = question.get_attribute("data-topic"), int(question.inner_text()[-1])
        with tracker.lock:
            words = owner.answer(topic, axis - 1)
        if axis == 1:
            phone.look("calibrate-" + topic)
        asked = question.element_handle()
        if topic == "ready":
            phone.press("Go on")
        elif topic == "direction":
            phone.press(words.capitalize())
        else:
            degrees, _, side = words.partition(" ")
            phone.page.get_by_label("Degrees").fill(degrees)
            phone.press(f"{side} is lower" if side else "Answer")
        asked.wait_for_element_state("hidden")


def change(phone, name, value):
    phone.page.get_by_label("Find a setting").fill(name)
    phone.page.get_by_label(name, exact=True).fill(value)
    phone.press("Save")


def commission(phone, tracker):
    phone.press("Resume")
    phone.sees("Step 1 of 8")
    phone.look("setup-clock")
    phone.press("Next")
    phone.sees("Gust (m/s)")
    phone.look("setup-sensors")
    phone.press("Next")
    phone.look("setup-stop")
    phone.press("Next")
    phone.press("Next")
    phone.sees("The axes must be measured first.")
    phone.look("setup-motors")
    tracker.until(lambda: b'"checklist": "stop"' in tracker.rig.plant.files.read("state"))
    phone.page.reload()  # the board remembers the step
    tracker.speed = FAST
    phone.press("Measure the axes")
    answer_calibration(phone, tracker)
    phone.press("Next")
    phone.sees("The panel's tilt")
    phone.look("setup-home")
    phone.press("Next")
    phone.press("Go to the upper limits")
    limits = [settings_of(tracker)[f"axis{number}.max_deg"] for number in (1, 2)]
    tracker.until(lambda: true_angles(tracker) == pytest.approx(limits, abs=2))
    phone.look("setup-limits")
    phone.press("Next")
    phone.press("Stow")
    tracker.until(lambda: true_angles(tracker) == pytest.approx([0, 0], abs=2))
    phone.sees("Stowed for wind")
    phone.look("setup-stow")
    phone.press("Next")
    phone.press("Start tracking")
    phone.sees("Tracking the sun")


def jog(phone, tracker):
    phone.open("Move")
    phone.press("Stop")
    phone.sees("Under manual control")
    tracker.speed, before = 1, true_angles(tracker)[0]
    phone.hold("Axis 1 plus")
    tracker.until(lambda: true_angles(tracker)[0] > before + 1)
    phone.look("move")
    phone.page.mouse.up()
    tracker.until(lambda: not tracker.powered())
    assert true_angles(tracker)[0] < before + 10  # and not the 20 degrees of a whole jog


def test_from_a_new_tracker_to_its_first_fault(phone):
    with live_page(UNMEASURED, new=True) as tracker:
        phone.log_in(tracker.url, PASSWORD)
        phone.sees("Not set up yet")
        phone.look("new")
        commission(phone, tracker)
        phone.sees(re.compile(r"The array tilts \d\d° to the (south-)?east"))
        tracker.until(lambda: not tracker.powered())
        jog(phone, tracker)

        phone.open("Settings")
        phone.sees("The axes")
        phone.look("settings")
        change(phone, "wind.gust_m_s", "25")
        phone.sees("This bears on protection; press the board's button")
        phone.look("settings-locked")
        tracker.rig.plant.radio.own_network.press(2000)
        phone.sees("button was pressed")
        phone.press("Save")
        phone.sees("Saved.")
        assert b'"wind.gust_m_s": 25' in tracker.rig.plant.files.read("changes")

        phone.open("Now")
        tracker.speed = FAST
        tracker.fail("stall")
        phone.press("Stow")
        phone.sees("Axis 1: The motor has stalled")
        phone.sees("Look for ice or an obstacle.")
        phone.look("fault")
        phone.open("Log")
        phone.sees("axis1-stall")
        phone.look("log")
        assert phone.errors == []
        assert [url for url in phone.requests if not url.startswith(tracker.url)] == []


def test_the_day_the_clock_and_names_that_look_like_markup(phone):
    with live_page({"wifi.ssid": MARKUP}) as tracker:
        with tracker.lock:
            tracker.rig.run_on(tracker.rig.timer.ms + 5400_000)
        own_network = tracker.rig.plant.radio.own_network
        own_network.networks = ["Farmhouse", "Café " + MARKUP[:20]]
        phone.log_in(tracker.url, PASSWORD)
        phone.sees("Highest gust and its limit")
        phone.look("now")
        phone.page.locator("#changes").scroll_into_view_if_needed()
        phone.page.mouse.wheel(0, 1000)
        phone.look("today")

        own_network.press(5000)
        tracker.until(lambda: own_network.login)
        phone.open("Set up")
        phone.press("Set the clock from this phone")
        phone.sees("The clock is set.")
        status = tracker.rig.runtime.services.status()
        assert status.utc() == pytest.approx(datetime.now(UTC).timestamp(), abs=60)
        tracker.speed = 5
        expect(phone.page.locator("#network")).to_contain_text("Café")
        phone.page.get_by_text("Wi-Fi", exact=True).click()
        phone.sees(MARKUP)
        phone.press(own_network.networks[1])
        phone.page.get_by_label("Its password").fill("two  spaces")
        phone.look("network")
        phone.press("Join")
        tracker.until(lambda: settings_of(tracker)["wifi.ssid"] == own_network.networks[1])
        assert settings_of(tracker)["wifi.password"] == "two  spaces"
        phone.open("Log")
        phone.sees(own_network.networks[1])
        assert phone.page.locator("img").count() == 0 and phone.errors == []

        documented = re.findall(r"^\| (`[^|]*) \|", (ROOT / "docs/faults.md").read_text(), re.M)
        known = phone.page.evaluate("Object.keys(FAULTS)")
        faults = set(re.findall(r"`(?:axis\d-)?(\w[\w-]+)`", str(documented))) - STATES
        assert set(known) <= faults
        assert [name for name in faults - set(known) if not name.endswith("-error")] == []


def test_a_jog_stops_when_the_phone_is_lost(phone):
    with live_page() as tracker:
        phone.log_in(tracker.url + "#move", PASSWORD)
        before = true_angles(tracker)[1]
        phone.hold("Axis 2 plus")
        tracker.until(lambda: true_angles(tracker)[1] > before + 0.5)
        phone.page.context.set_offline(True)
        tracker.until(lambda: not tracker.powered())
        assert true_angles(tracker)[1] < before + 10
        phone.sees("The tracker does not answer")
        phone.look("offline")


def test_another_site_in_the_same_browser_can_do_nothing(phone):
    with live_page() as tracker:
        phone.log_in(tracker.url, PASSWORD)
        phone.sees("Tracking the sun")
        token = phone.page.evaluate("sessionStorage.token")
        other = phone.page.context.new_page()
        assert other.goto(tracker.url.replace("127.0.0.1", "rebound.example")).status == 403
        post = """([url, token, mode]) => fetch(url + "api/command", {
            method: "POST", body: "stow", mode, headers: {Authorization: "Bearer " + token},
        }).then((reply) => reply.status, () => "blocked")"""
        assert other.evaluate(post, ["/", token, "cors"]) == 403
        assert other.evaluate(post, [tracker.url, token, "cors"]) == "blocked"
        other.evaluate(post, [tracker.url, token, "no-cors"])
        assert tracker.rig.runtime.services.status().stows() == ()


@contextmanager
def sunward(folder, *arguments):
    command = [sys.executable, "-m", "sunward_tools", *arguments, "--json"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, cwd=folder) as process:
        try:
            yield json.loads(process.stdout.readline())
        finally:
            process.kill()


def test_a_board_with_no_radio_through_its_cable(phone, tmp_path):
    with sunward(tmp_path, "virtual") as ports:
        with sunward(tmp_path, "console", "--web", "--port", ports["console"]) as served:
            phone.page.goto(served["web"])
            phone.sees("Tracking the sun")
            phone.open("Move")
            phone.hold("Axis 1 plus")
            phone.page.wait_for_timeout(2000)
            phone.page.mouse.up()
            phone.sees("Under manual control")
            phone.open("Settings")
            change(phone, "night.tilt_deg", "12,5")
            phone.sees("Saved.")
            phone.press("Stow")
            phone.sees("A wind stow was ordered from the console.")
            assert phone.errors == []
            phone.page.close()
        with Console(ports["console"], 30) as console:
            log = str(console.ask("log").lines)
    assert re.search("order goto.*order stop.*night.tilt_deg = 12.5.*order stow wind", log)
