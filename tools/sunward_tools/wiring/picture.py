"""A wiring plan as a drawing: the board on the left, and each part with its terminals beside it."""

import io
import textwrap
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.patches import Rectangle

from sunward_sim.errors import InputError
from sunward_tools.reports import plots
from sunward_tools.wiring.parts import FIVE_VOLTS, GROUND, LOGIC, Part, Plan, Wire

FORMATS = ("svg", "png", "pdf")
_INK, _BOARD_FILL, _PART_FILL = "#222222", "#e3f1e6", "#f3f3f3"
# Positions are in lines of text, with y counted down the page.
_LINE_INCHES = 0.23
_BOARD_LEFT, _BOARD_RIGHT, _PART_LEFT, _PART_RIGHT, _LABELS, _WIDTH = 0.5, 6.5, 15.5, 30, 32, 46
_TOP = 2.5
_ADVICE_COLUMNS, _FOOTNOTE_COLUMNS = 56, 135
_ADVICE_LINE, _GAP = 0.7, 0.6
_DOTS_PER_INCH = 130


def draw(plan: Plan, path: Path) -> bytes:
    """The file's content, in the format that its name asks for."""
    kind = path.suffix.lower().removeprefix(".")
    if kind not in FORMATS:
        raise InputError(f"the picture's name must end in .{', .'.join(FORMATS)}, as in wiring.svg")
    footnotes = textwrap.wrap(" ".join(plan.footnotes()), _FOOTNOTE_COLUMNS)
    bottom = _TOP + sum(_height(part) + _GAP for part in plan.parts) - _GAP
    height = bottom + len(footnotes) + 1.5
    with plots.canvas(height * _LINE_INCHES, _WIDTH * _LINE_INCHES) as figure:
        figure.set_layout_engine("none")
        axes = figure.add_axes((0, 0, 1, 1), xlim=(0, _WIDTH), ylim=(height, 0))
        axes.set_axis_off()
        _text(axes, _BOARD_LEFT, 1.2, f"Wiring: {plan.title}", size=13, bold=True)
        _box(axes, _BOARD_LEFT, _BOARD_RIGHT, _TOP, bottom - _TOP, _BOARD_FILL)
        _text(axes, _BOARD_LEFT + 0.3, _TOP + 0.8, plan.board, bold=True)
        top = _TOP
        for part in plan.parts:
            _part(axes, part, top)
            top += _height(part) + _GAP
        for row, line in enumerate(footnotes):
            _text(axes, _BOARD_LEFT, bottom + 1.2 + row, line)
        image = io.BytesIO()
        undated = {"Date": None} if kind == "svg" else None
        figure.savefig(image, format=kind, dpi=_DOTS_PER_INCH, metadata=undated)
    return image.getvalue()


def _sides(part: Part) -> tuple[list[Wire], list[Wire]]:
    """The wires that go left to the board, and those that go right to a label."""
    return (
        [wire for wire in part.wires if wire.to_board],
        [wire for wire in part.wires if not wire.to_board],
    )


def _advice(part: Part) -> list[str]:
    return textwrap.wrap(part.advice, _ADVICE_COLUMNS)


def _height(part: Part) -> float:
    return 1.6 + max(map(len, _sides(part))) + _ADVICE_LINE * len(_advice(part))


def _part(axes: Axes, part: Part, top: float) -> None:
    _box(axes, _PART_LEFT, _PART_RIGHT, top, _height(part), _PART_FILL)
    _text(axes, _PART_LEFT + 0.3, top + 0.7, part.name, bold=True)
    left, right = _sides(part)
    for row, wire in enumerate(left):
        y = top + 1.8 + row
        axes.plot((_BOARD_RIGHT, _PART_LEFT), (y, y), "o-", color=plots.BLUE, ms=3.5, lw=1.3)
        _text(axes, _BOARD_RIGHT - 0.3, y, wire.to, "right")
        _text(axes, (_BOARD_RIGHT + _PART_LEFT) / 2, y - 0.38, wire.via, "center", size=8)
        _text(axes, _PART_LEFT + 0.3, y, wire.terminal)
    for row, wire in enumerate(right):
        y, color = top + 1.8 + row, _rail_color(wire.to)
        axes.plot((_PART_RIGHT, _LABELS), (y, y), "o-", color=color, ms=3.5, lw=1.3)
        _text(axes, _PART_RIGHT - 0.3, y, wire.terminal, "right")
        _text(axes, _LABELS + 0.4, y, ", ".join(filter(None, (wire.to, wire.via))), color=color)
    below = top + 1.7 + max(len(left), len(right))
    for row, line in enumerate(_advice(part)):
        _text(axes, _PART_LEFT + 0.3, below + _ADVICE_LINE * row, line, size=7.5)


def _rail_color(name: str) -> str:
    if name == GROUND:
        return _INK
    if name in (LOGIC, FIVE_VOLTS):
        return plots.GREEN
    return plots.RED if "+" in name else plots.BLUE


def _box(axes: Axes, left: float, right: float, top: float, height: float, fill: str) -> None:
    axes.add_patch(Rectangle((left, top), right - left, height, facecolor=fill, edgecolor=_INK))


def _text(
    axes: Axes,
    x: float,
    y: float,
    text: str,
    align: str = "left",
    *,
    size: float = 9,
    bold: bool = False,
    color: str = _INK,
) -> None:
    weight = "bold" if bold else "normal"
    axes.text(x, y, text, ha=align, va="center", size=size, weight=weight, color=color)
