"""Frames that only a holder of the board's key can make, for this connection and in this order.

Both ends use this file. A frame is its kind, the size of its body, the body, and a tag. The tag is
HMAC-SHA256 (RFC 2104), and the cipher is the same function in counter mode, applied before the tag.
"""

from hashlib import sha256
from struct import pack, unpack

GREETING = "sunward-update 1"
NONCE_BYTES = 16
BOARD = b"B"
HOST = b"H"

MESSAGE = b"M"  # JSON
SECRET = b"S"  # bytes that may hold passwords
PLAIN = b"P"  # code, which is public, and too long for a board to decipher quickly

HEAD_BYTES = 3
MOST_BODY_BYTES = 2048
_TAG_BYTES = 16
_HASH_BLOCK_BYTES = 64
_DIGEST_BYTES = 32
_INNER_PAD = 0x36
_OUTER_PAD = 0x5C


class Forged(ValueError):
    """The frame was changed on its way, is a replay, or was made with another key."""


class Hmac:
    """For a key of up to 64 bytes."""

    def __init__(self, key: bytes) -> None:
        key += bytes(_HASH_BLOCK_BYTES - len(key))
        self._inner_key = bytes([byte ^ _INNER_PAD for byte in key])
        self._outer_key = bytes([byte ^ _OUTER_PAD for byte in key])

    def of(self, start: bytes, rest: bytes = b"") -> bytes:
        inner = sha256(self._inner_key + start)
        inner.update(rest)
        return sha256(self._outer_key + inner.digest()).digest()


def frame_bytes(head: bytes) -> int:
    """The size of the frame that begins in this way."""
    body_bytes: int = unpack(">H", head[1:HEAD_BYTES])[0]
    if body_bytes > MOST_BODY_BYTES:
        raise Forged("a frame is too long")
    return HEAD_BYTES + body_bytes + _TAG_BYTES


class Channel:
    """`greeting` is the board's first line, with its nonce, and `nonce` is the host's."""

    def __init__(self, key: bytes, greeting: bytes, nonce: bytes, own_side: bytes) -> None:
        self._hmac = Hmac(Hmac(key).of(greeting, nonce))
        self._own_side = own_side
        self._other_side = HOST if own_side == BOARD else BOARD
        self._frames_sent = self._frames_taken = 0

    def seal(self, kind: bytes, body: bytes) -> bytes:
        place = self._own_side + pack(">I", self._frames_sent)
        self._frames_sent += 1
        head = kind + pack(">H", len(body))
        if kind != PLAIN:
            body = self._cipher(place, body)
        return head + body + self._tag(place, head, body)

    def unseal(self, frame: bytes) -> "tuple[bytes, bytes]":
        """The kind and the body. After `Forged`, hang up: a second guess must meet a new key."""
        place = self._other_side + pack(">I", self._frames_taken)
        head, body = frame[:HEAD_BYTES], frame[HEAD_BYTES:-_TAG_BYTES]
        if frame[-_TAG_BYTES:] != self._tag(place, head, body):
            raise Forged("a frame has the wrong tag")
        self._frames_taken += 1
        kind = head[:1]
        return kind, body if kind == PLAIN else self._cipher(place, body)

    def _tag(self, place: bytes, head: bytes, body: bytes) -> bytes:
        return self._hmac.of(b"tag" + place + head, body)[:_TAG_BYTES]

    def _cipher(self, place: bytes, data: bytes) -> bytes:
        """It enciphers and deciphers alike."""
        pieces = []
        for start in range(0, len(data), _DIGEST_BYTES):
            piece = data[start : start + _DIGEST_BYTES]
            pad = self._hmac.of(b"pad" + place + pack(">H", start))[: len(piece)]
            mixed = int.from_bytes(piece, "big") ^ int.from_bytes(pad, "big")
            pieces.append(mixed.to_bytes(len(piece), "big"))
        return b"".join(pieces)
