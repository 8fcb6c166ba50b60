"""The checksum that ends a Modbus RTU frame."""

from sunward.compat import const

_CRC_BYTES = const(2)
_CRC_START = const(0xFFFF)
_CRC_OF_ODD_PARITY = const(0xC001)
_PARITY_OF_NIBBLES = const(0x6996)  # bit n is the parity of n


def crc(data: bytes) -> int:
    """0 for a whole frame. This form needs neither a table nor a loop over bits."""
    total = _CRC_START
    for byte in data:
        low = (total ^ byte) & 0xFF
        odd = _PARITY_OF_NIBBLES >> ((low ^ low >> 4) & 0x0F) & 1
        total = total >> 8 ^ low << 6 ^ low << 7 ^ odd * _CRC_OF_ODD_PARITY
    return total


def seal(body: bytes) -> bytes:
    return body + crc(body).to_bytes(_CRC_BYTES, "little")
