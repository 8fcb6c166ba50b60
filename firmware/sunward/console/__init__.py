"""The serial console.

A command is a generator function of the services and the words typed after its name. It yields
its reply a line at a time, or None to be resumed later, and raises ValueError to refuse.
"""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import TypeAlias

    Reply: TypeAlias = Iterator[str | None]
