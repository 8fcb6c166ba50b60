"""Two axes against 30° fixed, and the tracker's yield predicted from the fixed plane."""

from dataclasses import replace

from sunward_sim.pv.array import Array
from sunward_sim.pv.orientation import normal
from sunward_sim.pv.sky import Sky
from sunward_sim.studies.compare import compare, gain_pct
from sunward_sim.studies.papers.study import Printed, Study, WeatherFile, settings, summaries
from sunward_sim.studies.predict import predict
from sunward_sim.sweep.job import Job
from sunward_sim.weather.source import load_weather
from sunward_sim.weather.span import span

# Two BP585 in series, from pvlib's Sandia table, stand in for the study's BP5170S. Its chain has
# neither glass nor dirt.
SETTINGS = {
    "module.power_w": 170,
    "module.vmp_v": 36.0,
    "module.imp_a": 4.72,
    "module.voc_v": 44.2,
    "module.isc_a": 5.0,
    "module.voc_pct_c": -0.398,
    "module.isc_pct_c": 0.047,
    "array.power_model": "one-diode",
    "array.glass_model": "none",
    "array.derate": 1.0,
    "strategy.name": "program",
    "inverter.input_per_module_w": 1300 / 8 / 0.96,
}


def _reproduce(path: str) -> list[list[float | None]]:
    weather, config = load_weather(path, settings(SETTINGS))
    rows, values = weather.rows(), config.values
    mounts = compare(rows, values, tilt_deg=30.0)["mounts"]
    fixed, tracker = mounts["fixed"], mounts["two-axis"]
    log = replace(rows, poa_global=Sky(rows, values).poa(normal(30, 180)))
    predicted = predict(log, values, 30.0, 180.0).summary()["tracker"]
    [run] = summaries([(weather, Job(config, *span(weather, None, None)))])
    modules = Array(values).modules
    return [
        [
            fixed["ac_kwh"] / modules,
            tracker["ac_kwh"] / modules,
            gain_pct(tracker["ac_kwh"], fixed["ac_kwh"]),
            gain_pct(predicted["ac_kwh"], tracker["ac_kwh"]),
            100 * run["motor_kwh"] / (run["ac_kwh"] - fixed["ac_kwh"]),
        ]
    ]


STUDY = Study(
    "Lisbon: a tracker's yield from a fixed array's data",
    [
        Printed("One module fixed at 30°, kWh", 319.85, 2),
        Printed("One module on two axes, kWh", 425.1, 1),
        Printed("Gain of two axes, %", 33),
        Printed("Error of the predicted year, %", -4.6, 1),
        Printed("Motor energy, % of the gain", 3),
    ],
    _reproduce,
    "The INETI typical year, Perez sky, one-diode model and a 1300 W inverter for eight modules. "
    "No datasheet of the BP5170S was found, so two BP585 in series stand in for it. The motors "
    "are those of the default tracker, with `program`.",
    [
        "Yield: the study used one PVGIS mean day for each month, and its own module.",
        "Prediction: the study prints no constants for its diffuse relation, so we use Liu and "
        "Jordan's. We also bound it at grazing sun, and let a steeper panel see less sky.",
        "Motors: the study's figure is an estimate, for a tracker that it does not describe.",
    ],
    WeatherFile("PRT_Lisboa.085360_INETI.epw", "from the EnergyPlus weather collection"),
)
