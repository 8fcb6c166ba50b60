"""A virtual tracker that serves its page on loopback from a thread, so a test can see its plant."""

import threading
import time
from contextlib import contextmanager

from sunward_sim.config.load import Config
from sunward_sim.run.faults import Fault, schedule
from sunward_sim.run.virtual import Virtual
from sunward_tools.phone.build import page_files
from tests.support.tracker import MORNING, SITE, clear_weather, utc

PASSWORD = "correct horse"
_TICK_S = 0.01


class LivePage:
    """Hold `lock` to touch the rig. `speed` may be changed at any time."""

    def __init__(self, settings, new):
        config = Config().changed(SITE | {"web.enabled": True, "web.password": PASSWORD} | settings)
        self.virtual = Virtual(config, clear_weather(*SITE.values()), utc(MORNING), 1440, new=new)
        self.rig, self.url = self.virtual.rig, self.virtual.addresses["web"]
        for name, data in page_files(config).items():
            self.rig.plant.files.write(name, data)
        self.speed, self.lock = 1, threading.Lock()

    def run_until(self, ended):
        while not ended.wait(_TICK_S):
            with self.lock:
                self.rig.run_on(self.rig.timer.ms + round(1000 * _TICK_S * self.speed))

    def fail(self, name):
        with self.lock:
            schedule(self.rig, [Fault(name, self.rig.timer.utc(), 1, None)])

    def powered(self):
        return any(motor.duty for motor in self.rig.plant.motors)

    def until(self, condition, patience_s=120):
        end = time.monotonic() + patience_s
        while not condition():
            assert time.monotonic() < end
            time.sleep(_TICK_S)


@contextmanager
def live_page(settings=(), new=False):
    tracker, ended = LivePage(dict(settings), new), threading.Event()
    thread = threading.Thread(target=tracker.run_until, args=(ended,))
    thread.start()
    try:
        yield tracker
    finally:
        ended.set()
        thread.join()
        tracker.virtual.close()
