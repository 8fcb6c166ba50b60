"""Gives the network its memory, before the firmware is loaded and takes or scatters it."""

import gc
import io
import sys

# Left to an ESP32's system once the radio's driver has its own: joining and the other drivers
# take 13 kB, and the rest is for packets on their way.
_SYSTEM_BYTES = 25000
_HANDSHAKE_BYTES = 16000  # more with TLS, which an ESP32 also takes from the system
_MOST_GROWTH_BYTES = 256000  # with PSRAM, a larger heap would only be slower to collect
_USABLE_PERCENT = 94  # of a block; the collector's tables take the rest
_COLLECT_EVERY_BYTES = 8000
_ANCHOR = bytes(64)


def reserve_for_network(tls: bool) -> bytes:
    """Keep what this returns. The radio is slow to start, so it waits until protection runs."""
    anchor = b""
    if tls:
        __import__("sunward_hal.secure")
    if sys.platform == "esp32":
        import network

        network.WLAN(network.STA_IF)  # its driver takes its buffers now
        anchor = _grow_heap(_SYSTEM_BYTES + (_HANDSHAKE_BYTES if tls else 0))
    # Garbage that piles up pushes what lasts all over the heap, until no gap is large enough.
    # A Pico W would then run out of memory with 80 kB free, and an ESP32's heap would grow.
    gc.threshold(_COLLECT_EVERY_BYTES)
    del sys.modules[__name__]  # it runs only once, so free it
    delattr(sys.modules["sunward_hal"], "reserve")
    return anchor


def _grow_heap(leave_bytes: int) -> bytes:
    """Grow an ESP32's heap once, by what the system can spare.

    Left to itself, MicroPython doubles the heap whenever it is full, until the system has nothing.
    """
    assert sys.platform == "esp32"  # for the type checker
    import esp32

    regions = esp32.idf_heap_info(esp32.HEAP_DATA)
    spare_bytes = sum(free for _, free, _, _ in regions) - leave_bytes
    block_bytes = max(largest for _, _, largest, _ in regions) * _USABLE_PERCENT // 100
    size = min(spare_bytes, block_bytes, _MOST_GROWTH_BYTES)
    # A read allocates `size` bytes, which adds an area to the heap, and then shrinks to what it
    # found. That remnant keeps the area: MicroPython hands an empty one back.
    anchor: bytes = io.BytesIO(_ANCHOR).read(max(size, 0))
    return anchor
