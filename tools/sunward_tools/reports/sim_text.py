"""A run's summary for a terminal."""

from sunward_sim.run.result import Event, Result, stamp
from sunward_tools import output
from sunward_tools.reports import wind_load_text
from sunward_tools.reports.words import period

_AFTERMATH_S = 3 * 3600  # how long after a fault the firmware's routine doings are of interest
_ROUTINE = ("state", "day", "homed", "wind", "boot", "time", "order", "cooling")
_MOST_EVENTS = 60


def notable(result: Result) -> list[Event]:
    """What was injected or typed, whatever went wrong, and what the firmware did about it."""
    found, until = [], 0.0
    for event in result.timeline:
        kind = event.text.split()[0]
        if event.source != "firmware" or kind not in _ROUTINE:
            until = event.utc + _AFTERMATH_S
        if event.utc <= until and kind != "day":
            found.append(event)
    return found


def event_fields(event: Event) -> dict[str, str]:
    return {"time": stamp(event.utc), "source": event.source, "event": event.text}


def show(result: Result) -> None:
    kwh = result.energies()
    print(
        f"{result.weather} ({result.latitude:.2f}, {result.longitude:.2f}), "
        f"{period(result.minutes / 1440)} from {stamp(result.start)[:10]}: "
        f"{result.mount}, {result.strategy}"
    )
    print(_answer(kwh["net_kwh"], kwh["fixed_kwh"], result.fixed_tilt_deg), end="\n\n")
    energies = (
        ("From the inverters", kwh["ac_kwh"]),
        ("Motors", -kwh["motor_kwh"]),
        ("Controller", -kwh["controller_kwh"]),
        ("Net", kwh["net_kwh"]),
        ("Fixed array", kwh["fixed_kwh"]),
        ("Best possible on this mount", kwh["oracle_kwh"]),
    )
    output.print_table(("Energy", "kWh"), [(name, _kwh(value)) for name, value in energies])
    print()
    states = sorted(result.hours_in_state().items(), key=lambda item: -item[1])
    costs = result.state_cost_kwh
    output.print_table(
        ("State", "Hours", "Cost against facing the sun, kWh"),
        [(state, f"{hours:.1f}", _kwh(costs[state])) for state, hours in states],
    )
    print()
    output.print_table(*wind_load_text.table(result.wind))
    print(wind_load_text.exposure(result.wind), *wind_load_text.overloads(result.wind), sep="\n")
    known_deg = result.position_error_max_deg  # 0 where no position was ever known, as when timed
    print(
        f"\n{result.motor_starts} motor starts. Pointing error within "
        f"{result.pointing_error_p95_deg:.2f} deg for 95% of tracking"
        + (f"; position error at most {known_deg:.2f} deg." if known_deg else ".")
    )
    print("Faults:", ", ".join(result.faults) or "none")
    print("Violations:", "\n  ".join(["", *result.violations]) if result.violations else "none")
    if events := notable(result):
        print("\nTimeline")
        for event in events[:_MOST_EVENTS]:
            print(f"{stamp(event.utc):<25}{event.source:<10}{event.text}")
        if len(events) > _MOST_EVENTS:
            print(f"and {len(events) - _MOST_EVENTS} more; --json has them all")


def _answer(net: float, fixed: float, tilt: float) -> str:
    if fixed < 0.01:
        return f"Net {_kwh(net)} kWh; there was too little light to compare with a fixed array."
    gain = 100 * (net / fixed - 1)
    word = "more" if gain >= 0 else "less"
    return (
        f"Net {_kwh(net)} kWh: {abs(gain):.1f}% {word} than the same array fixed at {tilt:.0f} deg."
    )


def _kwh(value: float) -> str:
    return f"{round(value, 2) + 0.0:.2f}"
