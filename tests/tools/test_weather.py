import io
import subprocess
import sys
from pathlib import Path

import pytest

from tests.sim.weather import made

SETS = [word for setting in made.SITE for word in ("--set", setting)]


def test_json_alone_on_standard_output_and_notes_on_standard_error(cli):
    frame = made.sky()
    Path("a.epw").write_text(made.epw(frame))
    outcome = cli("weather", "a.epw", "--json")
    facts = outcome.json
    assert (facts["latitude"], facts["longitude"], facts["rows"]) == (52.4, 16.9, 72)
    assert facts["ghi_kwh_m2"] == pytest.approx(frame["ghi"].sum() / 1000)
    assert facts["wind_max_m_s"] == frame["wind_speed"].max()
    assert outcome.err == "".join(f"note: {note}\n" for note in facts["notes"])


def test_every_option_reaches_the_reader(cli):
    frame = made.sky("2021-06-03")[["ghi"]].rename(columns={"ghi": "P1"}).assign(W="36,000")
    Path("a.csv").write_text(made.logger(frame, "end", "Etc/GMT+3", "%d/%m/%Y %H:%M", sep=";"))
    outcome = cli(
        *("weather", "a.csv", *SETS, "--timezone", "-03:00", "--date-order", "DMY"),
        *("--time-label", "end", "--column", "ghi=P1", "--column", "wind_speed=W"),
        *("--unit", "wind_speed=km/h", "--decimal", "comma"),
    )
    for words in ("52.4 N 16.9 E", "2021-06-03T00:00:00Z to", "10.0 m/s", "ghi = P1"):
        assert words in outcome.out


def test_a_terminal_that_has_only_ascii(cli, monkeypatch):
    terminal = io.TextIOWrapper(io.BytesIO(), "ascii")
    Path("a.epw").write_text(made.epw(made.sky()))
    with monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", terminal)
        assert cli("weather", "a.epw").status == 0
    assert b"52.4 N 16.9 E" in terminal.buffer.getvalue()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["none.csv"], "cannot read none.csv"),
        (["."], "cannot read ."),
        (["clear", "--time-label", "late"], "--time-label must be one of start, middle, end"),
    ],
)
def test_bad_input_is_one_message(cli, arguments, message):
    outcome = cli("weather", *arguments, "--json")
    assert (outcome.status, outcome.out, outcome.err.count("\n")) == (2, "", 1)
    assert message in outcome.err


def test_a_file_past_the_limit_is_refused_before_the_heavy_imports(tmp_path):
    with (tmp_path / "big").open("wb") as file:
        file.truncate(2_000_000_000)
    command = [sys.executable, "-X", "importtime", "-m", "sunward_tools", "weather", "big"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert "over the limit" in done.stderr
    assert "pandas" not in done.stderr and "numpy" not in done.stderr
