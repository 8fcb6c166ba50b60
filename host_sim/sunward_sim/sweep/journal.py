"""Finished runs, a JSON line each, on disk as soon as they end."""

import json
import os
from pathlib import Path
from typing import Any

FORMAT = 1


class Journal:
    """Lines are only ever added. One cut short by a crash is passed over, and its run repeated."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.summaries: dict[str, dict[str, Any]] = {}
        with path.open("a+b") as file:
            file.seek(0)
            line = b"\n"
            for line in file:
                self._recall(line)
            if not line.endswith(b"\n"):
                file.write(b"\n")

    def add(self, key: str, about: dict[str, Any], summary: dict[str, Any]) -> None:
        """`about` tells a reader which run this is; only the key tells the program."""
        line = json.dumps({"format": FORMAT, "key": key, **about, "summary": summary})
        with self.path.open("ab") as file:
            file.write(line.encode() + b"\n")
            file.flush()
            os.fsync(file.fileno())
        self._recall(line.encode())

    def _recall(self, line: bytes) -> None:
        try:
            record = json.loads(line)
            if record["format"] == FORMAT and "net_kwh" in record["summary"]:
                self.summaries[record["key"]] = record["summary"]
        except (ValueError, KeyError, TypeError):
            pass
