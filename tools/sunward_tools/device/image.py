"""A board's whole filesystem, as bytes by path."""

import shutil
from collections.abc import Mapping, Set
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import sunward
import sunward_hal
from sunward.settings.resolve import resolve
from sunward.storage.records import pack_json
from sunward_hal.launcher import slots
from sunward_sim.boards import board_for, load_board
from sunward_sim.boards.bundle import build_id, write_bundle
from sunward_sim.boards.file import CHIPS, read_board
from sunward_sim.config.links import check_page, check_wind_source
from sunward_sim.config.load import Config
from sunward_sim.errors import InputError
from sunward_sim.resources import STARTUP
from sunward_tools.device.packing import launcher, pack
from sunward_tools.device.packing.attributes import attribute_names
from sunward_tools.device.packing.compiler import parse
from sunward_tools.device.packing.origins import Packed
from sunward_tools.device.packing.source_map import compile_all
from sunward_tools.device.packing.tables import TEXTS
from sunward_tools.memory import check_memory, uses_launcher, uses_tls
from sunward_tools.phone.build import page_files

PACKAGES = ("sunward", "sunward_hal")
DATA = "data"  # the HAL's folder for stored records
SLOTS_RECORD = f"{DATA}/{slots.RECORD}"  # without it, a launcher starts nothing
_BUNDLES = (f"{DATA}/{slots.FIRST_SLOT}", f"{DATA}/{slots.SECOND_SLOT}")
LAUNCHER_FILES = (SLOTS_RECORD, f"{DATA}/{slots.BUILD_ID}", *_BUNDLES, *launcher.PATHS)
TEXTS_FILE = f"{TEXTS}.mpy"
_STARTUP = ("boot.py", "main.py")  # MicroPython starts only from source
_PUBLIC = ("sun.py", "strategies/__init__.py", "geometry/mount.py")


@dataclass(frozen=True)
class Image:
    board: str
    chip: str
    files: dict[str, bytes]
    radio: bool = False
    psram: bool = False
    launcher: Mapping[str, bytes] | None = None  # with one, the board keeps `files` in a bundle
    takes_updates: bool = False  # its settings are then in the bundle too, to go back with it

    @property
    def bytecode(self) -> int:
        return self.files["sunward/__init__.mpy"][1]


def build(config: Config, board: str | None) -> Image:
    """`board` overrides the board.name setting."""
    if config.values["site.latitude"] is None and not config.values["clock.gps"]:
        raise InputError(
            "the settings have no site; put site.latitude and site.longitude in tracker.toml "
            "(`sunward init` writes one), or give them with --set"
        )
    check_wind_source(config.values)
    check_page(config.values)
    wiring = _wiring(config, board)
    described = read_board(board or board_for(config.values, config.path))
    check_memory(config, described)
    files = _code(CHIPS[wiring["chip"]]) | records(config, board, {})
    starter = _launcher() if uses_launcher(config.values, described) else None
    traits = described.radio, described.psram, starter, config.values["update.enabled"]
    return Image(wiring["name"], wiring["chip"], files, *traits)


def on_board(image: Image, newer_records: Mapping[str, bytes] | None = None) -> dict[str, bytes]:
    """The files as the board holds them, in an order in which they are safe to copy."""
    files = image.files | dict(newer_records or {})
    if not image.launcher:
        return files
    stored = {path: data for path, data in files.items() if path.startswith(f"{DATA}/")}
    bundled = {path: files[path] for path in files if image.takes_updates or path not in stored}
    return {
        **image.launcher,
        "boot.py": launcher.BOOT,
        **stored,
        f"{DATA}/{slots.BUILD_ID}": build_id(bundled),
        f"{DATA}/{slots.FIRST_SLOT}": write_bundle(bundled),
        SLOTS_RECORD: slots.FRESH_RECORD,
        "main.py": files["main.py"],
    }


def records(config: Config, board: str | None, saved: Mapping[str, Any]) -> dict[str, bytes]:
    """The settings, the files they name, and a wiring that also serves those `saved` there."""
    return {
        f"{DATA}/wiring": pack_json("wiring", _wiring(config.changed(saved), board)),
        f"{DATA}/settings": pack_json("settings", config.for_board),
        **{f"{DATA}/{name}": source for name, source in config.strategy_files.items()},
        **{f"{DATA}/{name}": data for name, data in config.link_files.items()},
        **{f"{DATA}/{name}": data for name, data in page_files(config).items()},
    }


def _wiring(config: Config, board: str | None) -> dict[str, Any]:
    values = config.values
    wiring = load_board(board or board_for(values, config.path), values)
    if values["wifi.enabled"]:  # main.py reserves its memory before it can read the settings
        wiring["network"] = "tls" if uses_tls(values) else "plain"
    return wiring


def packed_source(chip: str, keep: Set[str] = frozenset()) -> dict[str, str]:
    """The firmware as the compiler gets it, by path on the board."""
    return {path: module.text for path, module in _packed(chip, keep).items()}


def _packed(chip: str, keep: Set[str] = frozenset()) -> dict[str, Packed]:
    sources = {name: STARTUP / name for name in _STARTUP}
    others = set(CHIPS.values()) - {CHIPS[chip]}
    for_others = (f"sunward_hal/{family}" for family in others)
    left_out = ("sunward_hal/board.py", launcher.SOURCES, *for_others)
    for package in (sunward, sunward_hal):
        root = Path(package.__path__[0])
        for source in sorted(root.rglob("*.py")):
            name = source.relative_to(root.parent).as_posix()
            if not name.startswith(left_out):
                sources[name] = source
    roots = ["sunward.runtime", "sunward_hal.standby", f"sunward_hal.{CHIPS[chip]}"]
    return pack(sources, roots, _public_attributes() | keep, resolve({}))


def _public_attributes() -> set[str]:
    """Those that an owner's strategy may use, and those of the HAL, which meet the port's own."""
    paths = [Path(sunward.__path__[0], name) for name in _PUBLIC]
    paths += Path(sunward_hal.__path__[0]).glob("*.py")
    return {name for path in paths for name in attribute_names(parse(path)) if name[0] != "_"}


@cache
def _code(chip: str) -> dict[str, bytes]:
    return compile_all(_packed(chip), _STARTUP)


@cache
def _launcher() -> dict[str, bytes]:
    return launcher.compile_launcher()


def write(image: Image, folder: Path) -> None:
    """Fill a new or empty folder, or renew an earlier build in it."""
    if folder.exists() and any(folder.iterdir()):
        if not (folder / DATA / "wiring").is_file() or any(folder.glob("sunward*/**/*.py")):
            raise InputError(f"{folder} is not empty and not an earlier build; give another --out")
        for package in PACKAGES:
            shutil.rmtree(folder / package, ignore_errors=True)
        for path in (*LAUNCHER_FILES, TEXTS_FILE):
            (folder / path).unlink(missing_ok=True)
    for name, data in on_board(image).items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(data)
