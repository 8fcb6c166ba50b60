import json
import os
from dataclasses import dataclass
from pathlib import Path

import pytest

from sunward_tools.cli import main


@dataclass
class Outcome:
    status: int
    out: str
    err: str

    @property
    def json(self):
        assert self.status == 0, self.err
        return json.loads(self.out)


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch):
    """Run `sunward ...` in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        with pytest.raises(SystemExit) as stop:
            main([str(argument) for argument in arguments])
        return Outcome(stop.value.code, *capsys.readouterr())

    return run


@pytest.fixture(scope="session")
def weather_dir():
    """The folder of real weather files listed in docs/weather.md."""
    folder = os.environ.get("SUNWARD_WEATHER_DIR")
    if not folder:
        pytest.skip("SUNWARD_WEATHER_DIR is not set")
    return Path(folder).resolve()


@pytest.fixture
def record_property(record_property):
    """Parallel workers cannot pass on a NumPy number."""
    return lambda name, value: record_property(name, str(value))
