"""A network task, and what the Wi-Fi link offers it. Only type checkers read this file.

A task is a generator that yields the milliseconds until it wants its next turn.
"""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Generator
    from typing import Protocol, TypeAlias

    from sunward.orders import Orders
    from sunward.services import Services
    from sunward.status import Status
    from sunward_hal.board import Radio

    Task: TypeAlias = Generator[int, None, None]

    class WifiLink(Protocol):
        services: Services
        status: Status
        orders: Orders
        radio: Radio
        joined: bool

        def ms_since(self, ticks: int) -> int: ...

        def wait_uptime(self, seconds: int) -> Task: ...

        def until_safe_to_block(self) -> Task: ...

        def no_stow_is_near(self) -> bool: ...

        def until_motors_rest(self) -> Task: ...

        def mark_slow_call(self, under_way: bool) -> None: ...
