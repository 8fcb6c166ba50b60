"""Settings of the PV array and the sky. They stay on the host."""

_POWER_MODELS = (
    "linear",
    "green",
    "araujo",
    "one-diode",
    "poznan-general",
    "poznan-fixed",
    "poznan-tracker",
)

ROWS = (
    # Height above sea level. Default: the weather file's, or 0.
    ("site.altitude_m", "float", "m", None, (-500, 7000)),
    # The share of light that the ground reflects.
    ("site.albedo", "float", "", 0.2, (0, 1)),
    # How diffuse light is spread over the sky.
    ("sky.model", "choice", "", "perez", ("perez", "hdkr", "isotropic", "circumsolar")),
    # How global irradiance is split into beam and diffuse. `file` keeps the weather file's own
    # split, and uses Erbs where it has none.
    ("sky.diffuse_model", "choice", "", "file", ("file", "erbs", "reindl", "mondol")),
    # The cloudless sky behind the weather `clear`.
    ("sky.clear_model", "choice", "", "ineichen", ("ineichen", "ghardaia")),
    # Modules on the tracker.
    ("array.modules", "int", "", 8, (1, 10000)),
    # The share of power left after dirt, wiring, mismatch and age.
    ("array.derate", "float", "", 0.95, (0.1, 1)),
    # Reflection off the glass at a slant.
    ("array.glass_model", "choice", "", "martin-ruiz", ("martin-ruiz", "none")),
    # Cell temperature: from NOCT alone, or less the energy that leaves as electricity.
    ("array.temperature_model", "choice", "", "noct", ("noct", "energy-balance")),
    # Power from light and cell temperature. `linear` is Osterwald's; the `poznan` formulas give
    # delivered energy, with no separate glass, heat or inverter loss.
    ("array.power_model", "choice", "", "linear", _POWER_MODELS),
    # How modules lie in a row, which sets what the next row's shadow costs. `half-cut` is in
    # portrait; `thin-film` loses only the shaded area.
    ("array.layout", "choice", "", "portrait", ("portrait", "half-cut", "landscape", "thin-film")),
    # Whether falling snow covers the modules until it slides off or melts.
    ("array.snow_cover", "bool", "", True, None),
    # A module from pvlib's CEC table, in place of the datasheet values below.
    ("module.name", "text", "", "", 200),
    # Rated power. This and the next five are at 1000 W/m2 and 25 C.
    ("module.power_w", "float", "W", 210.0, (1, 2000)),
    # Voltage at maximum power.
    ("module.vmp_v", "float", "V", 29.64, (0.1, 500)),
    # Current at maximum power.
    ("module.imp_a", "float", "A", 6.98, (0.01, 50)),
    # Open-circuit voltage.
    ("module.voc_v", "float", "V", 35.94, (0.1, 500)),
    # Short-circuit current.
    ("module.isc_a", "float", "A", 7.6, (0.01, 50)),
    # The share of the light on the module that becomes electricity.
    ("module.efficiency", "float", "", 0.13, (0.01, 0.5)),
    # Cells in series; half of all the cells in a half-cut module.
    ("module.cells", "int", "", 60, (1, 500)),
    # Nominal operating cell temperature.
    ("module.noct_c", "float", "C", 45.0, (25, 75)),
    # Change of power with temperature.
    ("module.power_pct_c", "float", "%/C", -0.45, (-1, 0)),
    # Change of open-circuit voltage with temperature.
    ("module.voc_pct_c", "float", "%/C", -0.34, (-1, 0)),
    # Change of short-circuit current with temperature.
    ("module.isc_pct_c", "float", "%/C", 0.05, (-0.2, 0.6)),
    # The DC power at which the inverters clip, for each module. Default: 8/7 of the module's
    # rating, which is 240 W for the default module.
    ("inverter.input_per_module_w", "float", "W", None, (1, 5000)),
    # The inverter's nominal efficiency.
    ("inverter.efficiency", "float", "", 0.96, (0.5, 0.995)),
)
