"""A run as CSV, a row a step."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import fields
from pathlib import Path

import numpy as np

from sunward_sim.run.result import STATES, Rows

_COLUMNS = [field.name for field in fields(Rows)]
_LINE = "%sZ,%s,%.4f,%.4f,%.2f,%.2f,%.2f,%.2f,%.3f,%.3f,%.4f,%.1f,%.2f,%.1f\n"


@contextmanager
def writer(path: Path) -> Iterator[Callable[[Rows], None]]:
    """The file is replaced only once the run has ended well."""
    # Such as /dev/stdout, which must be written to and not replaced.
    special = path.exists() and not path.is_file()
    draft = path if special else path.with_name(path.name + ".part")
    try:
        with draft.open("w", encoding="ascii") as file:

            def write(rows: Rows) -> None:
                times = rows.time.astype(np.int64).astype("datetime64[s]").astype(str)
                numbers = (getattr(rows, name).tolist() for name in _COLUMNS[2:])
                states = np.array(STATES)[rows.state]
                file.writelines(_LINE % row for row in zip(times, states, *numbers, strict=True))

            file.write(",".join(_COLUMNS) + "\n")
            yield write
        if not special:
            draft.replace(path)
    finally:
        if not special:
            draft.unlink(missing_ok=True)
