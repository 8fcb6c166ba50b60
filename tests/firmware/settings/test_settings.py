import re
import tomllib
from pathlib import Path

import pytest

from sunward.settings import SettingError, schema
from sunward.settings.resolve import resolve
from sunward_sim.config.table import ROWS
from sunward_tools import reference

DOCS = Path(__file__).parents[3] / "docs"
UNITS = {"deg": "_deg", "s": "_s", "mm": "_mm", "V": "_v", "m/s": "_m_s", "W": "_w", "A": "_a"}


def test_every_row_has_a_valid_default_a_help_text_and_its_unit_in_its_name():
    texts = reference.help_texts()
    assert len({row[0] for row in ROWS}) == len(ROWS)
    for row in ROWS:
        name, _, unit, default, _ = row
        if default is not None:
            assert schema.check(row, default) == (list(default) if row[1] == "list" else default)
        assert len(texts[re.sub(r"^axis\d", "axis", name)]) > 8
        assert name.endswith(UNITS.get(unit, "")) or name in ("site.latitude", "site.longitude")


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"wind.gust_ms": 5}, "unknown setting wind.gust_ms; did you mean wind.gust_m_s?"),
        ({"mount.type": "dual"}, "mount.type must be one of tip-tilt, az-el,"),
        ({"wind.hold_s": 90.5}, "wind.hold_s must be a whole number from 60 to 86400 s"),
        ({"wind.gust_m_s": float("nan")}, "wind.gust_m_s must be a number from 3 to 50 m/s"),
        ({"wind.gust_m_s": True}, "wind.gust_m_s must be a number"),
        ({"estop.fitted": "maybe"}, "estop.fitted must be true or false"),
        ({"site.latitude": 5}, "must be given together"),
        ({"supply.low_v": 30}, "supply.low_v (30) must be at most supply.resume_v (24.5)"),
    ],
)
def test_a_wrong_setting_names_its_key_and_what_is_allowed(given, message):
    with pytest.raises(SettingError, match=re.escape(message)):
        resolve(given)


def test_every_line_of_the_commented_file_can_be_uncommented():
    text = re.sub(r"(?m)^# (\w+ = )", r"\1", reference.commented_file({}))
    sections = {k: v for k, v in tomllib.loads(text).items() if k != "format"}
    given = {f"{name}.{key}": v for name, keys in sections.items() for key, v in keys.items()}
    assert given.keys() == {row[0] for row in ROWS}
    assert resolve(given, ROWS)["axis2.max_deg"] == 80


def test_the_settings_page_is_current():
    assert (DOCS / "settings.md").read_text() == reference.page() + "\n", "run `make docs`"
