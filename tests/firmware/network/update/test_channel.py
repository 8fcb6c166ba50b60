import hmac

import pytest

from sunward.network.update.channel import BOARD, HOST, PLAIN, SECRET, Channel, Forged, Hmac
from tests.support.interpreter import evaluate


def ends(nonce=b"n" * 16):
    return [Channel(b"key", b"greeting\n", nonce, side) for side in (HOST, BOARD)]


def test_hmac_gives_the_second_test_case_of_rfc_4231():
    found = Hmac(b"Jefe").of(b"what do ya want ", b"for nothing?")
    assert found.hex() == "5bdcc146bf60754e6a042426089575c75a003f089d2739839dec58b964ec3843"


def test_a_frame_is_as_the_manual_describes_it_under_both_pythons():
    text = bytes(range(40))
    key = hmac.digest(b"key", b"greeting\n" + b"n" * 16, "sha256")
    pad = b"".join(hmac.digest(key, b"padH\0\0\0\0\0%c" % start, "sha256") for start in (0, 32))
    frame = b"S\0\x28" + bytes(a ^ b for a, b in zip(text, pad, strict=False))
    frame += hmac.digest(key, b"tagH\0\0\0\0" + frame, "sha256")[:16]
    host, board = ends()
    assert host.seal(SECRET, text) == frame and board.unseal(frame) == (SECRET, text)
    sealed = "c.Channel(b'key', b'greeting\\n', b'n' * 16, c.HOST).seal(c.SECRET, bytes(range(40)))"
    assert bytes(evaluate(f"list({sealed})", "import sunward.network.update.channel as c")) == frame


def test_a_frame_opens_only_once_in_its_turn_at_the_other_end_of_its_own_connection():
    host, board = ends()
    first, second = host.seal(PLAIN, b"1"), host.seal(PLAIN, b"2")
    for end, frame in ((board, second), (host, first), (ends(b"m" * 16)[1], first)):
        pytest.raises(Forged, end.unseal, frame)
    assert board.unseal(first) == (PLAIN, b"1")
    pytest.raises(Forged, board.unseal, first)


def test_every_changed_bit_is_noticed():
    host, board = ends()
    frame = host.seal(SECRET, b"wind.gust_m_s")
    for bit in range(8 * len(frame)):
        changed = (int.from_bytes(frame) ^ 1 << bit).to_bytes(len(frame))
        pytest.raises(Forged, board.unseal, changed)
