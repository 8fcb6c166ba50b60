"""The sensors. An analogue one reads (volts at the pin - zero) * scale."""

_ADC = ("adc", "none")
_WET = ("contact", "bucket", "adc", "none")
_ZERO = (0, 3.3)

ROWS = (
    # The irradiance sensor lying flat.
    ("ghi.sensor", "choice", "", "adc", _ADC),
    # Its output in the dark. The defaults suit 4-20 mA through 100 ohms.
    ("ghi.zero_v", "float", "V", 0.4, _ZERO),
    # Its scale.
    ("ghi.scale_w_m2_per_v", "float", "W/m2/V", 1000.0, (100, 100000)),
    # The irradiance sensor on the panel.
    ("poa.sensor", "choice", "", "adc", _ADC),
    # Its output in the dark.
    ("poa.zero_v", "float", "V", 0.4, _ZERO),
    # Its scale.
    ("poa.scale_w_m2_per_v", "float", "W/m2/V", 1000.0, (100, 100000)),
    # The anemometer. `modbus` is one on RS-485, and `mqtt` a weather station on the network.
    # With none, nothing stows the array in wind.
    ("wind.sensor", "choice", "", "pulses", ("pulses", "adc", "modbus", "mqtt", "none")),
    # Wind speed at one pulse a second.
    ("wind.scale_m_s_per_hz", "float", "m/s/Hz", 0.667, (0.01, 3)),
    # An analogue anemometer's output in still air.
    ("wind.zero_v", "float", "V", 0.4, _ZERO),
    # Its scale.
    ("wind.scale_m_s_per_v", "float", "m/s/V", 20.25, (5, 200)),
    # A spare pair in the anemometer's cable, joined at the far end, shows a cut cable at once.
    ("wind.cable_loop", "bool", "", False, None),
    # The rain sensor: a contact that closes when wet, a tipping bucket, or an analogue plate.
    ("rain.sensor", "choice", "", "contact", _WET),
    # Rain in one tip of the bucket.
    ("rain.tip_mm", "float", "mm", 0.2794, (0.01, 5)),
    # A bucket must measure this much to count as rain.
    ("rain.rate_mm_h", "float", "mm/h", 0.5, (0.1, 50)),
    # A plate's output when dry.
    ("rain.dry_v", "float", "V", 2.2, _ZERO),
    # Its output once it counts as wet.
    ("rain.wet_v", "float", "V", 1.4, _ZERO),
    # The snowfall sensor, of the same kinds.
    ("snow.sensor", "choice", "", "contact", _WET),
    # Melted snow in one tip of a heated bucket.
    ("snow.tip_mm", "float", "mm", 0.2794, (0.01, 5)),
    # A bucket must measure this much to count as snowfall.
    ("snow.rate_mm_h", "float", "mm/h", 0.5, (0.1, 50)),
    # A plate's output when clear.
    ("snow.dry_v", "float", "V", 2.2, _ZERO),
    # Its output once it counts as snowed on.
    ("snow.wet_v", "float", "V", 1.4, _ZERO),
    # With a temperature sensor, the snow input is ignored when it is warmer than this.
    ("snow.below_c", "float", "C", 4.0, (-10, 20)),
    # The air temperature sensor.
    ("temperature.sensor", "choice", "", "none", _ADC),
    # Its output at 0 C. The defaults suit a TMP36.
    ("temperature.zero_v", "float", "V", 0.5, _ZERO),
    # Its scale.
    ("temperature.scale_c_per_v", "float", "C/V", 100.0, (10, 1000)),
    # A divider on the motor supply.
    ("supply.sensor", "choice", "", "none", _ADC),
    # Its ratio; 16 is 150k over 10k.
    ("supply.scale_v_per_v", "float", "V/V", 16.0, (2, 100)),
)
