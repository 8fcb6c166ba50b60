"""One self-contained HTML page. Every `str` given to it is escaped; only `Html` is markup."""

import base64
import html
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from sunward import VERSION
from sunward_sim.config.table import ROWS
from sunward_tools.reports.plots import NARROW, WIDE
from sunward_tools.reports.words import Table

_STYLE = """
body { font: 16px/1.5 system-ui, sans-serif; color: #1d2733; background: #fff;
       max-width: 56rem; margin: 2rem auto; padding: 0 1rem; overflow-wrap: break-word; }
h1 { font-size: 1.7rem; line-height: 1.25; margin: .3rem 0 1rem; }
h2 { font-size: 1.2rem; margin: 2.4rem 0 .4rem; padding-top: .8rem; border-top: 1px solid #dde3ea; }
.about, footer, .cards span, time { color: #586574; font-size: .9rem; }
footer { margin-top: 2rem; }
.cards { display: flex; flex-wrap: wrap; gap: .7rem; margin: 1rem 0; }
.cards div { flex: 1 1 7.5rem; background: #f3f6f9; border-radius: .4rem; padding: .6rem .9rem; }
.cards.small { display: grid; gap: .3rem;
               grid-template-columns: repeat(auto-fit, minmax(3.3rem, 1fr)); }
.cards.small div { padding: .4rem 0; text-align: center; }
.cards b { display: block; font-size: 1.2rem; }
.warning { background: #fdecea; border-left: 4px solid #c0392b; padding: .6rem .9rem; }
.wide { overflow-x: auto; margin: .8rem 0; }
img { display: block; width: 100%; margin: .8rem 0; }
table { border-collapse: collapse; width: 100%; font-size: .92rem;
        font-variant-numeric: tabular-nums; }
th, td { text-align: right; padding: .25rem .5rem; border-bottom: 1px solid #e6ebf0; }
th { color: #586574; vertical-align: bottom; }
th:first-child, td:first-child { text-align: left; }
@media (max-width: 36rem) {
  body { margin-top: 1rem; padding: 0 .7rem; }
  h1 { font-size: 1.35rem; }
  table { font-size: .82rem; }
  th, td { padding: .25rem .2rem; }
  .broad tr { display: flex; flex-wrap: wrap; border-bottom: 1px solid #e6ebf0; }
  .broad th, .broad td { flex: 1 1 0; padding: 0 0 .25rem; border: 0; text-align: center; }
  .broad :is(th, td):first-child { flex-basis: 100%; padding: .25rem 0 0; text-align: left;
                                   font-weight: 600; }
  .events { list-style: none; padding: 0; }
  .events time { display: block; margin-top: .4rem; }
  .settings td { overflow-wrap: anywhere; }
}
@media print { h2 { break-after: avoid; } .wide { break-inside: avoid; } }
"""
_PHONE_COLUMNS = 4
# Were anything ever to slip past the escaping, it could neither run nor call home.
_POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"


class Html(str):
    """Markup made here."""


def tag(name: str, *content: str, css: str = "") -> Html:
    inner = "".join(part if isinstance(part, Html) else html.escape(part) for part in content)
    opening = f'{name} class="{css}"' if css else name
    return Html(f"<{opening}>{inner}</{name}>")


def section(title: str, text: str, *parts: Html) -> Html:
    return tag("section", tag("h2", title), tag("p", text), *parts)


def cards(figures: Mapping[str, str], small: bool = False) -> Html:
    boxes = (tag("div", tag("b", value), tag("span", label)) for label, value in figures.items())
    return tag("div", *boxes, css="cards small" if small else "cards")


def table(content: Table) -> Html:
    head = tag("tr", *(tag("th", header) for header in content.headers))
    body = (tag("tr", *(tag("td", cell) for cell in row)) for row in content.rows)
    # On a phone, a broad table gives each row's name a line of its own.
    css = "wide broad" if len(content.headers) > _PHONE_COLUMNS else "wide"
    return tag("div", tag("table", tag("thead", head), tag("tbody", *body)), css=css)


def image(draw: Callable[..., bytes], description: str) -> Html:
    """`draw` gives an SVG of a `width`. A phone gets its own, or the lettering would be tiny."""
    wide, narrow = (
        "data:image/svg+xml;base64," + base64.b64encode(draw(width=width)).decode()
        for width in (WIDE, NARROW)
    )
    return tag(
        "picture",
        Html(f'<source media="(max-width: 36rem)" srcset="{narrow}">'),
        Html(f'<img src="{wide}" alt="{html.escape(description)}">'),
    )


def assumptions(notes: Iterable[str], given: Mapping[str, Any]) -> Html:
    """The weather reader's notes and the settings that were given. A page gets passed around."""
    secrets = {row[0] for row in ROWS if row[1] == "secret"}
    rows = [(name, str(value)) for name, value in sorted(given.items()) if name not in secrets]
    return section(
        "What was assumed",
        "Every figure is simulated. Settings not listed here have their defaults.",
        tag("ul", *(tag("li", note) for note in notes)),
        tag("div", table(Table(("Setting", "Value"), rows)), css="settings"),
    )


def page(about: str, answer: str, *parts: Html) -> str:
    head = tag(
        "head",
        Html(
            '<meta charset="utf-8"><meta name="viewport" content="width=device-width">'
            f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">'
        ),
        tag("title", f"Sunward: {about}"),
        tag("style", Html(_STYLE)),
    )
    top = tag("header", tag("p", about, css="about"), tag("h1", answer))
    body = tag("body", top, tag("main", *parts), tag("footer", f"Made by Sunward {VERSION}."))
    return f'<!doctype html>\n<html lang="en">{head}\n{body}</html>\n'
