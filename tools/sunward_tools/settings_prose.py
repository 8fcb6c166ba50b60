"""The words of docs/settings.md around its tables. Each setting's own help is in its table."""

from typing import NamedTuple


class Subject(NamedTuple):
    title: str
    sections: tuple[str, ...]
    introduction: str


OPENING = """\
# Settings

You need few of these, because [`sunward init`](setup.md) writes the ones that matter for your
tracker. To change another, add a line to `tracker.toml`, run `sunward check`, and flash again:

```toml
night.tilt_deg = 10
wind.hold_s = "45 min"
```

A bare number is in the unit that ends the setting's name, and you may also
[write your own unit](setup.md#editing-the-file). Where a table shows no default, Sunward works one
out as the description says, or does without.

Every command reads `tracker.toml` in the current folder, or the file that you name with `--config`.
To try a value without editing the file, add `--set night.tilt_deg=10` to the command. On a board,
the [console's](console.md) `get`, `set` and `save` use the same names. A setting marked "host only"
is used on your computer, and is not flashed.

`make docs` writes this page from the source.
"""

SUBJECTS = (
    Subject(
        "The site and the mount",
        ("site", "board", "mount"),
        "These say where the tracker stands and how it is built. There is a\n"
        "[drawing of each mount](tracking.md#mounts).",
    ),
    Subject(
        "Wind",
        ("wind", "structure"),
        "The default limits are placeholders, so take yours from the maker of your structure.",
    ),
    Subject(
        "The axes",
        ("axis1", "inclinometer", "homing", "faults"),
        'Axis 2 has the same settings as axis 1, under `axis2`. Those that begin "Linear" are for\n'
        'an actuator, and those that begin "Slew" are for a slew drive. You need not measure the\n'
        "lengths, pulses and speeds yourself: [`sunward commission`](first-power-up.md) does that.",
    ),
    Subject(
        "The supply, the clock and the controls",
        ("supply", "estop", "clock", "led", "buttons"),
        "The default voltages suit a 24 V battery. A 12 V battery\n"
        "[needs its own](setup.md#what-check-looks-for), or the tracker takes it to be empty.",
    ),
    Subject(
        "Night, rain, snow, hail and cleaning",
        ("night", "rain", "snow", "hail", "cleaning"),
        'The rain and snow sensors count as fitted until you set them to `"none"`.',
    ),
    Subject(
        "Light and temperature sensors",
        ("ghi", "poa", "temperature", "photo"),
        "The tracker works without these, but `ghi` and `poa` count as fitted until you set them\n"
        'to `"none"`. A reading is the voltage at the pin, less its zero, times its scale.\n'
        "`photo` is the [sensor head](alignment.md), which has four light cells.",
    ),
    Subject(
        "Aiming",
        ("strategy", "optimal", "threshold", "stepped", "seasonal", "rows"),
        "The default [strategy](strategies.md) suits most trackers. A section that is named after\n"
        "a strategy applies only to that one. [Rows](rows.md) has the details of shade.",
    ),
    Subject(
        "Networks and buses",
        ("wifi", "ntp", "mqtt", "web", "update", "modbus", "modbus_tcp", "rs485"),
        "These are off until you turn them on. [Joining a site](integration.md) explains them.",
    ),
    Subject(
        "The simulated array",
        ("array", "module", "inverter", "sky"),
        "These decide how much energy a simulation finds. [Models](models.md) explains them.",
    ),
    Subject(
        "The simulated hardware",
        ("plant",),
        "These describe the motors, battery and sensors in [the simulator](simulator.md).",
    ),
)
REST = Subject("Other settings", (), "")
