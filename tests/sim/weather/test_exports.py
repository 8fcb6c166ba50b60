"""Files in the layouts of real exports, each made here from a known sky."""

import io
import json
from datetime import time

import numpy as np
import openpyxl
import pandas as pd
import pvlib
import pytest

from sunward_sim.errors import InputError
from sunward_sim.weather.source import load_plane_log
from sunward_sim.weather.summary import summary
from tests.sim.weather.made import LATITUDE, LONGITUDE, assert_is, labelled, logger, read, says, sky
from tests.sim.weather.test_formats import zipped

SHOWER_MM = np.array([0.2, 1.4, 0.6, 2.0])


def wet(step_s=3600, days=2):
    """With a shower on each day, as the mm of each row."""
    frame = sky(days=days, step_s=step_s).assign(rain=0.0)
    for start in range(len(frame) // 8, len(frame), len(frame) // days):
        frame.iloc[start : start + len(SHOWER_MM), -1] = SHOWER_MM
    return frame


def table(columns, **to_csv):
    plain = {name: np.asarray(values) for name, values in columns.items()}
    return pd.DataFrame(plain).to_csv(index=False, lineterminator="\n", **to_csv)


def assert_rain(weather, frame):
    facts = summary(weather)
    assert facts["rain_mm"] + facts["snow_mm"] == pytest.approx(frame["rain"].sum(), abs=0.02)


def assert_place(weather):
    assert (weather.latitude, weather.longitude) == pytest.approx((LATITUDE, LONGITUDE))


@pytest.mark.parametrize(
    ("unit", "factor", "clock", "zone"),
    [("MJ/hr", 0.0036, "UTC", "UTC"), ("Wh/m^2", 1, "LST", "Etc/GMT-1")],
)
def test_units_and_place_in_running_text(tmp_path, unit, factor, clock, zone):
    frame = wet()
    t = labelled(frame, "start", zone)
    text = (
        "-BEGIN HEADER-\nNASA/POWER Source Native Resolution Hourly Data\n"
        f"Dates (month/day/year): 06/13/2021 through 06/14/2021 in {clock}\n"
        f"Location: Latitude  {LATITUDE}   Longitude {LONGITUDE} \nParameter(s): \n"
        f"ALLSKY_SFC_SW_DWN     All Sky Surface Shortwave Downward Irradiance ({unit}) \n"
        f"CLRSKY_SFC_SW_DWN     Clear Sky Surface Shortwave Downward Irradiance ({unit}) \n"
        "WS50M                 Wind Speed at 50 Meters (m/s) \n"
        "WS10M                 Wind Speed at 10 Meters (m/s) \n"
        "PRECTOTCORR           Precipitation Corrected (mm/day) \n-END HEADER-\n"
    ) + table(
        {"YEAR": t.year, "MO": t.month, "DY": t.day, "HR": t.hour}
        | {"CLRSKY_SFC_SW_DWN": frame.ghi * 2 * factor, "ALLSKY_SFC_SW_DWN": frame.ghi * factor}
        | {"WS50M": frame.wind_speed * 2, "WS10M": frame.wind_speed, "PRECTOTCORR": frame.rain * 24}
    )
    weather = read(tmp_path, text, sets=())
    assert_is(weather, frame, ["ghi", "wind_speed"])
    assert_rain(weather, frame)
    assert_place(weather)


def test_code_names_with_units_in_a_legend_and_in_tenths(tmp_path):
    frame = wet()
    t = labelled(frame, "start")
    text = (
        "# HH        : Time (hour, UT; 5 runs from 04.00 to 5.00)\n"
        "# FH        : Uurgemiddelde windsnelheid (in 0.1 m/s)\n"
        "# T         : Temperatuur (in 0.1 graden Celsius) op 1.50 m hoogte\n"
        "# Q         : Globale straling (in J/cm2) per uurvak\n"
        "# DR        : Duur van de neerslag (in 0.1 uur)\n"
        "# RH        : Neerslag (in 0.1 mm) (-1 voor <0.05 mm)\n# "
    ) + table(
        {"STN": [260] * len(t), "YYYYMMDD": t.strftime("%Y%m%d"), "HH": t.hour + 1}
        | {"FH": frame.wind_speed * 10, "T": frame.temp_air * 10, "Q": frame.ghi * 0.36}
        | {"DR": frame.rain * 0 + 3, "RH": (frame.rain * 10).where(frame.rain > 0, -1)}
    )
    weather = read(tmp_path, text)
    assert_is(weather, frame, ["ghi", "wind_speed", "temp_air"])
    assert_rain(weather, frame)


@pytest.mark.parametrize(
    ("step_s", "name", "stamp"), [(600, "GS_10", "%Y%m%d%H%M"), (3600, "FG_LBERG", "%Y%m%d%H:%M")]
)
@pytest.mark.parametrize("named", [False, True])
def test_a_unit_implied_by_a_code_name_and_the_step(tmp_path, step_s, name, stamp, named):
    frame = sky(days=2, step_s=step_s)
    times = labelled(frame, "end").strftime(stamp)
    text = table({"MESS_DATUM": times, name: frame.ghi * step_s / 1e4}, sep=";")
    assert_is(read(tmp_path, text, columns=(f"ghi={name}",) * named), frame, ["ghi"])


def test_intervals_as_times_read_as_pvlib_reads_cams(tmp_path):
    frame = sky(days=2, step_s=900)
    start, end = (
        labelled(frame, side).strftime("%Y-%m-%dT%H:%M:%S.0") for side in ("start", "end")
    )
    text = (
        "# Title: Radiation Service\n# Content: Returns the global, beam and diffuse irradiations\n"
        f"# Latitude (positive North, ISO 19115): {LATITUDE}\n"
        f"# Longitude (positive East, ISO 19115): {LONGITUDE}\n# Altitude (m): 90.00\n"
        "# Time reference: Universal time (UT)\n"
        "# Summarization (integration) period: 0 year 0 month 0 day 0 h 15 min 0 s\n"
        "# 2. Clear sky GHI. Clear sky global irradiation on horizontal plane (Wh/m2)\n"
        "# 3. GHI. Global irradiation on horizontal plane at ground level (Wh/m2)\n# "
    ) + table(
        {"Observation period": start + "/" + end, "Clear sky GHI": frame.ghi, "GHI": frame.ghi / 4},
        sep=";",
    )
    weather = read(tmp_path, text, sets=())
    assert_is(weather, frame, ["ghi"])
    np.testing.assert_allclose(weather.ghi, pvlib.iotools.read_cams(io.StringIO(text))[0]["ghi"])


@pytest.mark.parametrize("between", [" - ", "-", " to "])
@pytest.mark.parametrize("split", [False, True])
def test_an_interval_of_the_clock_is_no_zone(tmp_path, between, split):
    frame = sky(days=2)
    start, end = labelled(frame, "start"), labelled(frame, "end")
    date, span = (
        start.strftime("%d.%m.%Y"),
        start.strftime("%H:%M") + between + end.strftime("%H:%M"),
    )
    times = {"Date": date, "Time": span} if split else {"Time": date + " " + span}
    weather = read(tmp_path, table(times | {"GHI": frame.ghi}), timezone="UTC")
    assert_is(weather, frame, ["ghi"])
    assert not says(weather, "by the sun")


@pytest.mark.parametrize(
    "title",
    [
        "Lat (deg N):,52.4\nLong (deg W):,-16.9\n",
        '"Latitude (degrees, positive south): -52.4"\nLongitude (west negative): 16.9\n',
        'Location:,"Lat, Lon: 52.4, 16.9"\n',
        "Coordinates: 52.4N 16.9E\n",
        "Latitude: 52.4 Longitude: 16.9 Elevation: 90 m\n",
        "Breite;52,4\nLänge;16,9\n",
        "999999, NOWHERE, PL, 0, 52.4, 16.9, 90\n",
    ],
)
def test_a_place_stated_in_its_own_way(tmp_path, title):
    assert_place(read(tmp_path, title + logger(sky(days=1), "end"), sets=()))


def test_a_place_in_every_row(tmp_path):
    assert_place(read(tmp_path, logger(sky(days=1).assign(LAT=LATITUDE, LON=LONGITUDE)), sets=()))


def test_a_longitude_that_only_its_zone_shows_to_be_west(tmp_path):
    shifted = sky(days=2).shift(8, "h")  # the same sky 120 degrees further west
    rows = logger(shifted[["ghi"]], zone="Etc/GMT+7", stamp="%Y-%m-%d %H:%M")
    weather = read(tmp_path, "Latitude: 52.4\nLongitude: 103.1\nTime zone: -7\n" + rows, sets=())
    assert weather.longitude == -103.1 and says(weather, "west as positive")


def test_a_zone_a_label_and_a_missing_code_in_a_legend(tmp_path):
    frame = sky()
    t = labelled(frame, zone="Etc/GMT-3")
    text = (
        "#Issued: 2024-01-05 10:00, time zone UTC\n#Date - format DD.MM.YYYY\n"
        "#Time - time reference UTC+3, time step 60 min, center of the averaging interval\n"
        "#TEMP - Air temperature at 2 m [deg. C], no data value -9\n"
    ) + table(
        {"Date": t.strftime("%d.%m.%Y"), "Time": t.strftime("%H:%M"), "GHI": frame.ghi}
        | {"TEMP": np.where(t.hour == 5, -9, 15)},
        sep=";",
    )
    weather = read(tmp_path, text)
    assert_is(weather, frame, ["ghi"])
    assert set(weather.temp_air) == {15} and not says(weather, "by the sun")


def test_a_station_line_over_two_time_columns(tmp_path):
    frame = wet(300, days=1)
    local, gmt = (
        labelled(frame, "end", z).strftime("%m/%d/%Y %H:%M") for z in ("Etc/GMT-1", "UTC")
    )
    text = f'0,Nowhere,NA,1,{LATITUDE},{LONGITUDE},90,"Averaging Method: End of Period"\n' + table(
        {"ObservationTime(LST)": local, "Global Horizontal Irradiance (GHI) W/m2": frame.ghi}
        | {"Liquid Precipitation (kg/m2)": frame.rain, "ObservationTime(GMT)": gmt}
    )
    weather = read(tmp_path, text, sets=())
    assert_is(weather, frame, ["ghi"])
    assert_rain(weather, frame)


@pytest.mark.parametrize("as_json", [False, True])
def test_beam_on_the_level_and_an_offset_in_seconds(tmp_path, as_json):
    frame = sky()
    about = {"latitude": LATITUDE, "longitude": LONGITUDE, "utc_offset_seconds": 7200}
    about["timezone"] = "Europe/Warsaw"
    times = list(labelled(frame, "end", "Etc/GMT-2").strftime("%Y-%m-%dT%H:%M"))
    rows = {"direct_radiation": frame.ghi - frame.dhi, "diffuse_radiation": frame.dhi}
    rows["wind_speed_10m"] = frame.wind_speed * 3.6
    units = dict(zip(rows, ("W/m²", "W/m²", "km/h"), strict=True))
    if as_json:
        hourly = {"time": times} | {name: list(values) for name, values in rows.items()}
        text = json.dumps(about | {"hourly_units": units, "hourly": hourly})
    else:
        text = table({key: [value] for key, value in about.items()}) + "\n"
        text += table({"time": times} | {f"{name} ({units[name]})": rows[name] for name in rows})
    assert_is(read(tmp_path, text, sets=()), frame, ["ghi", "dhi", "wind_speed"])


def test_json_keyed_by_time_and_json_lines(tmp_path):
    frame = sky()
    keyed = dict(
        zip(labelled(frame, "start").strftime("%Y%m%d%H"), frame.ghi * 0.0036, strict=True)
    )
    document = {
        "geometry": {"coordinates": [LONGITUDE, LATITUDE, 90]},
        "properties": {"parameter": {"ALLSKY_SFC_SW_DWN": keyed}},
        "header": {"time_standard": "UTC"},
        "parameters": {"ALLSKY_SFC_SW_DWN": {"units": "MJ/hr"}},
    }
    assert_is(read(tmp_path, json.dumps(document), sets=()), frame, ["ghi"])
    lines = frame.reset_index(names="time").to_json(orient="records", lines=True, date_format="iso")
    assert_is(read(tmp_path, lines), frame)


def test_two_header_rows(tmp_path):
    frame = wet(1800)
    t = labelled(frame, "end")
    columns = {
        ("", "Date"): t.strftime("%d/%m/%y"),
        ("", "Time"): t.strftime("%H:%M"),
        ("Hi", "Temp"): frame.temp_air + 1,
        ("In", "Temp"): frame.temp_air * 0 + 22,
        ("Temp", "Out"): frame.temp_air,
        ("Hi", "Speed"): frame.wind_speed + 3,
        ("Wind", "Speed"): frame.wind_speed,
        ("Rain", "Rate"): frame.rain * 9,
        ("THSW", "Index"): frame.temp_air + 2,
        ("", "Rain"): frame.rain,
        ("Hi Solar", "Rad."): frame.ghi * 1.1,
        ("Solar", "Rad."): frame.ghi,
    }
    weather = read(tmp_path, table(columns, sep="\t"), timezone="UTC")
    assert_is(weather, frame, ["ghi", "temp_air", "wind_speed"])
    np.testing.assert_allclose(weather.gust, frame.wind_speed + 3)
    assert_rain(weather, frame)
    assert all(says(weather, f"taken as {unit};") for unit in ("m/s", "C", "mm"))


@pytest.mark.parametrize(
    "headers",
    [
        "Zeit,Temperatur Innen,Außentemperatur,Windgeschwindigkeit,Böe,Sonneneinstrahlung,Regen",
        "Heure,Température intérieure,Température extérieure,Vitesse du vent,Rafale,"
        "Rayonnement solaire,Pluie",
        "Fecha,Temperatura interior,Temperatura exterior,Velocidad del viento,Racha de viento,"
        "Radiación solar,Precipitación",
        "Ora,Temperatura interna,Temperatura esterna,Velocità del vento,Raffica,"
        "Radiazione globale,Pioggia",
        "Tijd,Binnentemperatuur,Buitentemperatuur,Windsnelheid,Windstoot,Zonnestraling,Neerslag",
        "Czas,Temperatura wewnętrzna,Temperatura powietrza,Prędkość wiatru,Poryw wiatru,"
        "Promieniowanie słoneczne,Opad",
    ],
)
def test_other_languages(tmp_path, headers):
    frame = wet()
    values = [labelled(frame), frame.rain + 22, frame.temp_air, frame.wind_speed]
    values += [frame.wind_speed + 3, frame.ghi, frame.rain]
    weather = read(tmp_path, table(dict(zip(headers.split(","), values, strict=True))))
    assert_is(weather, frame, ["ghi", "temp_air", "wind_speed"])
    np.testing.assert_allclose(weather.gust, frame.wind_speed + 3)
    assert_rain(weather, frame)


@pytest.mark.parametrize(
    "header", ["dailyrainin", "Regen/Tag(mm)", "Yearly Rain (mm)", "HourlyPrecipIn", "rain_1h"]
)
def test_rain_as_a_total_or_as_the_last_hours(tmp_path, header):
    frame = wet(900)
    rain = frame.rain / (25.4 if header.lower().endswith("in") else 1)
    column = rain.rolling(4, min_periods=1).sum()
    if "Yearly" in header:
        column = 250 + rain.cumsum()
    elif header.startswith(("daily", "Regen")):
        column = rain.groupby(rain.index.date).cumsum()
    others = {"Rain 24h (mm)": rain.rolling(96, min_periods=1).sum(), header: column}
    assert_rain(read(tmp_path, logger(frame[["ghi"]].assign(**others))), frame)


def changes(frame, names):
    """A row each time a sensor's value changes, sensor by sensor."""
    parts = []
    for quantity, name in names.items():
        values = frame[quantity].set_axis(labelled(frame, "start"))
        values = values[values.diff() != 0]
        parts.append(
            pd.DataFrame({"entity_id": name, "state": values, "last_changed": values.index})
        )
    return pd.concat(parts).to_csv(index=False)


def test_a_row_for_each_sensor_change(tmp_path):
    frame = sky(days=2, step_s=600)
    frame["temp_air"] = np.repeat(frame.temp_air.to_numpy()[::6], 6)
    names = {
        "temp_air": "sensor.gw2000_outdoor_temperature",
        "ghi": "sensor.gw2000_solar_radiation",
    }
    text = changes(frame, names | {"wind_speed": "sensor.roof_mast"})
    text += "sensor.door,open,2021-06-13 05:00:00+00:00\n"
    weather = read(tmp_path, text)
    assert_is(weather, frame.iloc[: len(weather.ghi)], ["ghi", "temp_air"])
    assert weather.ghi.sum() == pytest.approx(frame.ghi.sum())
    assert says(weather, "not used: sensor.roof_mast")
    told = read(tmp_path, text, columns=("wind=sensor.roof_mast",))
    assert_is(told, frame.iloc[: len(told.ghi)], ["wind_speed"])
    with pytest.raises(InputError, match="each row holds one sensor's value.* sensor.a"):
        read(tmp_path, changes(frame, {"ghi": "sensor.a"}))


def test_a_row_for_each_sensor_with_its_unit(tmp_path):
    frame = sky()
    wide = pd.DataFrame({"Global radiation": frame.ghi, "Wind speed": frame.wind_speed * 3.6})
    rows = wide.stack().rename("value").rename_axis(["time", "parameter"]).reset_index()
    rows["unit"] = np.where(rows.parameter == "Wind speed", "km/h", "W/m2")
    assert_is(read(tmp_path, rows.to_csv(index=False)), frame, ["ghi", "wind_speed"])


@pytest.mark.parametrize(
    ("title", "header"),
    [
        ("", "Plane of Array Irradiance (W/m^2)"),
        ("", "global_tilted_irradiance (W/m²)"),
        ("", "Solar radiation (30° tilt)"),
        ("", "Globalstrahlung Modulebene"),
        ("", "Tracker irradiance"),
        ("Panel tilt: 35\n", "Irradiance"),
        ("# G - Global irradiance on the inclined plane (W/m2)\n", "G"),
    ],
)
def test_light_off_the_level_is_not_ghi(tmp_path, title, header):
    with pytest.raises(InputError, match="tilted plane only"):
        read(tmp_path, title + logger(sky(days=1)[["ghi"]].set_axis([header], axis=1)))


PVGIS = f"Latitude (decimal degrees):\t{LATITUDE}\nLongitude (decimal degrees):\t{LONGITUDE}\n"


@pytest.mark.parametrize(
    ("title", "header", "plane"),
    [
        (PVGIS + "Slope: 40 deg. (optimum)\nAzimuth: 45 deg. \n", "G(i)", (40, 225)),
        (PVGIS + "Slope: 40 deg. \nAzimuth: -90 deg. \n", "G(i)", (40, 90)),
        ("Array Tilt (deg):,20\nArray Azimuth (deg):,135\nArray Type:,Fixed\n", "POA", (20, 135)),
        ("Tilt: 20\nAzimuth (0 = south): 30\n", "POA", (20, 210)),
        ("Neigung: 20\nOrientation: SW\n", "POA", (20, 225)),
        ("#GTI - [Wh/m2] (fixed inclination: 30 deg. azimuth: 170 deg.)\n", "GTI", (30, 170)),
        (PVGIS + "Slope: - deg. \nAzimuth: - deg. \n", "G(i)", None),
        (PVGIS + "Slope: 0 deg. \nAzimuth: - deg. \n", "G(i)", None),
        ("Array Tilt (deg):,0\nArray Type:,1-Axis Backtracking\n", "POA", None),
        ("#GTI - [Wh/m2] (2-axis tracker)\n", "GTI", None),
    ],
)
def test_a_stated_plane_and_a_trackers(tmp_path, title, header, plane):
    text = title + logger(sky(days=1)[["ghi"]].set_axis([header], axis=1))
    if plane:
        assert read(tmp_path, text, loader=load_plane_log).plane[:2] == plane
    else:
        with pytest.raises(InputError, match="already a tracker's"):
            read(tmp_path, text, loader=load_plane_log)


def workbook(sheets):
    book = openpyxl.Workbook()
    book.active.append(["Report of", "Roof", 2021])
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def test_a_workbook_with_a_cover_merged_headers_and_a_sheet_for_each_day(tmp_path):
    frame = sky(days=2)
    top = [
        ["Date", "Time", "Indoor", None, "Outdoor", "Solar and UVI"],
        [None, None, "Humidity(%)", "Temperature(℃)", "Temperature(℃)", "Solar(W/m²)"],
    ]
    rows = [
        [t.date(), time(t.hour, t.minute), 40, 22, row.temp_air, row.ghi]
        for t, row in zip(frame.index, frame.itertuples(), strict=True)
    ]
    data = workbook([top + rows[:24], top + rows[24:]])
    for content in (data, zipped({"export.xlsx": data})):
        weather = read(tmp_path, content, timezone="UTC")
        assert_is(weather, frame, ["ghi", "temp_air"])
        assert weather.format == "XLSX"
    with pytest.raises(InputError, match="workbook is damaged"):
        read(tmp_path, zipped({"xl/workbook.xml": "<"}))


def test_a_networks_file_is_read_by_pvlib(tmp_path):
    frame = sky(days=1, step_s=300).round()
    lines = [
        f"53131 {t:%Y%m%d %H%M} {t:%Y%m%d %H%M}      3 {LONGITUDE:7.2f} {LATITUDE:7.2f} "
        f"{row.temp_air:7.1f}     0.0 {row.ghi:6.0f} 0     4.4 C 0    90 0 -99.000 -9999.0    24 0 "
        f"{row.wind_speed:6.2f} 0"
        for t, row in zip(labelled(frame, "end"), frame.itertuples(), strict=True)
    ]
    weather = read(tmp_path, "\n".join(lines), sets=())
    assert_is(weather, frame, ["ghi", "temp_air", "wind_speed"])
    assert_place(weather)


def test_a_row_of_units_is_surer_than_the_end_of_a_name(tmp_path):
    frame = sky(days=2, step_s=900)
    times = labelled(frame, "end").strftime("%Y-%m-%d %H:%M:%S%z")
    rows = table({"time": times, "light": frame.ghi / 1000}, header=False)
    assert_is(read(tmp_path, f"TIMESTAMP,SlrkW_Avg\nTS,kW/m^2\n,Avg\n{rows}"), frame, ["ghi"])
