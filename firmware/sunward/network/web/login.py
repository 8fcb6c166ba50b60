"""The password earns a token. Wrong guesses are answered ever more slowly, whoever makes them."""

from binascii import hexlify
from hashlib import sha256
from os import urandom

from sunward.compat import const, seldom
from sunward.network.web import elapsed_ms
from sunward.network.web.request import Rejected

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

_TOKEN_BYTES = const(16)
_MOST_TOKENS = const(4)
_TOKEN_IDLE_MS = const(3600000)
_FREE_GUESSES = const(2)
_LONGEST_WAIT_DOUBLINGS = const(6)  # of a second


class Login:
    """Secrets are compared as digests, so the time that it takes tells nothing about them."""

    def __init__(self, password: "Callable[[], str]", ticks_ms: "Callable[[], int]") -> None:
        self._password, self._ticks_ms = password, ticks_ms
        self._used_ticks: dict[bytes, int] = {}  # by the key of each token
        self._wrong_guesses = self._guessed_ticks = 0

    @seldom("page")
    def enter(self, guess: bytes) -> str:
        """Returns a token, or raises Rejected."""
        left_ms = self._wait_ms() - elapsed_ms(self._ticks_ms(), self._guessed_ticks)
        if left_ms > 0:
            wait = "too many wrong passwords; wait %d s" % (left_ms // 1000 + 1)
            raise Rejected("429 Too Many Requests", wait)
        password = self._password().encode()
        if not password or sha256(guess).digest() != sha256(password).digest():
            self._wrong_guesses += 1
            self._guessed_ticks = self._ticks_ms()
            raise Rejected("401 Unauthorized", "the password is wrong")
        self._wrong_guesses = 0
        if len(self._used_ticks) == _MOST_TOKENS:
            del self._used_ticks[max(self._used_ticks, key=self._idle_ms)]
        token = hexlify(urandom(_TOKEN_BYTES))
        self._used_ticks[self._key(token)] = self._ticks_ms()
        return token.decode()

    def require(self, authorization: bytes) -> None:
        """Raises Rejected unless this header has a token that is still good."""
        scheme, _, token = authorization.partition(b" ")
        key = self._key(token)
        self.expire()
        if scheme.lower() != b"bearer" or key not in self._used_ticks:
            raise Rejected("401 Unauthorized", "log in first")
        self._used_ticks[key] = self._ticks_ms()

    def expire(self) -> None:
        """Call now and then, since ticks wrap."""
        for key in list(self._used_ticks):
            if self._idle_ms(key) > _TOKEN_IDLE_MS:
                del self._used_ticks[key]

    def _key(self, token: bytes) -> bytes:
        """It includes the password, so that a new password ends every login."""
        return sha256(self._password().encode() + b"\n" + token).digest()

    def _idle_ms(self, key: bytes) -> int:
        return elapsed_ms(self._ticks_ms(), self._used_ticks[key])

    def _wait_ms(self) -> int:
        doublings = min(self._wrong_guesses - _FREE_GUESSES, _LONGEST_WAIT_DOUBLINGS)
        return 1000 << doublings if doublings > 0 else 0
