import numpy as np
import pandas as pd
import pytest

from sunward_sim.errors import InputError
from tests.sim.weather import made
from tests.sim.weather.made import assert_is, labelled, logger, read, says, sky

WALL = "%Y-%m-%d %H:%M"


@pytest.mark.parametrize(
    "stamp",
    [
        *("%Y-%m-%d %H:%M:%S.%f", "%Y/%m/%d %H:%M", "%d.%m.%Y %H:%M", "%d.%m.%y %H.%M"),
        *("%m/%d/%Y %I:%M:%S %p", "%d-%b-%y %H:%M", "%a, %d %b %Y %H:%M", "%B %d, %Y %H:%M"),
        *("%Y%m%d%H%M", "%Y%m%dT%H%M%S", "%Y%m%d %H%M"),
    ],
)
def test_ways_to_write_a_time(tmp_path, stamp):
    assert_is(read(tmp_path, logger(sky(), stamp=stamp), timezone="utc"), sky())


@pytest.mark.parametrize(
    "columns",
    [
        lambda t: {"Date": t.strftime("%d/%m/%Y"), "Time (UTC)": t.strftime("%H:%M")},
        lambda t: {"Date": t.strftime("%Y-%m-%d 00:00"), "GMT": t.strftime("%H:%M:%S")},
        lambda t: {"date": t.strftime("%Y%m%d"), "hour (UTC)": t.hour, "minute": t.minute},
        lambda t: {"Year": t.year, "DOY": t.day_of_year, "UTC": t.hour * 100 + t.minute},
        lambda t: {"epoch": t.as_unit("s").astype(int)},
        lambda t: {"timestamp": t.as_unit("ms").astype(int)},
        lambda t: {"time_utc": t.as_unit("s").astype(int) / 86400 + 25569},
        lambda t: {"": t.tz_convert("Asia/Kolkata").astype(str)},
        lambda t: {"Time (UTC+2)": t.tz_convert("Etc/GMT-2").strftime(WALL)},
        lambda t: {"local": t.tz_convert("Etc/GMT-2").strftime(WALL), "utc": t.strftime(WALL)},
    ],
)
def test_ways_to_lay_out_a_time(tmp_path, columns):
    frame = sky()
    table = pd.DataFrame(columns(frame.index) | {name: frame[name].values for name in frame})
    assert_is(read(tmp_path, table.to_csv(index=False)), frame)


def test_an_unknown_zone_is_asked_for(tmp_path):
    text = logger(sky(), zone="Etc/GMT-1", stamp=WALL)
    with pytest.raises(InputError, match="name no zone; give --timezone"):
        read(tmp_path, text)
    with pytest.raises(InputError, match="--timezone must be"):
        read(tmp_path, text, timezone="Europe/Atlantis")
    for zone in ("+01:00", "UTC+1", "1", "CET", "africa/lagos"):
        assert_is(read(tmp_path, text, timezone=zone), sky())
    assert_is(read(tmp_path, "# Time zone: UTC+01:00\n" + text), sky())


def test_an_open_date_order_is_asked_for(tmp_path):
    frame = sky("2021-06-03")
    text = logger(frame, stamp="%d/%m/%Y %H:%MZ")
    with pytest.raises(InputError, match="03/06/2021 .* --date-order dmy or --date-order mdy"):
        read(tmp_path, text)
    assert_is(read(tmp_path, text, date_order="dmy"), frame)
    assert_is(read(tmp_path, text.replace("time", "time (DD/MM/YYYY)")), frame)
    with pytest.raises(InputError, match="not in the order of --date-order mdy"):
        read(tmp_path, logger(sky(), stamp="%d/%m/%Y %H:%MZ"), date_order="mdy")


@pytest.mark.parametrize("label", ["start", "middle", "end"])
@pytest.mark.parametrize("columns", [["ghi"], ["ghi", "dni", "dhi"]])
def test_the_sun_tells_where_an_hourly_label_lies(tmp_path, label, columns):
    weather = read(tmp_path, logger(sky()[columns], label))
    assert weather.time_label == label
    assert_is(weather, sky(), columns)


def test_hourly_means_have_their_sun_at_mid_interval(tmp_path):
    weather = read(tmp_path, made.epw(sky("2021-06-12 23:00")))
    assert weather.rows().times[0] == pd.Timestamp("2021-06-13 00:30+01:00").timestamp()


def test_an_epw_that_breaks_its_rule_follows_the_sun_unless_told(tmp_path):
    frame = sky("2021-06-13 00:30")  # the sun is at each hour's end
    text = made.epw(frame.shift(freq="-30min"))
    weather = read(tmp_path, text)
    assert_is(weather, frame)
    assert says(weather, "against the rule of EPW")
    told = read(tmp_path, text, time_label="end")
    assert told.start == weather.start - 1800 and says(told, "30 min before the sun")


@pytest.mark.parametrize("start", ["2021-03-26", "2021-10-29"])
def test_daylight_saving(tmp_path, start):
    frame = sky(start, 4, 600)
    text = logger(frame, "start", "Europe/Warsaw", WALL)
    weather = read(tmp_path, text, timezone="Europe/Warsaw")
    assert_is(weather, frame)
    assert weather.repairs == {}
    assert_is(read(tmp_path, logger(frame, "start", "Europe/Warsaw")), frame)


def test_daylight_saving_taken_wrongly_either_way_is_noticed(tmp_path):
    frame = sky("2021-02-20", 60)[["ghi"]]
    with pytest.raises(InputError, match="summer and winter are an hour apart"):
        read(tmp_path, logger(frame, zone="Europe/Warsaw", stamp=WALL), timezone="+01:00")
    with pytest.raises(InputError, match="02:30 never happened in Europe/Warsaw"):
        read(tmp_path, logger(frame, zone="Etc/GMT-1", stamp=WALL), timezone="Europe/Warsaw")


@pytest.mark.parametrize("columns", [["ghi"], ["ghi", "dni", "dhi"]])
@pytest.mark.parametrize("zone", ["+01:00", "-02:00", "+09:00"])
def test_a_wrong_zone_is_noticed(tmp_path, columns, zone):
    with pytest.raises(InputError, match="its daylight comes .* the sun's; correct --timezone"):
        read(tmp_path, logger(sky(step_s=300)[columns], stamp=WALL), timezone=zone)


@pytest.mark.parametrize("site", [(52.4, -16.9), (-52.4, 16.9), (16.9, 52.4)])
def test_a_wrong_site_is_noticed(tmp_path, site):
    sets = [f"site.latitude={site[0]}", f"site.longitude={site[1]}"]
    with pytest.raises(InputError, match="(sunshine at night|does not fit the sun).*site.latitude"):
        read(tmp_path, logger(sky()[["ghi"]]), sets)


def test_midnight_as_24_00_or_00_00(tmp_path):
    frame = sky("2021-06-29 23:00")
    same_date = made.tmy3(frame).replace("24:00", "00:00")
    for text in (made.tmy3(frame), made.tmy3(frame, midnight="00:00"), same_date):
        assert_is(read(tmp_path, text), frame)


@pytest.mark.parametrize(
    "write", [made.epw, made.tmy3, lambda frame, year: made.tmy3(frame, year, "00:00")]
)
def test_a_typical_year_whose_february_is_from_a_leap_year(tmp_path, write):
    frame = sky("2026-12-31 23:00", 365)
    weather = read(tmp_path, write(frame, lambda t: 1996 if t.month == 2 else 1980 + t.month))
    assert (weather.typical, weather.file_rows, weather.repairs) == (True, 8760, {})
    assert_is(weather, frame)


def test_a_common_year_of_epw_rows_dated_in_a_leap_year_has_no_gap(tmp_path):
    frame = sky("2026-12-31 23:00", 365)
    weather = read(tmp_path, made.epw(frame, lambda t: 2020))
    assert weather.typical
    assert_is(weather, frame)


def test_a_typical_years_own_29_february_is_left_out(tmp_path):
    frame = sky("2024-02-27 23:00", 4)
    weather = read(tmp_path, made.epw(frame, lambda t: 1996 if t.month == 2 else 1983))
    assert weather.repairs == {"leap_day_rows": 23, "duplicate_rows": 1}
    np.testing.assert_array_equal(weather.ghi, np.delete(frame["ghi"], slice(24, 48)))


@pytest.mark.parametrize("write", [logger, made.epw])
def test_measured_years_keep_their_dates_and_29_february(tmp_path, write):
    frame = sky("2019-12-30", 370)
    weather = read(tmp_path, write(frame))
    assert not weather.typical
    assert_is(weather, frame)


def test_rows_newest_first_or_shuffled(tmp_path):
    lines = logger(sky()).splitlines()
    assert_is(read(tmp_path, "\n".join([lines[0], *lines[:0:-1]])), sky())
    weather = read(tmp_path, "\n".join([lines[0], *lines[30:], *lines[1:30]]))
    assert_is(weather, sky())
    assert weather.repairs == {"unordered_rows": 1}


def test_rows_from_before_the_clock_was_set_are_left_out(tmp_path):
    text = logger(sky()).replace("\n", "\n2000-01-01T00:00:05+0000,1,0,1,5,2\n", 1)
    weather = read(tmp_path, text)
    assert_is(weather, sky())
    assert weather.repairs == {"stray_rows": 1}


@pytest.mark.parametrize("step_s", [1, 10, 45, 60, 90, 300, 420, 1800])
def test_any_step_keeps_the_energy(tmp_path, step_s):
    frame = sky("2021-06-13 08:00", 0.125, step_s)
    weather = read(tmp_path, logger(frame, "start"))
    assert weather.ghi.sum() * weather.step_s == pytest.approx(frame["ghi"].sum() * step_s, 0.005)
    assert weather.top_wind_m_s == frame["wind_speed"].max()


def test_a_clock_that_jitters_and_a_step_that_changes(tmp_path):
    frame = sky(step_s=300)[["ghi"]]
    jitter = pd.to_timedelta(np.random.default_rng(2).integers(-4, 5, len(frame)), unit="s")
    shaky = frame.set_axis(labelled(frame) + jitter).to_csv(index_label="time")
    np.testing.assert_array_equal(read(tmp_path, shaky).ghi, frame["ghi"])
    frame = frame.rolling(12, center=True, min_periods=1).mean()
    slowed = pd.concat([frame[:576], frame[576::6]]).to_csv(index_label="time")
    assert read(tmp_path, slowed).ghi.sum() == pytest.approx(frame["ghi"].sum(), 0.02)


def test_daily_rows_are_refused(tmp_path):
    with pytest.raises(InputError, match="24 h apart; the longest step is an hour"):
        read(tmp_path, logger(sky()[11::24]))
