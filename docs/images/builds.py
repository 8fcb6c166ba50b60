"""Draw the wiring of the worked builds: `python docs/images/builds.py`."""

from pathlib import Path

from sunward_sim.config.load import Config
from sunward_tools import wiring
from sunward_tools.starter.presets import PRESETS
from sunward_tools.wiring.picture import draw

for page, preset in (("build-kit", "kit-12v"), ("build-encoders", "hall-12v")):
    path = Path(__file__).with_name(f"{page}.svg")
    values = Config(PRESETS[preset].tracker.settings()).values
    path.write_bytes(draw(wiring.plan(values, values["board.name"]), path))
