"""Remote control of the arranger. Channels count from 1."""

import re
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import resources
from models.errors import BadMessage
from models.protocol import control_changes
from models.protocol.sysex import DT1, LYRICS, Message, address, from_nibbles

CHANNELS = range(1, 17)
CLOCK = b"\xf8"
START = b"\xfa"
CONTINUE = b"\xfb"
STOP = b"\xfc"
CLOCKS_IN_A_BEAT = 24
_SIXTEENTHS_IN_A_BEAT = 4
_LAST_POSITION = 0x3FFF
# In GM/GS mode only the switches of the parts that the hands play remain.
HAND_SWITCHES = range(0x10, 0x15)
PART_SWITCH_MSB = 0x4F
CHORD_ADDRESS = address("00 7F 60")
CHORD_SIZE = 0x20
# The chord's number, first note and root come first. The manual leaves open which of them are pairs of nibbles.
_CHORD_NAME_STARTS = (6, 4, 3)
LYRIC_LINES = 3
_LYRIC_TEXTS = {address(f"7F 0{line} 00"): line for line in range(LYRIC_LINES)}
_LYRIC_HIGHLIGHTS = {address(f"7F {8 + line:02X} 00"): line for line in range(LYRIC_LINES)}

# The program change that chooses each division of a style, in playing order. The next number is its advanced form.
BASIC_DIVISIONS = {
    "Intro": 0x40,
    "Original": 0x00,
    "Fill to variation": 0x60,
    "Variation": 0x08,
    "Fill to original": 0x58,
    "Ending": 0x48,
    "Break mute": 0x70,
}
_ADVANCED = {f"{name} (advanced)": number + 1 for name, number in BASIC_DIVISIONS.items() if name != "Break mute"}
DIVISIONS = BASIC_DIVISIONS | _ADVANCED
# The division that goes on playing after each. The others leave that as it was.
LEADS_TO = {
    "Original": "Original",
    "Fill to original": "Original",
    "Variation": "Variation",
    "Fill to variation": "Variation",
}
# The user program that is no stored one: the panel as it stands.
FREE_PANEL = "00"


class Selection(NamedTuple):
    """A bank and a program change, as sent."""

    label: str
    msb: int
    lsb: int
    program: int

    def messages(self, channel: int) -> list[bytes]:
        control = 0xB0 + channel - 1
        return [bytes([control, 0, self.msb]), bytes([control, 32, self.lsb]), bytes([control + 0x10, self.program])]


class Style(NamedTuple):
    number: str
    name: str
    msb: int
    lsb: int

    def division(self, label: str, *, advanced: bool = False) -> Selection:
        if advanced and f"{label} (advanced)" in DIVISIONS:
            label = f"{label} (advanced)"
        return Selection(label, self.msb, self.lsb, DIVISIONS[label])


@cache
def _styles(table: str) -> tuple[Style, ...]:
    rows = resources.table(f"arranger/{table}.csv")
    return tuple(Style(row["number"], row["name"], int(row["msb"]), int(row["lsb"])) for row in rows)


class SongControl(NamedTuple):
    """What a song player takes besides start, stop, clock and a position."""

    continues: bool = False
    selects: bool = False
    gs_mode_only: bool = False
    # MIDI counts a position in sixteenths, but one manual says bars.
    counts_bars: bool = False
    advice: str = ""

    def position(self, bar: int, beats_in_bar: int) -> bytes:
        """Bars count from 1."""
        steps = (bar - 1) * (1 if self.counts_bars else beats_in_bar * _SIXTEENTHS_IN_A_BEAT)
        high, low = divmod(min(steps, _LAST_POSITION), 128)
        return bytes([0xF2, low, high])


@dataclass(frozen=True)
class Arranger:
    basic_channel: int | None = None
    style_channel: int | None = None
    # Notes on these steer the arranger.
    chord_channels: tuple[int, ...] = ()
    # Whether the channels are fields of its globals, so that no chart can give them.
    channels_in_globals: bool = False
    user_programs: tuple[Selection, ...] = ()
    style_table: str | None = None
    # With no table, styles are chosen by number, in these bank MSBs.
    style_banks: range = range(0)
    songs: SongControl | None = None
    syncs_in_gs_mode: bool = True
    # What must be set on the keyboard for it to follow start, stop and clock.
    sync_advice: str = ""
    # The NRPN LSB of each part's on/off switch.
    part_switches: tuple[tuple[str, int], ...] = ()
    chord: bool = False
    lyrics: bool = False

    @property
    def styles(self) -> tuple[Style, ...]:
        return _styles(self.style_table) if self.style_table else ()

    @property
    def program_groups(self) -> dict[str, list[Selection]]:
        """The stored user programs by their group's letter, which is empty where there is only one group."""
        groups: dict[str, list[Selection]] = {}
        for program in self.user_programs:
            if program.label != FREE_PANEL:
                groups.setdefault(program.label[:-2], []).append(program)
        return groups

    def user_program(self, label: str) -> Selection:
        return next(program for program in self.user_programs if program.label == label)

    def program_number(self, chosen: Selection) -> str | None:
        """The user program that this bank and program change selects."""
        return next((one.label for one in self.user_programs if one[1:] == chosen[1:]), None)

    @property
    def shares_kits(self) -> bool:
        """Whether bank 0 on the style channel is the drum part's kits."""
        return 0 not in self.style_banks


def panel_numbers() -> list[str]:
    """Bank and number as on the buttons: 11 to 18, then 21, up to 88."""
    return [f"{bank}{number}" for bank in range(1, 9) for number in range(1, 9)]


def part_switch(channel: int, lsb: int, on: bool) -> list[bytes]:
    return list(control_changes.messages(channel - 1, control_changes.nrpn(PART_SWITCH_MSB, lsb, 0x7F if on else 0)))


def song_select(number: int) -> bytes:
    """Songs count from 1."""
    return bytes([0xF3, number - 1])


def local_control(channel: int, on: bool) -> bytes:
    return bytes([0xB0 + channel - 1, 122, 0x7F if on else 0])


def chord_name(record: bytes) -> str:
    """The longest text that begins with a note's letter at one of the places where the name may start."""
    found = (re.match(rb"[A-G][ -~]*", record[start:]) for start in _CHORD_NAME_STARTS)
    names = [match[0].decode().strip() for match in found if match]
    return max(names, key=len) if names else _printable(record[_CHORD_NAME_STARTS[1] :]).strip()


class Lyric(NamedTuple):
    """A line's text, or the part of it that has been sung."""

    line: int
    text: str
    highlight: bool


def lyric_of(message: Message) -> Lyric | None:
    line = (_LYRIC_TEXTS | _LYRIC_HIGHLIGHTS).get(message.address)
    if message.protocol != LYRICS or message.command != DT1 or line is None:
        return None
    # The manual's size for a line is odd, so half a character may be left over.
    whole = message.data[: len(message.data) // 2 * 2]
    try:
        text = _printable(from_nibbles(whole, low_first=True))
    except BadMessage:
        return None
    return Lyric(line, text, message.address in _LYRIC_HIGHLIGHTS)


def sung_length(line: str, highlight: str, sung: int) -> int:
    """How much of a line has been sung, when `sung` characters had been before this highlight.

    The manual does not say whether a highlight is the line so far or the new syllable alone, so both are followed.
    """
    syllable, so_far = highlight.strip(), highlight.rstrip()
    if not syllable:
        return 0
    if line.startswith(so_far) and len(so_far) > sung:
        return len(so_far)
    at = line.find(syllable, sung)
    return sung if at < 0 else at + len(syllable)


def _printable(codes: bytes) -> str:
    """Up to the zero that ends it."""
    text = codes.lstrip(b"\0").split(b"\0")[0].decode("latin-1")
    return "".join(character for character in text if character.isprintable())
