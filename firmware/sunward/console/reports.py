"""`status` and `sensors`."""

import json

from sunward.compat import borrow
from sunward.console import running

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from sunward.console import Reply
    from sunward.runtime import Runtime


def do_status(runtime: "Runtime", words: "list[str]") -> "Reply":
    if words and words[0].lower() != "json":
        raise ValueError("usage: status [json]")
    free = None
    if words:
        yield None  # a collection takes a step of its own
        free = runtime.board.mem_free()
        yield None
    controller = runtime.controller
    found: dict[str, Any] = {"state": "halted", "time": None, "azimuth": None, "tilt": None}
    if controller:
        found = borrow("sunward.status").status(controller)
        if not controller.state.values["commissioned"]:
            found["note"] = "not commissioned; check the wiring with jog, then type home"
        elif controller.values["site.latitude"] is None:
            found["note"] = "no site; set site.latitude and site.longitude"
    else:
        found.update({"axes": [], "faults": ["stopped"], "note": "motors off: " + runtime.problem})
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
    yield "faults " + (" ".join(found["faults"]) or "none")
    if "note" in found:
        yield "note " + found["note"]


def do_sensors(runtime: "Runtime", words: "list[str]") -> "Reply":
    controller = running(runtime)
    controller.conditions.refresh()
    controller.conditions.update(controller.clock.now, controller.clock.utc(), True)
    for name, value in borrow("sunward.status").readings(controller):
        yield "%s %s" % (name, _shown(value, "failed"))


def _shown(value: object, missing: str) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return missing if value is None else "%.2f" % value if isinstance(value, float) else str(value)
