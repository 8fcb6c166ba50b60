"""These tests run in Home Assistant's own Python, by `make test-home-assistant`."""

from importlib.util import find_spec

collect_ignore_glob = [] if find_spec("homeassistant") else ["*.py"]
