"""Small weather files, made from pvlib's sun and clear sky."""

import functools

import numpy as np
import pandas as pd
import pvlib

from sunward_sim.config.load import load
from sunward_sim.weather.options import ReadOptions
from sunward_sim.weather.source import load_weather

LATITUDE, LONGITUDE = 52.4, 16.9
SITE = (f"site.latitude={LATITUDE}", f"site.longitude={LONGITUDE}")
QUANTITIES = ("ghi", "dni", "dhi", "temp_air", "wind_speed")


@functools.cache
def _sky(start, days, step_s):
    middles = pd.date_range(start, periods=int(days * 86400 // step_s), freq=f"{step_s}s", tz="UTC")
    middles += pd.Timedelta(seconds=step_s / 2)
    zenith = pvlib.solarposition.get_solarposition(middles, LATITUDE, LONGITUDE)["apparent_zenith"]
    frame = pvlib.clearsky.simplified_solis(90 - zenith).fillna(0)
    frame.loc[zenith >= 90] = 0.0
    random = np.random.default_rng(1)
    frame["dni"] *= random.uniform(0.5, 1, len(frame))
    frame["ghi"] = frame["dni"] * np.cos(np.radians(zenith)) + frame["dhi"]
    frame["temp_air"] = random.uniform(-5, 25, len(frame))
    frame["wind_speed"] = random.uniform(0, 9, len(frame))
    return frame[list(QUANTITIES)].round(1) + 0.0


def sky(start="2021-06-13", days=3, step_s=3600):
    """True weather, indexed by the middle of each interval in UTC."""
    return _sky(start, days, step_s).copy()


def labelled(frame, label="middle", zone="UTC"):
    step = frame.index[1] - frame.index[0]
    return (frame.index + {"start": -0.5, "middle": 0, "end": 0.5}[label] * step).tz_convert(zone)


def logger(frame, label="middle", zone="UTC", stamp="%Y-%m-%dT%H:%M:%S%z", time="time", **to_csv):
    table = frame.set_axis(labelled(frame, label, zone).strftime(stamp))
    return table.to_csv(index_label=time, lineterminator="\n", **to_csv)


def _local_rows(frame):
    """Each row, and the start of its hour at UTC+1."""
    return zip(frame.itertuples(), labelled(frame, "start", "Etc/GMT-1"), strict=True)


def epw(frame, year=None, city="Poznan", comment="", zone=1):
    lines = [
        f"LOCATION,{city},-,POL,made,123300,{LATITUDE},{LONGITUDE},{zone:.1f},90.0",
        "DESIGN CONDITIONS,0",
        "TYPICAL/EXTREME PERIODS,0",
        "GROUND TEMPERATURES,0",
        "HOLIDAYS/DAYLIGHT SAVINGS,No,0,0,0",
        f"COMMENTS 1,{comment}",
        "COMMENTS 2,",
        "DATA PERIODS,1,1,Data,Sunday, 1/ 1,12/31",
    ]
    for row, t in _local_rows(frame):
        lines.append(
            f"{year(t) if year else t.year},{t.month},{t.day},{t.hour + 1},60,?9?9,{row.temp_air},"
            f"1.0,80,101325,9999,9999,300,{row.ghi},{row.dni},{row.dhi},999999,999999,999999,9999,"
            f"180,{row.wind_speed},5,5,9999,99999,9,999999999,999,0.999,"
            f"{getattr(row, 'snow_depth', 999)},99,999,{getattr(row, 'rain', 999)},"
            f"{getattr(row, 'rain_hours', 99)}"
        )
    return "\n".join(lines) + "\n"


def tmy3(frame, year=None, midnight="24:00"):
    lines = [
        f'123300,"POZNAN, LAWICA",PL,1.0,{LATITUDE},{LONGITUDE},90',
        "Date (MM/DD/YYYY),Time (HH:MM),ETR (W/m^2),GHI (W/m^2),GHI source,DNI (W/m^2),"
        "DHI (W/m^2),Dry-bulb (C),Dew-point (C),Wdir (degrees),Wspd (m/s)",
    ]
    for row, t in _local_rows(frame):
        clock = f"{t.hour + 1:02}:00" if t.hour < 23 else midnight
        day = t.replace(year=year(t)) if year else t
        day += pd.Timedelta(days=int(clock == "00:00"))
        lines.append(
            f"{day:%m/%d/%Y},{clock},0,{row.ghi},1,{row.dni},{row.dhi},{row.temp_air},-9900,"
            f"180,{row.wind_speed}"
        )
    return "\n".join(lines) + "\n"


def sam(frame, source="made", minute=False):
    lines = [
        "Source,Location ID,City,State,Country,Latitude,Longitude,Time Zone,Elevation",
        f"{source},1,Poznan,-,Poland,{LATITUDE},{LONGITUDE},1,90",
        f"Year,Month,Day,Hour,{'Minute,' * minute}GHI,DNI,DHI,Tdry,Tdew,Wspd,Wdir",
    ]
    for row, t in _local_rows(frame):
        lines.append(
            f"{t.year},{t.month},{t.day},{t.hour},{'30,' * minute}{row.ghi},{row.dni},{row.dhi},"
            f"{row.temp_air},1.0,{row.wind_speed},180"
        )
    return "\n".join(lines) + "\n"


def pvgis_rows(frame):
    names = {"temp_air": "T2m", "ghi": "G(h)", "dni": "Gb(n)", "dhi": "Gd(h)"}
    table = frame.rename(columns=names | {"wind_speed": "WS10m"})
    return table.set_axis(labelled(frame, "start").strftime("%Y%m%d:%H%M").rename("time(UTC)"))


def pvgis_csv(rows, extra="Irradiance Time Offset (h): 0.5\n"):
    return (
        f"Latitude (decimal degrees): {LATITUDE}\nLongitude (decimal degrees): {LONGITUDE}\n"
        f"Elevation (m): 90.0\n{extra}month,year\n6,2021\n"
        + rows.to_csv(lineterminator="\n")
        + "\nT2m: 2-m air temperature (degree Celsius)\n\nPVGIS (c) European Union, 2001-2025\n"
    )


def read(folder, content, sets=SITE, loader=load_weather, **options):
    """Under a name that says nothing of the format."""
    path = folder / "weather.dat"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return loader(str(path), load(None, sets), ReadOptions(**options))[0]


def assert_is(weather, frame, quantities=QUANTITIES, tolerance=1e-6):
    """The same values, with the sun at the same times."""
    seconds = (frame.index - pd.Timestamp(0, tz="UTC")).total_seconds()
    np.testing.assert_allclose(weather.rows().times, seconds, rtol=0, atol=0.5)
    for name in quantities:
        np.testing.assert_allclose(
            getattr(weather, name), frame[name], atol=tolerance, err_msg=name
        )


def says(weather, words):
    return any(words in note for note in weather.notes)
