"""The page of `sunward sim --report`. `compare` shows the same sections for its best strategy."""

from collections.abc import Iterable
from functools import partial

from sunward_sim.config.load import Config
from sunward_sim.run.result import Result, stamp
from sunward_sim.studies.compare import gain_pct
from sunward_tools.reports import page, plots, run_plots, wind_load_plot, wind_load_text, words
from sunward_tools.reports.page import Html
from sunward_tools.reports.sim_text import notable
from sunward_tools.reports.words import Table, amount, percent

_MOST_EVENTS = 40


def render(result: Result, config: Config, weather_notes: Iterable[str]) -> str:
    about = (
        result.weather,
        words.place(result.latitude, result.longitude),
        f"{words.period(result.minutes / 1440)} from {stamp(result.start)[:10]}",
        f"{result.mount} mount",
        f"{result.strategy} strategy",
    )
    assumed = page.assumptions(weather_notes, config.given)
    return page.page(" · ".join(about), _answer(result), *sections(result, config), assumed)


def sections(result: Result, config: Config) -> list[Html]:
    alarms = [
        page.tag("p", f"{title}: {'; '.join(found)}.", css="warning")
        for title, found in (("Must never happen", result.violations), ("Faults", result.faults))
        if found
    ]
    parts = [*alarms, _cards(result), _months(result), _losses(result), _states(result)]
    parts.append(_wind_load(result, config))
    if result.sample_day is not None:
        rows, limit = result.sample_day, config.values["wind.mean_m_s"]
        date = stamp(rows.time[0] + 240 * result.longitude)[:10]
        text = f"{date}, chosen for its variety. A gust can stow the array below the mean's limit."
        plot = page.image(
            partial(run_plots.day, rows, result.longitude, limit), "Angles, power and wind"
        )
        parts.append(page.section("One day", text, plot))
    if notable(result):
        parts.append(_events(result))
    return parts


def _answer(result: Result) -> str:
    sums = result.energies()
    made, gain = amount(sums["net_kwh"]), gain_pct(sums["net_kwh"], sums["fixed_kwh"])
    if gain is None:
        return f"The tracker nets {made} kWh; a fixed array makes nothing in this weather."
    way = "more" if gain >= 0 else "less"
    return f"The tracker nets {made} kWh, {abs(gain):.1f}% {way} than a fixed array."


def _cards(result: Result) -> Html:
    sums = result.energies()
    return page.cards(
        {
            "gross, from the inverter": f"{amount(sums['ac_kwh'])} kWh",
            "motors and controller": f"{amount(sums['ac_kwh'] - sums['net_kwh'])} kWh",
            f"fixed at {words.degrees(result.fixed_tilt_deg)}": f"{amount(sums['fixed_kwh'])} kWh",
            "perfect control, no cost": f"{amount(sums['oracle_kwh'])} kWh",
            "motor starts": f"{result.motor_starts:,}",
        }
    )


def _months(result: Result) -> Html:
    rows = []
    for name, month in result.monthly.items():
        fixed, gross, net = month["fixed_kwh"], month["ac_kwh"], run_plots.net(month)
        gains = (percent(gain_pct(energy, fixed)) for energy in (gross, net))
        rows.append((run_plots.month_name(name, True), *map(amount, (fixed, gross, net)), *gains))
    headers = ("Month", "Fixed kWh", "Gross kWh", "Net kWh", "Gross gain", "Net gain")
    return page.section(
        "Month by month",
        "Gross energy is what the inverter delivers. Net is that, less motors and controller.",
        page.image(partial(run_plots.months, result), "Monthly energy"),
        page.table(Table(headers, rows)),
    )


def _losses(result: Result) -> Html:
    sums = result.energies()
    lost = {words.loss(name): kwh for name, kwh in result.losses_kwh.items()}
    light = sums["ac_kwh"] + sum(lost.values())
    lost |= {"Motors": sums["motor_kwh"], "Controller": sums["controller_kwh"]}
    lost = {name: kwh for name, kwh in sorted(lost.items(), key=lambda item: -item[1]) if kwh}
    labels = [amount(kwh) + (f"  ({kwh / light:z.1%})" if light else "") for kwh in lost.values()]
    text = (
        f"At the modules' rating, the light on the array was worth {amount(light)} kWh. "
        f"These losses leave {amount(sums['net_kwh'])} kWh."
    )
    if any(kwh < 0 for kwh in lost.values()):
        text += " A negative one is a gain, as from cold cells."
    plot = page.image(partial(plots.ranked_bars, lost, labels, "kWh"), "Losses: " + ", ".join(lost))
    return page.section("Where the losses went", text, plot)


def _states(result: Result) -> Html:
    rows = [
        (state, amount(hours), amount(result.state_cost_kwh.get(state, 0.0)))
        for state, hours in sorted(result.hours_in_state().items(), key=lambda item: -item[1])
    ]
    return page.section(
        "What the tracker did",
        "A state's cost is what facing the sun would have added while it lasted. It is negative "
        "where the state did better, as lying flat can under cloud.",
        page.image(partial(run_plots.states, result), "Hours in each state, day by day"),
        page.table(Table(("State", "Hours", "Cost, kWh"), rows)),
    )


def _wind_load(result: Result, config: Config) -> Html:
    loads = result.wind
    text = (
        f"The lines show the force on a free-standing plate of {amount(loads.area_m2)} m², with "
        "the wind from its worst direction. The shading shows the winds and tilts that this run "
        "met. The array's weight, snow and shaking are left out. " + wind_load_text.exposure(loads)
    )
    draw = partial(wind_load_plot.force_map, loads, config.values["wind.gust_m_s"])
    return page.section(
        "Wind load",
        text,
        *(page.tag("p", line, css="warning") for line in wind_load_text.overloads(loads)),
        page.image(draw, "Force against wind and tilt"),
        page.table(wind_load_text.table(loads)),
    )


def _events(result: Result) -> Html:
    events = notable(result)
    shown = events[:_MOST_EVENTS]
    items = (
        page.tag("li", page.tag("time", f"{stamp(event.utc)} "), f"{event.source}: {event.text}")
        for event in shown
    )
    text = f"What was injected or went wrong, and what followed: {len(shown)} of {len(events)}."
    return page.section("Events", text, page.tag("ul", *items, css="events"))
