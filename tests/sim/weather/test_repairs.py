import numpy as np
import pytest

from sunward_sim.errors import InputError
from tests.sim.weather import made
from tests.sim.weather.made import assert_is, logger, read, says, sky

NOON = 35


def put(frame, rows, **values):
    for name, value in values.items():
        frame.iloc[rows, frame.columns.get_loc(name)] = value
    return frame


@pytest.mark.parametrize("code", [9999, 999, 99, -9900, -999, np.nan])
@pytest.mark.parametrize("write", [logger, made.epw, made.tmy3, made.sam])
def test_a_missing_code_is_never_wind(tmp_path, write, code):
    weather = read(tmp_path, write(put(sky(), [NOON], wind_speed=code)))
    assert weather.repairs == {"missing_values": 1}
    assert weather.wind_speed[NOON] == pytest.approx(
        weather.wind_speed[[NOON - 1, NOON + 1]].mean()
    )
    assert weather.top_wind_m_s <= 9


def test_99_km_h_is_a_code_in_a_breeze_and_a_wind_in_a_storm(tmp_path):
    for around, top in ((10, 10 / 3.6), (95, 27.5)):
        frame = put(sky().assign(wind_speed=float(around)), [NOON], wind_speed=99)
        weather = read(tmp_path, logger(frame), units=("wind_speed=km/h",))
        assert weather.top_wind_m_s == pytest.approx(top)


@pytest.mark.parametrize("code", [9999, 999, -9900])
def test_a_missing_code_is_never_sun(tmp_path, code):
    frame = sky("2021-03-13")
    weather = read(tmp_path, logger(put(frame.copy(), [1, NOON], ghi=code, dni=code, dhi=code)))
    assert weather.repairs == {"missing_values": 6, "bridged_steps": 1}
    assert says(weather, "coded as missing: ghi 2, dni 2, dhi 2")
    assert weather.ghi[1] == 0
    assert weather.ghi[NOON] == pytest.approx(frame["ghi"].iloc[NOON], 0.3)
    assert weather.bridged_kwh_m2 == pytest.approx(weather.ghi[NOON] / 1000)


def test_99_is_sun_unless_it_is_far_too_common(tmp_path):
    assert read(tmp_path, logger(put(sky()[["ghi"]], [NOON], ghi=99))).ghi[NOON] == 99
    weather = read(tmp_path, logger(put(sky()[["ghi"]], slice(20, 40), ghi=99)))
    assert weather.repairs["missing_values"] == 20 and 99 not in weather.ghi


def test_negative_nights_and_impossible_values(tmp_path):
    frame = put(put(sky(), [0, 1], ghi=-3.5), [23], ghi=700, temp_air=85, wind_speed=-4)
    weather = read(tmp_path, logger(frame))
    assert weather.repairs == {"negative_values": 2, "impossible_values": 3}
    assert_is(weather, sky(), ["ghi"])
    assert weather.temp_air.max() <= 25 and weather.wind_speed.min() >= 0


def test_a_long_gap_is_dark_and_said_so(tmp_path):
    frame = sky()
    weather = read(tmp_path, logger(frame.drop(frame.index[24:48])))
    assert_is(weather, put(frame, slice(24, 48), ghi=0), ["ghi"])
    assert weather.repairs["missing_rows"] == 24 and says(weather, "33.3% of all")
    assert np.isfinite(weather.wind_speed).all()


def test_days_that_are_decades_apart_are_refused(tmp_path):
    text = logger(sky(days=2, step_s=60))
    with pytest.raises(InputError, match="nearly all gaps, the longest from 2000-06-14"):
        read(tmp_path, text.replace("2021", "2000") + text)


def test_duplicates_are_dropped_but_two_stations_are_refused(tmp_path):
    text = logger(sky())
    weather = read(tmp_path, text + "\n".join(text.splitlines()[-30:]))
    assert_is(weather, sky())
    assert weather.repairs["duplicate_rows"] == 30
    with pytest.raises(InputError, match="repeat a time with other values"):
        read(tmp_path, text + logger(sky() / 2, header=False))


def test_broken_rows_are_counted(tmp_path):
    lines = logger(sky()).splitlines()
    lines[24] = lines[24][:27] + lines[25]
    lines[48] = "2021-06-31T00:00Z,0,0,0,1,1"
    weather = read(tmp_path, "\n".join([*lines, "2021-06-1"]))
    assert weather.repairs["unreadable_rows"] >= 2
    assert_is(weather, sky(), ["ghi"])


@pytest.mark.parametrize("absent", ["ghi", "dni", "dhi"])
def test_any_two_irradiances_give_the_third(tmp_path, absent):
    frame = sky()
    weather = read(tmp_path, logger(frame.drop(columns=absent), "end"))
    assert weather.time_label == "end"
    assert getattr(weather, absent).sum() == pytest.approx(frame[absent].sum(), 0.01)


def test_ghi_alone_is_split_and_adds_up(tmp_path):
    rows = read(tmp_path, logger(sky()[["ghi"]])).rows()
    assert rows.dni.sum() > 0.5 * sky()["dni"].sum()
    np.testing.assert_allclose(rows.dni * rows.sun[:, 2] + rows.dhi, rows.ghi, atol=1e-6)


def test_a_dead_beam_sensor_is_not_an_overcast_sky(tmp_path):
    weather = read(tmp_path, logger(sky().assign(dni=0)))
    assert weather.dni.sum() == pytest.approx(sky()["dni"].sum(), 0.01)


def test_rain_as_amounts_as_a_rate_or_as_a_running_total(tmp_path):
    frame = sky(step_s=600)[["ghi"]]
    fallen = np.zeros(len(frame))
    fallen[[20, 21, 22, 60, 200, 201]] = 0.2, 1.0, 0.4, 0.2, 2.0, 0.6
    daily = fallen.reshape(3, -1).cumsum(axis=1).ravel()
    for column in (
        {"rain": fallen},
        {"Rain (mm/h)": fallen * 6},
        {"Daily rain (in)": daily / 25.4},
    ):
        weather = read(tmp_path, logger(frame.assign(**column)))
        np.testing.assert_allclose(weather.rain_mm_h, fallen * 6, atol=1e-9)


def test_rain_reported_for_six_hours_is_spread_over_them(tmp_path):
    frame = put(sky().assign(rain=0, rain_hours=1, temp_air=9), [11], rain=12, rain_hours=6)
    rain = read(tmp_path, made.epw(frame)).rain_mm_h
    assert rain.sum() == 12 and list(rain[6:12]) == [2] * 6


def test_only_rises_of_snow_depth_fall(tmp_path):
    depth = np.repeat([10, 15, 12], 24)
    depth[[8, 56]], depth[40] = 0, 37  # a station's dropouts, and a spike
    snow = read(tmp_path, made.epw(sky().assign(snow_depth=depth))).snow_mm_h
    assert snow.sum() == snow[24] == 5


def test_precipitation_in_frost_is_snow_where_no_depth_is_given(tmp_path):
    frame = put(put(sky().assign(rain=0), [5], rain=2, temp_air=-3), [9], rain=1, temp_air=4)
    weather = read(tmp_path, logger(frame))
    assert (weather.snow_mm_h.sum(), weather.rain_mm_h.sum()) == (2, 1)
