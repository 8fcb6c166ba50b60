"""A stand-in for PVGIS on loopback, whose year is made from pvlib's clear sky."""

import json
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, HTTPServer

from tests.sim.weather import made


def year():
    return made.sky("2021-01-01", 365)


def answer(frame):
    """The JSON that the `tmy` tool gives, for the site of `made`."""
    place = {"latitude": made.LATITUDE, "longitude": made.LONGITUDE, "elevation": 90.0}
    return {
        "inputs": {"location": place | {"irradiance_time_offset": 0.5}},
        "outputs": {
            "months_selected": [{"month": month, "year": 2021} for month in range(1, 13)],
            "tmy_hourly": made.pvgis_rows(frame).reset_index().to_dict("records"),
        },
        "meta": {"inputs": {}},
    }


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.asked.append(self.path)
        status, body = self.server.answers.pop(0) if self.server.answers else (200, answer(year()))
        if status is None:  # hang up
            return
        self.send_response(status)
        self.end_headers()
        self.wfile.write((body if isinstance(body, str) else json.dumps(body)).encode())

    def log_message(self, *_):
        pass


@contextmanager
def serving(monkeypatch):
    """It gives each (status, body) in its `answers`, and after those the year."""
    with HTTPServer(("127.0.0.1", 0), _Handler) as server:
        server.asked, server.answers = [], []
        monkeypatch.setenv("SUNWARD_PVGIS_URL", f"http://127.0.0.1:{server.server_port}/api")
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        thread = threading.Thread(target=server.serve_forever, args=(0.01,))
        thread.start()
        try:
            yield server
        finally:
            server.shutdown()
            thread.join()
