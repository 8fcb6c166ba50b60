"""The one place that decodes users' files, whatever Notepad or Excel saved them as."""

import codecs
import re
import tomllib
from pathlib import Path
from typing import Any

from sunward_sim.errors import InputError

MAX_TEXT_BYTES = 1_000_000
LEGACY = "cp1252"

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
    data = _read_bytes(path)
    text = data.decode(encoding_of(data), errors="replace")
    if "\0" in text:
        raise InputError(f"{path} is not a text file; save it as plain text")
    return re.sub(r"\r*\n|\r", "\n", text.replace("\ufeff", "").rstrip("\x1a"))


def read_toml(path: Path | str) -> dict[str, Any]:
    """A TOML file's content. A fault is an InputError with the file and the line."""
    try:
        return tomllib.loads(read_text(path))
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{path}: {error}") from error


def _read_bytes(path: Path | str) -> bytes:
    try:
        with open(path, "rb") as file:
            data = file.read(MAX_TEXT_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from error
    if len(data) > MAX_TEXT_BYTES:
        raise InputError(f"{path} is over the limit of {MAX_TEXT_BYTES // 10**6} MB")
    return data
