"""`predict` from an inverter's log, against yields that pvlib's other models give."""

import json
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from benchmarks import predict as benchmark
from sunward_sim.config.load import Config
from sunward_sim.errors import InputError
from sunward_sim.studies.inverter.estimate import estimate
from sunward_sim.weather.options import ReadOptions
from sunward_sim.weather.source import load_output_log, load_weather
from tests.sim.weather.test_exports import table, workbook
from tests.support.inverter_logs import RATED_W, Case, simulate, write

SERIES = ("ghi", "dni", "dhi", "temp_air", "wind_speed", "rain_mm_h", "snow_mm_h")
WEST = Case(25, 230, limit=0.65)


@pytest.fixture(scope="module")
def spring():
    """Sixty days of Greensboro's year, from 1 March."""
    weather, config = load_weather(None, Config())
    first, last = 59 * 24, 119 * 24
    part = {name: getattr(weather, name)[first:last] for name in SERIES}
    return replace(weather, start=weather.start + first * 3600, **part), config


def predicted(log_w, config, folder, plane):
    log, config = load_output_log(write(log_w, folder / "log.csv"), config, RATED_W)
    return estimate(log, config.values, RATED_W, plane, "two-axis").summary()


def assert_near(found, truth, error=0.04):
    assert found["tracker"]["ac_kwh"] == pytest.approx(truth.tracker_kwh, rel=error)
    assert found["tracker_range_kwh"][0] < truth.tracker_kwh < found["tracker_range_kwh"][1]


def test_an_unknown_plane_and_a_small_inverter_are_found(spring, tmp_path):
    truth = simulate(spring[0], WEST)
    found = predicted(truth.log_w, spring[1], tmp_path, (None, None))
    assert_near(found, truth)
    assert found["estimated"] == ["tilt", "azimuth"]
    assert (found["tilt_deg"], found["azimuth_deg"]) == pytest.approx(WEST[:2], abs=10)
    assert found["inverter_limit_w"] == pytest.approx(WEST.limit * RATED_W, rel=0.02)


def test_outages_are_filled_and_widen_the_range(spring, tmp_path):
    truth = simulate(spring[0], Case(limit=1.0))
    whole = predicted(truth.log_w, spring[1], tmp_path, (30, 180))
    log_w = truth.log_w.copy()
    log_w.iloc[240:336] = 0  # four days of zeros, and three with no rows
    found = predicted(log_w.drop(log_w.index[960:1032]), spring[1], tmp_path, (30, 180))
    assert (whole["outage_kwh"], whole["inverter_limit_w"]) == (0, None)
    assert_near(whole, truth)
    assert_near(found, truth, 0.05)
    assert found["fixed"]["ac_kwh"] == pytest.approx(truth.fixed_kwh, rel=0.04)
    assert np.ptp(found["tracker_range_kwh"]) > np.ptp(whole["tracker_range_kwh"])


def test_without_a_clear_day_the_tilt_is_asked_for(spring, tmp_path):
    log_w = simulate(spring[0], Case()).log_w.iloc[:72]
    log_w *= np.random.default_rng(0).uniform(0.2, 1, len(log_w))
    with pytest.raises(InputError, match="no clear day.* --tilt 30"):
        predicted(log_w, spring[1], tmp_path, (None, None))
    assert predicted(log_w, spring[1], tmp_path, (30, None))["azimuth_deg"] == 180


def json_values(stamps, wh):
    values = [{"date": s, "value": v or None} for s, v in zip(stamps, wh, strict=True)]
    return {"timeUnit": "HOUR", "unit": "Wh", "values": values}


def meters(stamps, wh):
    kinds = {"Consumption": wh * 0 + 400, "Production": wh}
    found = [json_values(stamps, values) | {"type": kind} for kind, values in kinds.items()]
    return json.dumps({"energyDetails": {"meters": found}})


def since_midnight(stamps, wh):
    return pd.Series(wh).groupby(stamps.str[:10]).cumsum() / 1000


def restamped(stamps, form, hours_later=0):
    return (pd.to_datetime(stamps) + pd.Timedelta(hours=hours_later)).strftime(form)


# Each is given the ends of the hours, and their Wh.
LAYOUTS = {
    "among other flows": lambda t, wh: table(
        {"Date/Time": t, "Energy Consumed (Wh)": wh * 0 + 400, "Exported to Grid (Wh)": wh / 2}
        | {"Energy Produced (Wh)": wh}
    ),
    "kilowatts": lambda t, wh: table({"time": t, "Home (kW)": wh * 0, "Solar (kW)": wh / 1000}),
    "no unit": lambda t, wh: table({"time": t, "Production": wh / 1000}),
    "negative": lambda t, wh: table({"time": t, "Power (W)": -wh}),
    "strings and their sum": lambda t, wh: table(
        {"time": t, "Ppv1(W)": wh / 2, "Pac(W)": wh, "Temperature": wh / 50 + 30}
    ),
    "lifetime": lambda t, wh: table({"Zeit": t, "Gesamtertrag [kWh]": 9990 + wh.cumsum() / 1000}),
    "asleep at night": lambda t, wh: table(
        {"time": t, "E-Total (kWh)": np.where(np.roll(wh, -1) + wh, 9000 + wh.cumsum() / 1000, 0)}
    ),
    "since midnight": lambda t, wh: table({"time": t, "EacToday(kWh)": since_midnight(t, wh)}),
    "code names over units": lambda t, wh: (
        "sep=,\nVersion CSV3|Tool WebUI\n\n,GridMs.Hz (Avg),GridMs.TotW (Avg),DcMs.Watt (Avg)\n"
        ",Analog,Analog,Analog\n"
        + table({"YYYY-MM-DD hh:mm:ss": t, "[Hz]": wh * 0 + 50, "[W]": wh, "[W] ": wh / 2})
    ),
    "json": lambda t, wh: json.dumps({"energy": json_values(t, wh)}),
    "json meters": meters,
    "strings alone": lambda t, wh: table({"time": t, "Ppv1(W)": wh * 0.4, "Ppv2(W)": wh * 0.6}),
    "phases": lambda t, wh: table({"time": t} | {f"Power L{n} (W)": wh / 3 for n in (1, 2, 3)}),
    "inverters before their sum": lambda t, wh: table(
        {"time": t, "Yield 1 (Wh)": wh / 4, "Yield 2 (Wh)": wh / 2, "Yield (Wh)": wh}
    ),
    "inverters in rows": lambda t, wh: table(
        {"entity_id": np.repeat(["sensor.inverter_1_power", "sensor.inverter_2_power"], len(t))}
        | {"state": np.append(wh * 0.4, wh * 0.6), "last_changed": np.tile(t, 2)}
    ),
    "two means": lambda t, wh: table({"time": t, "Power 5min (W)": wh, "Power 15min (W)": wh}),
    "mixed units": lambda t, wh: table(
        {"time": t, "PV": [f"{w / 1000} kW" if w > 2000 else f"{w} W" for w in wh]}
    ),
    "a unit that ends a name": lambda t, wh: table({"time": t, "SolarkW": wh / 1000}),
    "a charger": lambda t, wh: table({"time": t, "Solar Charger [279] PV power": wh}),
    "participles": lambda t, wh: table(
        {"Data": t, "Energia pobrana [Wh]": wh * 0 + 400, "Energia wyprodukowana [Wh]": wh}
    ),
    "numbered hours": lambda t, wh: table(
        {"Fecha": restamped(t, "%Y-%m-%d", -1), "Hora": restamped(t, "%H", -1).astype(int) + 1}
        | {"Energía generada (Wh)": wh}
    ),
    "numbered hours and a total": lambda t, wh: (
        table({"Date": t.str[:10], "Time": restamped(t, "%H").astype(float), "Pac": wh})
        + f"Total,828,{wh.sum()}\n"
    ),
    "hours as hhmm": lambda t, wh: table(
        {"Date": t.str[:10], "Hour": restamped(t, "%H%M"), "P_AC": wh}
    ),
    "a foreign month": lambda t, wh: table(
        {"Zeit": restamped(t, "%d. März %Y %H:%M"), "Ertrag (Wh)": wh}
    ),
    "a zone in brackets": lambda t, wh: table(
        {"time": restamped(t, "%Y-%m-%d %X (UTC+02:00)", 7), "Power (W)": wh}
    ),
    "a zone's name after its offset": lambda t, wh: table(
        {"time": restamped(t, "%a %b %d %Y %X GMT-0800 (Pacific Time)", -3), "Power (W)": wh}
    ),
    "workbook": lambda t, wh: workbook(
        [
            [["Date and time", "Consumption", "PV production"], ["[dd.MM.yyyy]", "[Wh]", "[Wh]"]]
            + [[pd.Timestamp(s).to_pydatetime(), 400, v] for s, v in zip(t, wh, strict=True)]
        ]
    ),
}


@pytest.fixture(scope="module")
def three_days(spring):
    return simulate(spring[0], WEST).log_w.iloc[:72]


def read(content, config, folder, rated_w=RATED_W):
    path = folder / "log"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return load_output_log(path, config, rated_w, ReadOptions(timezone="-05:00"))[0]


def ends(log_w):
    return (log_w.index + pd.Timedelta("30min")).tz_convert("Etc/GMT+5").strftime("%Y-%m-%d %X")


@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_layout_gives_the_logs_energy_at_its_hours(spring, three_days, tmp_path, layout):
    log = read(LAYOUTS[layout](ends(three_days), three_days.to_numpy()), spring[1], tmp_path)
    assert log.log_kwh == pytest.approx(three_days.sum() / 1000)
    logged = pd.Series(log.power_w, pd.to_datetime(log.times, unit="s", utc=True))
    np.testing.assert_allclose(logged[three_days.index[three_days > 0]], three_days[three_days > 0])
    assert log.temp_air is None


def test_a_coarse_counter_is_spread_over_the_time_it_took(spring, three_days, tmp_path):
    wh = three_days.repeat(12).to_numpy() / 12
    times = pd.date_range(ends(three_days)[0], periods=len(wh), freq="5min") - pd.Timedelta("55min")
    counter = table({"time": times, "Total yield (kWh)": np.floor(500 + wh.cumsum() / 1000)})
    log = read(counter, spring[1], tmp_path)
    assert log.log_kwh == pytest.approx(wh.sum() / 1000, abs=1)
    assert np.nanmax(log.power_w) < 1.2 * RATED_W


def test_a_log_that_starts_with_a_night_of_empty_cells(spring, three_days, tmp_path):
    watts = three_days.repeat(4).to_numpy()
    times = pd.date_range(ends(three_days)[0], periods=len(watts), freq="15min")
    values = json_values(restamped(times, "%Y-%m-%d %X", -1), watts) | {"unit": "W"}
    log = read(json.dumps({"power": values}), spring[1], tmp_path)
    assert log.log_kwh == pytest.approx(three_days.sum() / 1000)


def test_rows_at_half_past_are_middles_though_a_hill_hides_the_dawn(spring, three_days, tmp_path):
    hidden = three_days.where(three_days.index.hour != 12, 0)  # 07:00 on its own clock
    content = table({"time": restamped(ends(three_days), "%Y-%m-%d %X", -0.5), "Pac": hidden})
    first = pd.Timestamp(read(content, spring[1], tmp_path).times[0], unit="s", tz="UTC")
    assert first == three_days.index[0]


def test_a_column_that_goes_on_all_night_is_refused(spring, three_days, tmp_path):
    columns = {"time": ends(three_days), "Power (W)": three_days / 5 + 300, "Roof": three_days}
    with pytest.raises(InputError, match="goes on all night.*--column power=HEADER.* Roof"):
        read(table(columns), spring[1], tmp_path)


def test_a_coarse_meter_is_not_taken_for_clipping(spring, tmp_path):
    log_w = simulate(spring[0], Case(limit=1.0, noise=0.0)).log_w.iloc[:120]
    found = predicted((log_w / 400).round() * 400, spring[1], tmp_path, (30, 180))
    assert found["inverter_limit_w"] is None


@pytest.mark.parametrize("losses", [0.55, 0.75])
def test_a_weak_array_is_not_taken_for_a_dull_sky(spring, tmp_path, losses):
    truth = simulate(spring[0], Case(losses=losses))
    assert_near(predicted(truth.log_w, spring[1], tmp_path, (30, 180)), truth)


def test_a_rating_that_the_log_contradicts_is_refused(spring, three_days, tmp_path):
    content = table({"time": ends(three_days), "Power (W)": three_days})
    with pytest.raises(InputError, match="peaks at about 2,.* array of 400 W"):
        read(content, spring[1], tmp_path, 400)


@pytest.mark.long
@pytest.mark.parametrize("site", [*benchmark.BUNDLED, *benchmark.YEARS])
def test_a_year_at_each_site(site, request, tmp_path):
    if site in benchmark.YEARS:
        request.getfixturevalue("weather_dir")
    assert_near(*benchmark.run(*benchmark.load(site), Case(), tmp_path))
