import dataclasses

import pytest

from sunward.settings import SettingError
from sunward_sim.boards.file import read_board
from sunward_sim.config.load import load
from sunward_sim.errors import InputError
from sunward_sim.resources import BOARDS

TEXT = """# Poznań, łąka
[site]
latitude = 52.4
longitude = -16.9  # west
[mount]
type = "az-el"
[clock]
gps = true
"""
GIVEN = {"site.latitude": 52.4, "site.longitude": -16.9, "mount.type": "az-el", "clock.gps": True}
SAVED = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "code page": lambda text: ("# łąka\n" + text).encode("cp1250"),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "upper case": lambda text: text.upper().encode(),
    "no-break spaces": lambda text: text.replace(" = ", "\xa0=\xa0").encode(),
    "curly quotes": lambda text: text.replace(' "', " “").replace('"', "”").encode(),
    "no quotes": lambda text: text.replace('"', "").encode(),
}
TYPED = SAVED | {
    "decimal commas": lambda text: text.replace(".", ",").encode(),
    "minus sign": lambda text: text.replace("-16", "−16").encode(),
    "bare degrees": lambda text: text.replace("52.4", "52°24'N").encode("cp1250"),
    "quoted degrees": lambda text: text.replace("-16.9", '"16° 54′ W"').encode(),
}


def loaded(folder, content, *sets):
    path = folder / "tracker.toml"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return load(path, sets)


@pytest.mark.parametrize("form", TYPED)
def test_resaved_settings(tmp_path, form):
    assert loaded(tmp_path, TYPED[form](TEXT)).given == pytest.approx(GIVEN)


@pytest.mark.parametrize("form", SAVED)
def test_resaved_board_files(tmp_path, form):
    path = tmp_path / "pico.toml"
    path.write_bytes(SAVED[form]((BOARDS / "pico.toml").read_text(encoding="utf-8")))
    assert dataclasses.replace(read_board(str(path)), label="pico") == read_board("pico")


@pytest.mark.parametrize(
    ("text", "degrees"),
    [
        *((text, 52.4) for text in ("52.4", "52,4", "52,400", "52.4N", "n 52.4", "52.4° north")),
        *((text, 52 + 25 / 60) for text in ("52°25'N", "52 25 N", "52º25’", "52:25", "N52°25,0'")),
        ("33°52'12\"S", -33.87),
        ("-0°30'", -0.5),
    ],
)
def test_latitudes_as_typed(text, degrees):
    given = load(None, [f"site.latitude={text}", "site.longitude=0"]).given
    assert given["site.latitude"] == pytest.approx(degrees)


@pytest.mark.parametrize(
    "text", ["52.4E", "-33S", "52°61'N", "52.4, 16.9", "91N", "nan", "", "5225N"]
)
def test_doubtful_latitudes_are_refused(text):
    with pytest.raises(SettingError, match="site.latitude must be a number from -90 to 90"):
        load(None, [f"site.latitude={text}", "site.longitude=0"])


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("52.4", "152.4", "tracker.toml, line 3: site.latitude must be a number from -90 to 90"),
        ("az-el", "azel", "tracker.toml, line 6: mount.type must be one of tip-tilt, az-el"),
        ("type", "tipe", "line 6: unknown setting mount.tipe; did you mean mount.type"),
        ('"az-el"', '"az-el', r"tracker.toml, line 6 \(type\)"),
        ("gps = true", "gps =", "tracker.toml, line 8"),
        ("gps = true", "gps = true\ngps = false", "line 9: clock.gps is set twice"),
        ("gps = true", "gps = true\nGPS = false", "set twice"),
        ("[clock]", "[site]", "line 8: unknown setting site.gps"),
        ("[clock]", "[site]\nlatitude = 1\n[clock]", "site.latitude is set twice"),
        ("gps = true", 'mount.type = "polar"', "lines 6 and 8: mount.type is set twice"),
        ("gps = true", "rain.censor = 1", "line 8: unknown setting rain.censor; did you mean"),
        ("gps = true", "gps = {}", "line 8: clock.gps must be true or false"),
        ("[mount]", "altitude_m = 1,250\n[mount]", "line 5: site.altitude_m must be .*'1,250'"),
        ("latitude = 52.4", "", "tracker.toml: site.latitude and site.longitude must be given"),
        ("[site]", "format = 2\n[site]", "needs a newer Sunward"),
        ("true", "[" * 2000, "tracker.toml"),
    ],
)
def test_a_fault_names_the_file_and_its_place(tmp_path, old, new, message):
    with pytest.raises((InputError, SettingError), match=message):
        loaded(tmp_path, TEXT.replace(old, new))


@pytest.mark.parametrize("line", range(TEXT.count("\n") + 1))
def test_a_full_name_may_be_pasted_anywhere(tmp_path, line):
    lines = TEXT.split("\n")
    lines[line:line] = ['rain.sensor = "none"', "mount.tilt_deg = 5"]
    pasted = {"rain.sensor": "none", "mount.tilt_deg": 5}
    assert loaded(tmp_path, "\n".join(lines)).given == GIVEN | pasted


def test_a_section_that_comes_again_adds_to_the_first(tmp_path):
    text = TEXT + "[site]  # pasted\nalbedo = 0.5\n[rain]\n[SITE]\naltitude_m = 9"
    assert loaded(tmp_path, text).given == GIVEN | {"site.albedo": 0.5, "site.altitude_m": 9}


@pytest.mark.parametrize(
    "again", ["rain.sensor = none", '[rain]\nsensor = "none"', '[wind]\nrain.sensor = "NONE"']
)
def test_a_setting_may_come_again_only_with_the_same_value(tmp_path, again):
    assert loaded(tmp_path, f'rain.sensor = "none"\n{again}').given == {"rain.sensor": "none"}
    with pytest.raises((InputError, SettingError), match="lines? .*: rain.sensor is set twice"):
        loaded(tmp_path, f'rain.sensor = "adc"\n{again}')


def test_text_in_an_unknown_code_page_is_not_guessed(tmp_path):
    with pytest.raises(InputError, match="name has letters in an unknown encoding; save as UTF-8"):
        loaded(tmp_path, '[module]\nname = "łąka"'.encode("cp1250"))


def test_set_beats_the_file(tmp_path):
    config = loaded(tmp_path, TEXT, "Site.Latitude = 10,5", 'mount.type="polar"')
    assert config.given == GIVEN | {"site.latitude": 10.5, "mount.type": "polar"}
    assert config.overridden == {"site.latitude", "mount.type"}


def test_a_file_that_cannot_be_read(tmp_path):
    with pytest.raises(InputError, match="cannot read .*none.toml"):
        load(tmp_path / "none.toml")
    with pytest.raises(InputError, match="over the limit of 1 MB"):
        loaded(tmp_path, "#" * 1_000_001)
