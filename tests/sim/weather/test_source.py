import struct
import zipfile
from pathlib import Path

import pvlib
import pytest

from sunward_sim.config.load import load
from sunward_sim.errors import InputError
from sunward_sim.weather.source import load_weather
from sunward_sim.weather.summary import summary
from tests.sim.weather import made
from tests.sim.weather.made import assert_is, read, says, sky

DATA = Path(pvlib.__file__).parent / "data"
# Irradiation, top wind, latitude, longitude, and minutes from a row's time to its sun.
REAL = {
    "POL_Poznan.123300_IMGW.epw": (961.0, 14.0, 52.42, 16.97, 5),
    "PRT_Lisboa.085360_INETI.epw": (1648.3, 11.4, 38.73, -9.15, 5),
    "KOR_KJ_Gwangju.471560_TMYx.2011-2025.epw": (1567.9, 9.3, 35.17, 126.89, 0),
    "mannheim.epw": (1182.9, 12.0, 49.52, 8.55, -30),
    "tmy_45.000_8.000_2005_2023.csv": (1435.9, 7.5, 45, 8, 10.6),
    "tmy_45.000_8.000_2005_2023.json": (1435.9, 7.5, 45, 8, 10.6),
    "tmy_45.000_8.000_2005_2023.epw": (1435.9, 7.5, 45, 8, 10.6 - 60),
    "phoenix_az_33.450495_-111.983688_psmv3_60_tmy.csv": (2115.1, 8.3, 33.45, -111.98, 0),
    "fargo_nd_46.9_-96.8_mts1_60_tmy.csv": (1403.7, 25.7, 46.9, -96.8, 30),
    "dtu_2015_11.csv": (15.7, 26.7, 55.791, 12.525, 0),
    "surfrad-slv16001.dat": (3.4, 4.3, 37.7, -105.92, 0),
    "703165TY.csv": (829.2, 23.7, 55.317, -160.517, -30),
    "12839.tm2": (1792.6, 13.9, 25.8, -80.27, -30),
}


@pytest.mark.parametrize("name", REAL)
def test_real_files(request, name):
    folder = DATA if (DATA / name).exists() else request.getfixturevalue("weather_dir")
    ghi, wind, latitude, longitude, shift = REAL[name]
    sets = [f"site.latitude={latitude}", f"site.longitude={longitude}"] if "dtu" in name else []
    facts = summary(load_weather(str(folder / name), load(None, sets))[0])
    assert facts["ghi_kwh_m2"] == pytest.approx(ghi, 0.002)
    assert facts["wind_max_m_s"] == pytest.approx(wind, abs=0.05)
    assert (facts["latitude"], facts["longitude"]) == pytest.approx((latitude, longitude), abs=0.01)
    assert facts["sun_shift_min"] == pytest.approx(shift, abs=5)
    if "Gwangju" in name:
        assert facts["rain_mm"] == pytest.approx(1162, abs=0.5) and facts["snow_mm"] > 0


def test_the_three_pvgis_forms_give_one_comparison(cli, weather_dir):
    first, *others = (
        cli("compare", weather_dir / f"tmy_45.000_8.000_2005_2023.{form}", "--json").json["mounts"]
        for form in ("csv", "json", "epw")
    )
    for other in others:
        for mount, result in first.items():
            assert other[mount]["poa_kwh_m2"] == pytest.approx(result["poa_kwh_m2"], 0.001)


def test_a_files_place_beats_the_settings_file_and_a_distant_one_is_told(tmp_path):
    (tmp_path / "a.epw").write_text(made.epw(sky()))
    (tmp_path / "a.toml").write_text("[site]\nlatitude = 38.7\nlongitude = -9.1\naltitude_m = 900")
    weather, config = load_weather(str(tmp_path / "a.epw"), load(tmp_path / "a.toml"))
    assert (config.values["site.latitude"], weather.altitude_m) == (52.4, 90)
    assert says(weather, "km from the site in the settings (38.7 N 9.1 W)")


def test_set_beats_a_files_place_while_the_sun_allows(tmp_path):
    weather = read(tmp_path, made.epw(sky()), ["site.latitude=52", "site.longitude=17"])
    assert (weather.latitude, weather.longitude) == (52, 17)
    with pytest.raises(InputError, match="sunshine at night.* from 52.4 N 16.9 E"):
        read(tmp_path, made.epw(sky()), ["site.latitude=-41", "site.longitude=175"])


def test_a_log_has_its_place_from_its_title_or_is_asked_for_one(tmp_path):
    with pytest.raises(InputError, match="names no place; give --set site.latitude"):
        read(tmp_path, made.logger(sky()), sets=())
    for title in ("Latitude: 52°24'N\nLongitude: 16,9 E\n", "# lat=52.4, lon=16.9\n"):
        weather = read(tmp_path, title + made.logger(sky()), sets=())
        assert (weather.latitude, weather.longitude) == pytest.approx((52.4, 16.9))


def test_a_file_of_many_blocks(tmp_path, monkeypatch):
    for name in ("_HEAD", "_BLOCK"):
        monkeypatch.setattr(f"sunward_sim.weather.reading.files.{name}", 700)
    text = made.logger(sky().assign(remark="two\nlines"))
    assert_is(read(tmp_path, text), sky())


def test_input_past_the_limits_is_refused_unread(tmp_path):
    path = tmp_path / "big"

    def refused(message):
        with pytest.raises(InputError, match=message):
            load_weather(str(path), load(None, made.SITE))

    with path.open("wb") as file:
        file.truncate(1_100_000_000)
    refused("1,100 MB are over the limit of 1 GB")
    with path.open("wb") as file:
        file.write(b"time,ghi\n" + b"1,1\n" * 200_000)
        file.truncate(100_000_000)
    refused("over the limit of 20,000,000 rows")
    path.write_text("1," * 400_000)
    refused("a line is over the limit")
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("a.epw", "x")
    data = bytearray(path.read_bytes())
    struct.pack_into("<I", data, data.index(b"PK\x01\x02") + 24, 3_000_000_000)
    path.write_bytes(data)
    refused("3,000 MB are over the limit")
