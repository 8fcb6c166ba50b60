"""The whole settings table, as the host sees it."""

from __future__ import annotations

from typing import TYPE_CHECKING

from sunward.settings import schema
from sunward_sim.config import array_rows, plant_rows, structure_rows

if TYPE_CHECKING:
    from sunward.settings.tables import Row

HOST_MODULES = (array_rows, structure_rows, plant_rows)
BOARD_ROWS: tuple[Row, ...] = tuple(schema.rows())
ROWS: tuple[Row, ...] = BOARD_ROWS + tuple(row for module in HOST_MODULES for row in module.ROWS)
