"""Generated inputs for parsers: damaged copies of good ones."""

import random


def damaged(samples, count, seed, extras=b""):
    rng = random.Random(seed)
    alphabet = b"".join(samples) + extras
    for _ in range(count):
        data = bytearray(rng.choice(samples))
        for _ in range(rng.choice((1, 1, 2, 5))):
            at = rng.randrange(len(data) + 1)
            kind = rng.randrange(6)
            if kind == 0:
                data[at : at + rng.randrange(1, 6)] = b""
            elif kind == 1:
                data[at : at + 1] = rng.randbytes(1)
            elif kind == 2:
                data[at:] = rng.choice(samples)[rng.randrange(20) :]
            else:
                data[at : at + rng.randrange(2)] = bytes([rng.choice(alphabet)])
        yield bytes(data)
