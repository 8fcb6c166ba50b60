"""The links' settings on the host: those that must agree, the passwords and the certificate."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from sunward.settings import SettingError
from sunward_sim.config.rs485 import check_port

_PEM = re.compile(rb"-----BEGIN CERTIFICATE-----.*?-----END CERTIFICATE-----", re.DOTALL)
_HOST = re.compile(r"[\w-]{1,63}(\.[\w-]{1,63})*\.?", re.ASCII)


def check_links(values: Mapping[str, Any]) -> None:
    """Raises SettingError."""
    for name in ("modbus.silence_s", "modbus.leader"):  # each is some tracker's wind protection
        if values[name] and not values["modbus.enabled"]:
            raise SettingError(f"{name} needs modbus.enabled")
    if values["modbus.leader"]:
        if values["wind.sensor"] == "none":
            raise SettingError("modbus.leader needs an anemometer, but wind.sensor is none")
        if values["modbus.silence_s"]:
            raise SettingError("modbus.leader is the master, so modbus.silence_s must be 0")
    check_port(values)
    if values["wind.cable_loop"] and values["wind.sensor"] in ("modbus", "mqtt"):
        raise SettingError(
            f"wind.cable_loop has no use while wind.sensor is {values['wind.sensor']}: "
            "a cut cable shows as silence"
        )
    if values["wifi.enabled"] and values["ntp.server"]:
        _check_host(values, "ntp.server", "ntp.port")
    if values["modbus_tcp.enabled"] and not values["wifi.enabled"]:
        raise SettingError("modbus_tcp.enabled needs wifi.enabled")
    if values["web.enabled"] and not values["web.password"]:
        raise SettingError("web.enabled needs a web.password of your own; there is no default")
    if values["update.enabled"]:
        _check_update(values)
    if values["mqtt.enabled"]:
        _check_mqtt(values)


def check_wind_source(values: Mapping[str, Any]) -> None:
    """For a real board. A simulation has a weather station of its own, and needs no broker."""
    if values["wind.sensor"] == "mqtt" and not values["mqtt.enabled"]:
        raise SettingError(
            "wind.sensor is mqtt, which needs wifi.enabled, mqtt.enabled and mqtt.host; "
            "without a reading the array would stay stowed"
        )


def check_page(values: Mapping[str, Any]) -> None:
    """For a real board. The virtual tracker has a network of its own."""
    if values["web.enabled"] and not values["wifi.enabled"]:
        raise SettingError(
            "web.enabled needs wifi.enabled; for a board with no radio, use sunward console --web"
        )


def _check_update(values: Mapping[str, Any]) -> None:
    if not values["wifi.enabled"]:
        raise SettingError("update.enabled needs wifi.enabled")
    if values["modbus_tcp.enabled"] and values["modbus_tcp.port"] == values["update.port"]:
        raise SettingError("update.port and modbus_tcp.port must differ")


def _check_mqtt(values: Mapping[str, Any]) -> None:
    if not values["wifi.enabled"]:
        raise SettingError("mqtt.enabled needs wifi.enabled")
    _check_host(values, "mqtt.host", "mqtt.port")
    if values["mqtt.password"] and not values["mqtt.username"]:
        raise SettingError("mqtt.password needs mqtt.username")
    if values["mqtt.port"] == 8883 and not values["mqtt.ca_file"]:
        raise SettingError("port 8883 is for TLS, which needs mqtt.ca_file")
    if not re.fullmatch(r"[\w-]*", values["mqtt.name"], re.ASCII):
        raise SettingError("mqtt.name may have only letters, digits, - and _")
    if set("+#") & set(values["mqtt.discovery_prefix"]):
        raise SettingError("mqtt.discovery_prefix must be a topic without + or #")


def _check_host(values: Mapping[str, Any], name: str, port: str) -> None:
    # The value is not quoted: a URL may hold a password.
    if not _HOST.fullmatch(values[name].strip()):
        raise SettingError(f"{name} must be a name or an IPv4 address alone; a port goes in {port}")


def hide_password(text: str) -> str:
    """A console line or an option, without whatever follows the name of a password."""
    return re.sub(r"(?is)(password).+", r"\1 (hidden)", text)


def authority(values: Mapping[str, Any], settings_file: Path | None) -> bytes | None:
    """The certificate in `mqtt.ca_file` as DER, which every MicroPython reads; None for no TLS."""
    if not (values["mqtt.enabled"] and values["mqtt.ca_file"]):
        return None
    import ssl

    path = (settings_file or Path()).parent / Path(values["mqtt.ca_file"]).expanduser()
    try:
        data = path.read_bytes()
    except OSError as error:
        raise SettingError(f"mqtt.ca_file: cannot read {path}: {error.strerror}") from None
    found = _PEM.findall(data)
    if len(found) > 1:
        raise SettingError(
            f"mqtt.ca_file: {path} has {len(found)} certificates; give only the one that signed "
            "the broker's"
        )
    try:
        data = ssl.PEM_cert_to_DER_cert(found[0].decode()) if found else data
        ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT).load_verify_locations(cadata=data)
    except (ValueError, ssl.SSLError):
        raise SettingError(f"mqtt.ca_file: {path} is not a certificate in PEM or DER") from None
    return data
