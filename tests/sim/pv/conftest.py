import pytest

from sunward_sim.config.load import Config
from sunward_sim.weather.source import load_weather


@pytest.fixture(scope="session")
def year():
    """Greensboro's hourly rows."""
    return load_weather(None, Config())[0].rows()


@pytest.fixture
def settings():
    """Every setting's value; a keyword's first underscore stands for the dot."""

    def values(**changes):
        return Config().changed({k.replace("_", ".", 1): v for k, v in changes.items()}).values

    return values
