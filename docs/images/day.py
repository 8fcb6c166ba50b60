"""Draw the README's plot: `python docs/images/day.py`.

The default tracker with `program` on a clear day at Greensboro, with a gust put in after noon.
"""

import io
from pathlib import Path

from PIL import Image

from sunward_sim.config.load import Config
from sunward_sim.run import script, simulate
from sunward_sim.weather.source import load_weather
from sunward_sim.weather.span import span
from sunward_tools.reports import run_plots

weather, config = load_weather(None, Config({"strategy.name": "program"}))
gust = script.parse_fault("gust@2027-03-21T20:00Z")
run = simulate(config, weather, *span(weather, "2027-03-21", 1.25), faults=[gust])
assert run.sample_day
plot = run_plots.day(run.sample_day, weather.longitude, config.values["wind.mean_m_s"], "png")
image = Image.open(io.BytesIO(plot)).convert("RGB").quantize(64, Image.Quantize.FASTOCTREE)
image.save(Path(__file__).with_suffix(".png"), optimize=True)
