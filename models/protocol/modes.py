"""Resets and mode messages. Each wipes working memory, so none is ever sent unasked."""

from typing import NamedTuple

from models.protocol.sysex import DEFAULT_DEVICE_ID, DT1, E56_MEMORY, GS, Packet, address, parse_valid

MODE_SET = address("40 00 7F")


class Mode(NamedTuple):
    key: str
    label: str
    # The data of a GS mode set, or the sub-ID of a universal message.
    code: int
    universal: bool

    def message(self, device_id: int = DEFAULT_DEVICE_ID) -> bytes:
        if self.universal:
            return bytes([0xF0, 0x7E, 0x7F, 0x09, self.code, 0xF7])
        return GS.dt1(Packet(MODE_SET, bytes([self.code])), device_id)


GS_RESET = Mode("gs-reset", "GS Reset", 0x00, False)
EXIT_GS = Mode("exit-gs", "Exit GS", 0x7F, False)
GM_ON = Mode("gm-on", "GM On", 0x01, True)
GM_OFF = Mode("gm-off", "GM Off", 0x02, True)
GM2_ON = Mode("gm2-on", "GM2 On", 0x03, True)
MODES = (GS_RESET, EXIT_GS, GM_ON, GM_OFF, GM2_ON)


def mode_of(raw: bytes) -> Mode | None:
    if len(raw) == 6 and raw[1] == 0x7E and raw[3] == 0x09:
        return next((mode for mode in MODES if mode.universal and mode.code == raw[4]), None)
    message = parse_valid(raw) if len(raw) == 11 else None
    if not message or message.command != DT1 or message.address != MODE_SET:
        return None
    if message.protocol == E56_MEMORY:
        return EXIT_GS
    return next((mode for mode in (GS_RESET, EXIT_GS) if message.protocol == GS and mode.code == message.data[0]), None)
