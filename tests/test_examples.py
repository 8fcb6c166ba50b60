"""Every example in the manual works when it is pasted."""

import re
import socket
from pathlib import Path

import pandas as pd
import pytest
import typer

from sunward.console.commands import COMMANDS
from sunward_sim.config.load import from_options, load
from sunward_sim.run.virtual import Virtual
from sunward_sim.weather.source import load_weather
from sunward_tools.cli import make_app
from sunward_tools.reference import commented_file
from tests.sim.weather import made
from tests.support import inverter_logs, manual, pvgis

SITE = {"site.latitude": made.LATITUDE, "site.longitude": made.LONGITUDE}
# These need a board, a person or a cluster, and have tests of their own. Here they are only parsed.
NOT_RUN = {"flash", "console", "log", "commission", "update", "--scheduler"}
TAKE_DAYS = ("sim", "sweep", "compare")


def each(examples):
    cases = [
        pytest.param(example, id=f"{page.stem}-{number}")
        for page in manual.PAGES
        for number, example in enumerate(examples(page), 1)
    ]
    assert cases
    return pytest.mark.parametrize("example", cases)


def write_own_strategies():
    (source,) = manual.blocks(manual.ROOT / "docs/strategies.md", "python")
    for name in ("mine.py", "other.py"):
        Path(name).write_text(source)


@pytest.fixture(scope="module")
def full_file():
    return commented_file(SITE)


@each(lambda page: manual.blocks(page, "toml"))
def test_a_block_of_settings_pasted_at_the_end_of_a_file(cli, full_file, example):
    write_own_strategies()

    def check(pasted):
        with_a_radio = "" if "board" in pasted else 'board.name = "pico-2-w"'
        Path("tracker.toml").write_text(f"{full_file}{with_a_radio}\n{pasted}", encoding="utf-8")
        return cli("check")

    outcome = check(example)
    if "needs wifi.enabled" in outcome.err:  # the page says to set up the network first
        outcome = check(manual.blocks(manual.ROOT / "docs/mqtt.md", "toml")[0] + example)
    assert outcome.status == 0, outcome.err


@each(lambda page: [s for s in manual.spans(page) if re.match(r"\w+\.\w+ = \S", s)])
def test_a_setting_in_the_running_text(example):
    assert from_options([example.replace("axisN", "axis1")]).given


@pytest.fixture(scope="module")
def program():
    return typer.main.get_command(make_app())


@each(manual.commands)
def test_a_command_has_its_options_and_settings(program, example):
    parsed = program.commands[example[0]].make_context(example[0], example[1:])
    sets = parsed.params.get("sets") or ()
    assert len(from_options(sets).given) == len(sets)


def test_transcripts_type_commands_that_the_console_has():
    typed = {line.split()[0] for page in manual.PAGES for line in manual.console_lines(page)}
    assert typed and typed <= set(COMMANDS)


@pytest.fixture
def only_loopback(monkeypatch):
    """An example may name a real host, which no test may reach."""
    resolve, connect = socket.getaddrinfo, socket.socket.connect

    def local(host):
        assert host in ("127.0.0.1", "localhost"), f"an example tried to reach {host}"

    monkeypatch.setattr(socket, "getaddrinfo", lambda *a, **k: local(a[0]) or resolve(*a, **k))
    monkeypatch.setattr(
        socket.socket,
        "connect",
        lambda self, to: (isinstance(to, tuple) and local(to[0])) or connect(self, to),
    )


def supply_files(arguments):
    """Make the weather files and inverter logs that an example takes its reader to have."""
    for before, name in zip(arguments, arguments[1:], strict=False):
        if before in ("--csv", "--config") or Path(name).exists():
            continue
        if arguments[0] == "predict" and name.endswith((".xlsx", ".csv")):
            write_inverter_log(name, arguments)
        elif name.endswith(".epw"):
            Path(name).write_text(made.epw(made.sky(days=10)))
        elif name.endswith(".csv"):
            Path(name).write_text(made.logger(made.sky(days=10)))


def write_inverter_log(name, arguments):
    sets = [word for word in arguments if word.startswith("site.")]
    weather, _ = load_weather("clear", load(None, sets))
    watts = inverter_logs.simulate(weather, inverter_logs.Case()).log_w["2027-06":"2027-06"]
    watts = watts.resample("15min", offset="0min").mean()
    table = pd.DataFrame({"Time": watts.index.strftime("%Y-%m-%dT%H:%MZ"), "AC power (W)": watts})
    (table.to_excel if name.endswith(".xlsx") else table.to_csv)(name, index=False)


@pytest.mark.long
@pytest.mark.parametrize(
    "page", [page for page in manual.PAGES if manual.commands(page)], ids=lambda page: page.stem
)
def test_the_commands_of_a_page_in_order(cli, monkeypatch, only_loopback, full_file, page):
    """A simulation is cut to a day, and a virtual tracker ends once it has opened its ports."""
    monkeypatch.setattr(Virtual, "serve", lambda *given: None)
    write_own_strategies()
    Path("tracker.toml").write_text(full_file)
    for example in manual.commands(page):
        if NOT_RUN & set(example):
            continue
        if example[0] == "init" and "--list-presets" not in example:
            Path("tracker.toml").unlink()
        supply_files(example)
        one_day = example[0] in TAKE_DAYS and not {"--days", "--price"} & set(example)
        with pvgis.serving(monkeypatch):
            outcome = cli(*example, *(("--days", 1) if one_day else ()))
        assert outcome.status == 0, (example, outcome.err)
        if example == ["init"]:  # at a terminal it would have asked for the site
            Path("tracker.toml").write_text(full_file)
