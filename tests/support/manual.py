"""The examples in the manual, as a reader would copy them."""

import re
import shlex
import textwrap
from pathlib import Path

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
_FENCED = re.compile(r"(?ms)^ *```(\w*)\n(.*?)^ *```")


def blocks(page, *languages):
    found = _FENCED.findall(page.read_text(encoding="utf-8"))
    return [textwrap.dedent(text) for language, text in found if language in languages]


def spans(page):
    """What stands in backquotes in the running text."""
    return re.findall(r"`([^`\n]+)`", _FENCED.sub("", page.read_text(encoding="utf-8")))


def commands(page):
    """The arguments of each `sunward` line in the page's blocks, in order."""
    lines = "".join(blocks(page, "sh", "console", "")).replace("\\\n", " ").splitlines()
    typed = [line.removeprefix("$ ") for line in lines]
    words = [shlex.split(line, comments=True) for line in typed if re.match(r"sunward [\w-]", line)]
    # A transcript shows `sunward 0.1.0` as a reply.
    return [_without_redirection(line[1:]) for line in words if not line[1][0].isdigit()]


def console_lines(page):
    """What the page's transcripts type at the console."""
    lines = "".join(blocks(page, "console", "")).splitlines()
    return [line.removeprefix("> ") for line in lines if line.startswith("> ")]


def _without_redirection(words):
    ends = [place for place, word in enumerate(words) if word in ("<", ">", "|", "&", "&&")]
    return words[: min(ends, default=len(words))]
