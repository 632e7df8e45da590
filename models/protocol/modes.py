"""Resets and mode messages. Each wipes working memory, so none is ever sent unasked."""

from enum import StrEnum
from typing import NamedTuple

from models.protocol.sysex import DEFAULT_DEVICE_ID, DT1, E56_MEMORY, GS, Packet, address, parse_valid

MODE_SET = address("40 00 7F")


class KeyboardMode(StrEnum):
    ARRANGER = "arranger"
    GS = "gs"

    @property
    def label(self) -> str:
        return "arranger mode" if self is KeyboardMode.ARRANGER else "GM/GS mode"


class ModeMessage(NamedTuple):
    key: str
    label: str
    # The data of a GS mode set, or the sub-ID of a universal message.
    code: int
    universal: bool

    @property
    def enters(self) -> KeyboardMode:
        """On a model that has modes."""
        return KeyboardMode.ARRANGER if self in (EXIT_GS, GM_OFF) else KeyboardMode.GS

    def message(self, device_id: int = DEFAULT_DEVICE_ID) -> bytes:
        if self.universal:
            return bytes([0xF0, 0x7E, 0x7F, 0x09, self.code, 0xF7])
        return GS.dt1(Packet(MODE_SET, bytes([self.code])), device_id)


GS_RESET = ModeMessage("gs-reset", "GS Reset", 0x00, False)
EXIT_GS = ModeMessage("exit-gs", "Exit GS", 0x7F, False)
GM_ON = ModeMessage("gm-on", "GM On", 0x01, True)
GM_OFF = ModeMessage("gm-off", "GM Off", 0x02, True)
GM2_ON = ModeMessage("gm2-on", "GM2 On", 0x03, True)
MODES = (GS_RESET, EXIT_GS, GM_ON, GM_OFF, GM2_ON)


def mode_of(raw: bytes) -> ModeMessage | None:
    if len(raw) == 6 and raw[1] == 0x7E and raw[3] == 0x09:
        return next((mode for mode in MODES if mode.universal and mode.code == raw[4]), None)
    message = parse_valid(raw) if len(raw) == 11 else None
    if not message or message.command != DT1 or message.address != MODE_SET:
        return None
    if message.protocol == E56_MEMORY:
        return EXIT_GS
    return next((mode for mode in (GS_RESET, EXIT_GS) if message.protocol == GS and mode.code == message.data[0]), None)
