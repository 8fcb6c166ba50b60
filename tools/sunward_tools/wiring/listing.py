"""A wiring plan as a list to tick off, and as JSON."""

import textwrap
from typing import Any

from sunward_tools.wiring.parts import Plan

_WIDTH = 79


def as_text(plan: Plan) -> str:
    column = max(len(wire.terminal) for part in plan.parts for wire in part.wires) + 2
    lines = [f"Wiring: {plan.title}"]
    for part in plan.parts:
        lines += ["", part.name]
        for wire in part.wires:
            lines.append(
                f"  {wire.terminal:<{column}}{', '.join(filter(None, (wire.to, wire.via)))}"
            )
        lines += textwrap.wrap(part.advice, _WIDTH, initial_indent="  ", subsequent_indent="  ")
    return "\n".join([*lines, "", textwrap.fill(" ".join(plan.footnotes()), _WIDTH)])


def as_json(plan: Plan) -> list[dict[str, Any]]:
    return [
        {"part": part.name, "terminal": wire.terminal, "to": wire.to, "via": wire.via}
        for part in plan.parts
        for wire in part.wires
    ]
