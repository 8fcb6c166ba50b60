"""Home Assistant's discovery messages, one small one to an entity."""

import json

from sunward import VERSION
from sunward.compat import const
from sunward.orders import STOWS
from sunward.values import axis_names

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any, TypeAlias

    from sunward.values import Values

    Entities: TypeAlias = Iterator[tuple[str, str, bool, dict[str, Any]]]

# Rows are text because a board keeps short strings for ever, but frees long ones.
# Key in the state, name, device class, unit, and the template if it is not simply that key.
_SENSORS = """state|State|||
order|Order|||
stows|Stows|||value_json.stows | map(attribute='kind') | unique | join(' ') or 'none'
faults|Faults|||(value_json.faults | join(' '))[:255] or 'none'
tilt|Tilt||°|
azimuth|Azimuth||°|
axis1|Axis 1||°|value_json.axes[0].angle
axis2|Axis 2||°|value_json.axes[1].angle
wind_hold_s|Wind hold left|duration|s|
wind_gust_m_s|Wind gust|wind_speed|m/s|
wind_mean_m_s|Wind mean|wind_speed|m/s|
ghi_w_m2|Horizontal irradiance|irradiance|W/m²|
poa_w_m2|Panel irradiance|irradiance|W/m²|
temperature_c|Temperature|temperature|°C|
supply_v|Supply|voltage|V|
axis1_a|Axis 1 current|current|A|
axis2_a|Axis 2 current|current|A|"""
_BINARY_SENSORS = """problem|Problem|problem||
moving|Moving|moving||value_json.axes | selectattr('moving') | list
rain|Rain|moisture||
snow|Snow|||
estop_open|Emergency stop|safety||"""
_COLUMNS = const(5)
_ALWAYS_FITTED = "state order stows faults tilt azimuth wind_hold_s problem moving"
_REFUSAL = "{{ {'event_type': 'refused', 'reason': value[7:]} | tojson if value != 'ok' else '' }}"
_EXPIRY_PERIODS = const(2)
_EXPIRY_MARGIN_S = const(30)  # longer than the tracker waits for a slow broker
_ANGLE_STEP_DEG = 0.1


def messages(values: "Values", sensors: "list[str]", name: str) -> "Iterator[tuple[str, str]]":
    """Topics and payloads. An empty payload removes an entity that this tracker does not have."""
    device = {
        "identifiers": ["sunward_" + name],
        "name": "Sunward " + name,
        "manufacturer": "Sunward",
        "model": values["mount.type"],
        "sw_version": VERSION,
    }
    for entities in (_readings(values, sensors), _controls(values)):
        for component, key, wanted, config in entities:
            unique_id = "sunward_%s_%s" % (name, key)
            config["~"] = "sunward/" + name
            config["unique_id"] = unique_id
            config["availability_topic"] = "~/availability"
            config["device"] = device
            config["origin"] = {"name": "Sunward", "sw_version": VERSION}
            topic = "%s/%s/%s/config" % (values["mqtt.discovery_prefix"], component, unique_id)
            yield topic, json.dumps(config) if wanted else ""


def _readings(values: "Values", sensors: "list[str]") -> "Entities":
    """Each one's platform, its key, whether this tracker has it, and its own options."""
    fitted = _ALWAYS_FITTED.split() + list(axis_names(values)) + sensors
    for component, rows in (("sensor", _SENSORS), ("binary_sensor", _BINARY_SENSORS)):
        for row in rows.split("\n"):
            key, label, device_class, unit, value = row.split("|", _COLUMNS - 1)
            value = value or "value_json." + key
            if component == "binary_sensor":
                value = "'ON' if %s else 'OFF'" % value
            config = _shown(label, "~/state", "{{ %s }}" % value)
            config["expire_after"] = _EXPIRY_PERIODS * values["mqtt.period_s"] + _EXPIRY_MARGIN_S
            if device_class:
                config["device_class"] = device_class
            if unit:
                config["unit_of_measurement"] = unit
                config["state_class"] = "measurement"
            yield component, key, key in fitted, config


def _controls(values: "Values") -> "Entities":
    """What gives an order, and what shows the answer."""
    control = values["mqtt.control"]
    for command in ["auto"] + [verb + kind for verb in ("stow ", "release ") for kind in STOWS]:
        label = command[0].upper() + command[1:]
        config = {"name": label, "command_topic": "~/command", "payload_press": command}
        yield "button", command.replace(" ", "_"), control, config
    for index, axis in enumerate(("axis1", "axis2")):
        wanted = control and axis in axis_names(values)
        yield "number", axis + "_target", wanted, _target(values, axis, index)
    yield "sensor", "reply", control, _shown("Last reply", "~/reply", "{{ value }}")
    refusal = _shown("Order refused", "~/reply", _REFUSAL)
    refusal["event_types"] = ["refused"]
    yield "event", "refused", control, refusal


def _target(values: "Values", axis: str, index: int) -> "dict[str, Any]":
    config = _shown(
        "Axis %d target" % (index + 1), "~/state", "{{ value_json.axes[%d].target }}" % index
    )
    config["command_topic"] = "~/command"
    config["command_template"] = "move %d {{ value }}" % (index + 1)
    config["min"], config["max"] = values[axis + ".min_deg"], values[axis + ".max_deg"]
    config["step"], config["mode"], config["unit_of_measurement"] = _ANGLE_STEP_DEG, "box", "°"
    return config


def _shown(label: str, topic: str, template: str) -> "dict[str, Any]":
    return {"name": label, "state_topic": topic, "value_template": template}
