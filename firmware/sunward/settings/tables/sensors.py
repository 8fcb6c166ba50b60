"""The sensors. An analogue one reads (volts at the pin - zero) * scale."""

_ADC = ("adc", "none")
_WET = ("contact", "bucket", "adc", "none")
_ZERO = (0, 3.3)

ROWS = (
    # The light sensor that lies flat. Set it to none if you have none.
    ("ghi.sensor", "choice", "", "adc", _ADC),
    # Its output in the dark. The defaults suit 4-20 mA through 100 ohms.
    ("ghi.zero_v", "float", "V", 0.4, _ZERO),
    # The light that raises its output by one volt.
    ("ghi.scale_w_m2_per_v", "float", "W/m2/V", 1000.0, (100, 100000)),
    # The light sensor on the panel. Set it to none if you have none.
    ("poa.sensor", "choice", "", "adc", _ADC),
    # Its output in the dark.
    ("poa.zero_v", "float", "V", 0.4, _ZERO),
    # The light that raises its output by one volt.
    ("poa.scale_w_m2_per_v", "float", "W/m2/V", 1000.0, (100, 100000)),
    # The anemometer. `modbus` is one on RS-485, and `mqtt` a weather station on the network.
    # With none, nothing stows the array in wind.
    ("wind.sensor", "choice", "", "pulses", ("pulses", "adc", "modbus", "mqtt", "none")),
    # The wind speed at which the anemometer gives one pulse a second.
    ("wind.scale_m_s_per_hz", "float", "m/s/Hz", 0.667, (0.01, 3)),
    # An analogue anemometer's output in still air.
    ("wind.zero_v", "float", "V", 0.4, _ZERO),
    # The wind speed that raises its output by one volt.
    ("wind.scale_m_s_per_v", "float", "m/s/V", 20.25, (5, 200)),
    # Set this if a spare pair in the anemometer's cable is joined at the far end. A cut cable then
    # shows at once.
    ("wind.cable_loop", "bool", "", False, None),
    # The rain sensor: a contact that closes when wet, a tipping bucket, or an analogue plate.
    ("rain.sensor", "choice", "", "contact", _WET),
    # The rain that tips the bucket once.
    ("rain.tip_mm", "float", "mm", 0.2794, (0.01, 5)),
    # A bucket must measure this much to count as rain.
    ("rain.rate_mm_h", "float", "mm/h", 0.5, (0.1, 50)),
    # A plate's output when dry.
    ("rain.dry_v", "float", "V", 2.2, _ZERO),
    # Its output once it counts as wet.
    ("rain.wet_v", "float", "V", 1.4, _ZERO),
    # The snowfall sensor: a contact that closes under snow, a heated bucket, or an analogue plate.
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
    # The warming that raises its output by one volt.
    ("temperature.scale_c_per_v", "float", "C/V", 100.0, (10, 1000)),
    # Set this to adc if two resistors divide the supply down for the board to measure.
    ("supply.sensor", "choice", "", "none", _ADC),
    # The supply's voltage over the pin's. With 150k above 10k, that is 16.
    ("supply.scale_v_per_v", "float", "V/V", 16.0, (2, 100)),
)
