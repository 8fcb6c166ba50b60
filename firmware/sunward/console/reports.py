"""`status` and `sensors`."""

import json

from sunward.settings.unmeasured import left_to_calibrate

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from sunward.console import Reply
    from sunward.services import Services


def do_status(services: "Services", words: "list[str]") -> "Reply":
    if words and words[0].lower() != "json":
        raise ValueError("usage: status [json]")
    free = None
    if words:
        yield None  # a collection takes a step of its own
        free = services.board.mem_free()
        yield None
    found: dict[str, Any] = {"state": "halted", "time": None, "azimuth": None, "tilt": None}
    if services.running():
        status = services.status()
        found = status.summary()
        if not status.stored("commissioned", False):
            found["note"] = (
                "not commissioned; run sunward commission, or check by jog and type home"
            )
        elif status.settings()["site.latitude"] is None:
            found["note"] = "no site; set site.latitude and site.longitude"
        for index, axis in enumerate(found["axes"]):
            if axis["angle"] is None and axis["range"]:
                doubt = "the position of axis%d is in doubt: it is between %.0f and %.0f deg"
                found["note"] = doubt % (index + 1, axis["range"][0], axis["range"][1])
        if status.calibrating():
            found["note"] = "calibrating; type calibrate status, or stop"
        elif left_to_calibrate(status.settings()):
            found["note"] = "not commissioned; type calibrate to measure the axes"
    else:
        found.update({"axes": [], "faults": ["stopped"], "note": "motors off: " + services.problem})
    if words:
        if free is not None:
            found["mem_free"] = free
        yield json.dumps(found)
        return
    for name in ("state", "time", "tilt", "azimuth"):
        yield "%s %s" % (name, _shown(found[name], "unknown"))
    for index, axis in enumerate(found["axes"]):
        yield "axis%d %s (%s, %d pulses%s)" % (
            index + 1,
            _shown(axis["angle"], "-"),
            axis["position"],
            axis["pulses"],
            ", moving" if axis["moving"] else "",
        )
    if found.get("wind_hold_s"):
        yield "wind_hold_s %d" % found["wind_hold_s"]
    for stow in found.get("stows", ()):
        left = ", %d s left" % stow["left_s"] if stow["left_s"] else ""
        yield "stow %s (%s%s)" % (stow["kind"], stow["source"], left)
    if found.get("tilt_limit"):
        yield "tilt_limit %d" % found["tilt_limit"]
    yield "faults " + (" ".join(found["faults"]) or "none")
    if "note" in found:
        yield "note " + found["note"]


def do_sensors(services: "Services", words: "list[str]") -> "Reply":
    services.orders().read_sensors()
    for name, value in services.status().readings():
        yield "%s %s" % (name, _shown(value, "failed"))


def _shown(value: object, missing: str) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return missing if value is None else "%.2f" % value if isinstance(value, float) else str(value)
