"""Time on a MIDI cable."""

from collections.abc import Iterable

BYTE_SECONDS = 10 / 31_250
GAP_SECONDS = 0.040
MAX_DATA_BYTES = 128


def wire_seconds(byte_count: int) -> float:
    return byte_count * BYTE_SECONDS


def floor_seconds(messages: Iterable[bytes]) -> float:
    """The least time for these messages: their bytes, and a gap after each SysEx but the last."""
    total = gap = 0.0
    for message in messages:
        total += gap + wire_seconds(len(message))
        gap = GAP_SECONDS if message[0] == 0xF0 else 0.0
    return total
