"""Each board's own key. It travels only over USB, and this computer keeps a copy."""

import re
import secrets
from pathlib import Path

from sunward_sim.errors import InputError

_KEY_BYTES = 32
_OWNER_ONLY = 0o700


def new() -> bytes:
    """In hex digits, as both ends store it and use it."""
    return secrets.token_hex(_KEY_BYTES).encode()


def is_key(data: bytes) -> bool:
    return bool(re.fullmatch(rb"[0-9a-f]{%d}" % (2 * _KEY_BYTES), data))


def path_for(serial: str) -> Path:
    return Path.home() / ".sunward_keys" / f"board-{serial}"


def remember(serial: str, key: bytes) -> None:
    path_for(serial).parent.mkdir(_OWNER_ONLY, parents=True, exist_ok=True)
    path_for(serial).write_bytes(key)


def recall(serial: str, given: Path | None = None) -> bytes:
    path = given or path_for(serial)
    if not given and not path.is_file():
        raise InputError(
            f"this computer has no key for the board {serial}. Run sunward flash over USB once, "
            f"or copy {path} from the computer that flashed it"
        )
    try:
        key = path.read_bytes().strip()
    except OSError as error:
        raise InputError(f"cannot read the key in {path}: {error.strerror}") from None
    if not is_key(key):
        raise InputError(f"{path} does not hold a board's key")
    return key


def for_virtual(serial: str) -> bytes:
    """A virtual tracker is never flashed, so it is given its key when it starts."""
    if not path_for(serial).is_file():
        remember(serial, new())
    return recall(serial)
