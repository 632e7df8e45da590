"""Runs of control changes, as pairs of controller and value."""

# Afterwards, so that a later data entry changes nothing.
_NULL_RPN = ((101, 0x7F), (100, 0x7F))
Controls = tuple[tuple[int, int], ...]


def nrpn(msb: int, lsb: int, value: int) -> Controls:
    return ((99, msb), (98, lsb), (6, value), *_NULL_RPN)


def rpn(lsb: int, value: int, fine: int = 0) -> Controls:
    return ((101, 0), (100, lsb), (6, value), (38, fine), *_NULL_RPN)


def messages(channel: int, controls: Controls) -> tuple[bytes, ...]:
    """`channel` counts from 0."""
    return tuple(bytes([0xB0 + channel, *pair]) for pair in controls)
