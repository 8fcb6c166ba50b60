"""The one place that decodes users' files, whatever Notepad or Excel saved them as."""

import codecs
import json
import re
import tomllib
from pathlib import Path
from typing import Any

from sunward_sim.config.typed import plain
from sunward_sim.errors import InputError

MAX_TEXT_BYTES = 1_000_000
LEGACY = "cp1252"
_MAX_MENDS = 500
_AGAIN = " again at line "  # in the stand-in name of a section or a key that comes twice

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),  # before UTF-16, whose mark it begins with
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


def encoding_of(head: bytes) -> str:
    """The codec of a file that starts with these bytes. Any legacy code page gives LEGACY."""
    for mark, codec in _MARKS:
        if head.startswith(mark):
            return codec
    even, odd = head[0:2000:2], head[1:2000:2]
    if odd.count(0) > len(odd) / 2 > even.count(0):
        return "utf-16-le"
    if even.count(0) > len(even) / 2 > odd.count(0):
        return "utf-16-be"
    try:
        codecs.getincrementaldecoder("utf-8")().decode(head)
    except UnicodeDecodeError:
        return LEGACY
    return "utf-8"


def read_text(path: Path | str) -> str:
    """A small text file's content, with `\\n` line ends and no byte-order mark."""
    return _decoded(_read_bytes(path), path)


def _decoded(data: bytes, path: Path | str) -> str:
    text = data.decode(encoding_of(data), errors="replace")
    if "\0" in text:
        raise InputError(f"{path} is not a text file; save it as plain text")
    return re.sub(r"\r*\n|\r", "\n", text.replace("\ufeff", "").rstrip("\x1a"))


def read_toml(path: Path | str) -> dict[str, Any]:
    """A TOML file's content, with its keys in lower case. A fault names the file and the line.

    A line that TOML refuses is read as it was meant where that is plain: curly quotes, `True`,
    `52,4`, or a word without quotes, which becomes text for the caller to check. A section that
    comes again, as one pasted from the manual does, adds to the earlier one, and a key may come
    again with the same value.
    """
    data = _read_bytes(path)
    lines = _decoded(data, path).split("\n")
    for _ in range(_MAX_MENDS):
        try:
            document = tomllib.loads("\n".join(lines))
        except tomllib.TOMLDecodeError as error:
            _mend(lines, str(error), path)
        except (RecursionError, ValueError):
            raise InputError(f"{path} has a value too long or too deeply nested") from None
        else:
            return _tidied(document, path, encoding_of(data) == LEGACY)
    raise InputError(f"{path} is not TOML; write each line as key = value, with text in quotes")


def _mend(lines: list[str], fault: str, path: Path | str) -> None:
    place = re.search(r"at line (\d+)", fault)
    index = int(place[1]) - 1 if place else len("\n".join(lines).rstrip().split("\n")) - 1
    line = lines[index].strip()
    if pair := re.fullmatch(r"([\w.-]+)\s*=\s*(.+)", line):
        section, dot, name = pair[1].rpartition(".")
        again = f'{section}{dot}"{name}{_AGAIN}{index + 1}"'
        line = f"{again if 'overwrite' in fault else pair[1]} = {_as_toml(pair[2])}"
    elif (heading := re.match(r"\[\s*([\w-]+)\s*\]", line)) and "twice" in fault:
        line = f'["{heading[1]}{_AGAIN}{index + 1}"]'
    elif line.startswith("["):
        line = plain(line)
    if line == lines[index]:
        # Not the line's own text, which may hold a password.
        cause = "it is set twice" if re.search("overwrite|twice", fault) else fault.split(" (at")[0]
        key = re.match(r"[\w.-]+(?= *=)|\[[\w.-]+\]", line)
        raise InputError(
            f"{path}, line {index + 1}{f' ({key[0]})' if key else ''}: {cause[0].lower()}"
            f'{cause[1:]}; write [section], key = 1.5, key = "text" or # comment, each key once'
        )
    lines[index] = line


def _as_toml(value: str) -> str:
    if quoted := re.match('[“”„‘’](.*?)[“”‘’"\']\\s*(?:#.*)?$|"([^"]*)[“”]$', value):
        return json.dumps(quoted[1] or quoted[2] or "", ensure_ascii=False)
    if re.fullmatch(r"\[[\w\s,.+-]*\]\s*(?:#.*)?", value):
        return plain(value).lower()
    if value[0] in "\"'[{#":
        return value
    value = re.split(r"\s+#", value)[0]
    bare = plain(value).lower()
    if re.fullmatch(r"true|false|[-+]?\d+(?:\.\d+)?|0x[0-9a-f]+", bare):
        return re.sub(r"^([-+]?)0+(?=\d)", r"\1", bare)
    return value if "=" in value else json.dumps(value, ensure_ascii=False)


def _tidied(
    table: dict[str, Any], path: Path | str, legacy: bool, section: str = ""
) -> dict[str, Any]:
    result: dict[str, Any] = {}
    for key, value in table.items():
        name, _, line = key.lower().partition(_AGAIN)
        # The code page cannot be known, and a wrong letter in a password is hard to find.
        if legacy and isinstance(value, str) and not re.sub("[°º’′”″´–\xa0]", "", value).isascii():
            raise InputError(f"{path}: {key} has letters in an unknown encoding; save as UTF-8")
        if isinstance(value, dict):
            value = _tidied(value, path, legacy, f"{name}.")
        _add(result, name, value, f"{path}, line {line}" if line else str(path), section + name)
    return result


def _add(table: dict[str, Any], key: str, value: Any, place: str, full_name: str) -> None:
    if isinstance(value, dict) and isinstance(table.get(key), dict):
        for inner_key, inner_value in value.items():
            _add(table[key], inner_key, inner_value, place, f"{full_name}.{inner_key}")
    elif key not in table:
        table[key] = value
    elif table[key] != value:
        raise InputError(f"{place}: {full_name} is set twice; keep only one")


def _read_bytes(path: Path | str) -> bytes:
    try:
        with open(path, "rb") as file:
            data = file.read(MAX_TEXT_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from error
    if len(data) > MAX_TEXT_BYTES:
        raise InputError(f"{path} is over the limit of {MAX_TEXT_BYTES // 10**6} MB")
    return data
