"""The fields of the E-56's user programs and globals. Where the manual gives no meaning, a field is a bare number."""

from collections.abc import Iterator
from itertools import product

from models import words
from models.parameters.parameter import Area, Parameter, Row
from models.parameters.scales import SWITCH, Choice, Linear, Note, Scale, Steps, choice
from models.parameters.tones import ToneList
from models.parameters.tunings import ScaleTuning
from models.protocol.arranger import panel_numbers

_BYTE = Steps(high=255, radix=256)
_LEVEL = Steps()
_TRANSPOSE = Linear(low=-11, high=11, radix=256, unit="semitones")
_TUNING = ScaleTuning(size=12, item=Linear(zero=64, radix=256, unit="cents"), order=tuple(range(12)), unit="cents")
_BUTTONS = choice(*panel_numbers())
# C3 to C#5, assuming that the manual means MIDI's note numbers.
_SPLIT_KEYS = range(48, 74)
_BARE = "The manual does not say what each number means."

# fmt: off
_SECTIONS = {
    "upper": "Upper", "lower": "Lower", "manual-bass": "Manual bass", "acc-bass": "Acc bass", "effect": "Sound effects",
    "acc1": "Acc 1", "acc2": "Acc 2", "acc3": "Acc 3", "acc-drums": "Acc drums", "manual-drums": "Manual drums",
}
_CHANNELS = {
    "upper": "Upper", "lower": "Lower", "manual-bass": "Manual bass", "manual-drums": "Manual drums",
    "effect": "Sound effects", "acc-bass": "Acc bass", "acc1": "Acc 1", "acc2": "Acc 2", "acc3": "Acc 3",
    "acc-drums": "Acc drums", "receive-only": "Receive only", "note-to-arranger": "Note to arranger",
    "style": "Style", "basic": "Basic",
}
_PANEL = (
    ("Sync start", 0x22, 7, "The style starts with your first chord."),
    ("Sync stop", 0x22, 6, "The style stops when you let go of the chord."),
    ("Reverse bass", 0x22, 5, "The bass follows the lowest note of your chord."),
    ("Arranger hold", 0x22, 4, "The accompaniment keeps the last chord when you let go."),
    ("Advanced arranger", 0x22, 3, "The style plays its fuller arrangement."),
    ("Variation", 0x22, 2, "The style plays its variation in place of the original."),
    ("Chord intelligence", 0x22, 0, "One or two fingers give a whole chord."),
    ("Chorus", 0x23, 7, "Turns the chorus on."),
    ("Reverb", 0x23, 6, "Turns the reverb on."),
    ("Lower hold", 0x23, 2, "The lower tone goes on sounding when you let go."),
    ("Melody intelligence", 0x23, 1, "Adds a harmony to your melody."),
)
_GS_SWITCHES = (
    ("Melody", 7, "Whether the melody sounds."),
    ("Local", 6, "Whether the keys play the keyboard's own sounds."),
    ("Transmit", 5, "Whether what you play goes to MIDI OUT."),
)
_GS_MIXER = {
    "volume": "How loud this channel is.", "pan": "Where this channel lies between left and right.",
    "reverb": "How much reverb this channel has.", "chorus": "How much chorus this channel has.",
}
# fmt: on


class PanelTone(Choice):
    """Labelled "A11 Piano 1", and answering to either half."""

    def parse(self, typed: str) -> bytes:
        for raw, label in self.labels.items():
            if words.label_key(typed) in map(words.label_key, label.split(" ", 1)):
                return self.pack(raw)
        return super().parse(typed)

    def range_text(self) -> str:
        return "A11 to B88, or a tone's name"


class SplitPoint(Note):
    """A key within the manual's range. What any other number means is not known, so it stays a number."""

    def text(self, data: bytes) -> str:
        return super().text(data) if data[0] in _SPLIT_KEYS else self.file_text(data)

    def file_text(self, data: bytes) -> str:
        return str(data[0])

    def parse(self, typed: str) -> bytes:
        data = super().parse(typed)
        if words.number(typed) is None and data[0] not in _SPLIT_KEYS:
            raise self._refuse(typed)
        return data

    def range_text(self) -> str:
        return "C3 to C#5, or a number from 0 to 255"


def _field(key: str, label: str, scale: Scale, at: int, bits: int, text: str) -> Row:
    return Row(key, None, label, scale, None, text, at, bits)


def _playing(key: str, label: str, transpose: int, tuning: int, touch: int) -> Iterator[Row]:
    """The settings that a user program and the GM/GS globals both have."""
    modes = choice("internal", "MIDI", "all")
    yield _field(f"{key}transpose", f"{label}Transpose", _TRANSPOSE, transpose, 0xFF, "Shifts the keys you play.")
    yield _field(f"{key}transpose-on", f"{label}Transpose on", SWITCH, transpose + 1, 0x80, "Turns transposing on.")
    yield _field(f"{key}transpose-mode", f"{label}Transpose mode", modes, transpose + 1, 0x03, "What is transposed.")
    yield _field(f"{key}scale-tuning", f"{label}Scale tuning", _TUNING, tuning, 0xFF, "Tunes each note, from C.")
    touches = choice("medium", "light", "heavy")
    yield _field(f"{key}touch", f"{label}Touch", touches, touch, 0x03, "How hard you must play for a loud note.")


def _user_program() -> Iterator[Row]:
    capitals = {tone.program: tone.name for tone in ToneList("e56").of_kind(kits=False) if tone.msb == 0}
    names = enumerate(product("AB", panel_numbers()))
    tones = PanelTone(radix=256, labels={raw: f"{group}{button} {capitals[raw + 1]}" for raw, (group, button) in names})
    for at, (key, label) in enumerate(_SECTIONS.items()):
        yield _field(f"{key}.volume", f"{label} volume", _LEVEL, at, 0x7F, "How loud this section is.")
        yield _field(f"{key}.on", f"{label} on", SWITCH, at, 0x80, "Whether this section sounds.")
    for key, at, octave_bits in (("upper", 0x0A, 0x03), ("lower", 0x0C, 0x30), ("manual-bass", 0x0E, 0xC0)):
        label, octaves = _SECTIONS[key], Choice(high=2, labels={1: "down", 0: "normal", 2: "up"}, as_listed=True)
        yield _field(f"{key}.tone", f"{label} tone", tones, at, 0xFF, "The tone's group, bank and number.")
        yield _field(f"{key}.variation", f"{label} variation", Steps(high=15), at + 1, 0x0F, _BARE)
        yield _field(f"{key}.octave", f"{label} octave", octaves, 0x19, octave_bits, "Shifts it by an octave.")
    yield _field("manual-drums.kit", "Manual drums kit", _BUTTONS, 0x10, 0x3F, "The kit's bank and number.")
    yield _field("style", "Style", _BUTTONS, 0x12, 0x3F, "The style's bank and number.")
    yield _field("style-from-card", "Style from card", SWITCH, 0x12, 0x40, "Takes the style from a style card.")
    yield _field("style-card", "Style card number", Steps(high=99), 0x24, 0x7F, "The xx of the card TN-SC2-xx.")
    tempo, bend = Linear(low=20, high=250, radix=256, unit="bpm"), Linear(high=24, unit="semitones")
    yield _field("tempo", "Tempo", tempo, 0x13, 0xFF, "The style's speed.")
    yield _field("bend-range", "Bend range", bend, 0x14, 0xFF, "How far the bender moves the pitch.")
    yield _field("reverb-type", "Reverb type", Steps(high=15), 0x17, 0xF0, _BARE)
    yield _field("chorus-type", "Chorus type", Steps(high=15), 0x18, 0xF0, _BARE)
    for at, pad in enumerate("abcdefgh", start=0x1A):
        yield _field(f"pad.{pad}", f"Pad {pad.upper()}", _BYTE, at, 0xFF, f"The pad's sound effect. {_BARE}")
    for label, at, bit, text in _PANEL:
        yield _field(f"panel.{words.slug(label)}", label, SWITCH, at, 1 << bit, text)
    yield _field("split", "Split point", SplitPoint(high=255, radix=256), 0x32, 0xFF, "Where the keys divide.")
    yield from _playing("", "", 0x15, 0x25, 0x31)


def _arranger_globals() -> Iterator[Row]:
    channel, limit = Linear(high=15, zero=-1), Note(low=12, high=120)
    for at, (key, label) in enumerate(_CHANNELS.items()):
        yield _field(f"{key}.channel", f"{label} channel", channel, at, 0x0F, "Its MIDI channel.")
        yield _field(f"{key}.on", f"{label} channel on", SWITCH, at, 0x80, "Whether it uses MIDI.")
    for key, at in (("low", 0x0E), ("high", 0x0F)):
        yield _field(f"note-to-arranger.{key}", f"Note to arranger {key}", limit, at, 0xFF, "Limits the chord keys.")
    yield _field("tune", "Master tune", _BYTE, 0x10, 0xFF, _BARE)
    for label, bit in (("Clock, start and stop", 7), ("Pitch bend", 6), ("Volume", 5), ("Program change", 4)):
        yield _field(f"midi.{words.slug(label)}", label, SWITCH, 0x11, 1 << bit, "Whether it is sent and received.")
    yield _field(
        "midi.sync", "Sync", choice("internal", "MIDI", "auto"), 0x11, 0x0C, "Which clock the arranger follows."
    )
    yield _field("midi.soft-thru", "Soft thru", SWITCH, 0x11, 0x02, "Sends on whatever comes in.")
    yield _field("rx-velocity", "Receive velocity", SWITCH, 0x12, 0x80, "Whether incoming notes keep their velocity.")
    yield _field("rx-velocity-value", "Fixed velocity", _LEVEL, 0x12, 0x7F, "The velocity used when they do not.")


def _gs_globals() -> Iterator[Row]:
    for index in range(16):
        key, label = f"gs.channel.{index + 1}", f"GM/GS channel {index + 1}"
        for at, (setting, text) in enumerate(_GS_MIXER.items(), start=0x17 + 4 * index):
            yield _field(f"{key}.{setting}", f"{label} {setting}", _LEVEL, at, 0x7F, text)
        yield _field(f"{key}.on", f"{label} on", SWITCH, 0x68 + index // 8, 1 << index % 8, "Whether it sounds.")
    upper = Linear(high=16, zero=-1, named={16: "off"})
    yield _field("gs.upper-channel", "GM/GS upper channel", upper, 0x57, 0x1F, "The channel that the keys play.")
    yield _field("gs.tune", "GM/GS master tune", _BYTE, 0x58, 0xFF, _BARE)
    yield from _playing("gs.", "GM/GS ", 0x59, 0x5B, 0x67)
    for label, bit, text in _GS_SWITCHES:
        yield _field(f"gs.{words.slug(label)}", f"GM/GS {label}", SWITCH, 0x6C, 1 << bit, text)
    yield _field("gs.base-on", "GM/GS base on", SWITCH, 0x6D, 0x80, "Whether the backing sounds.")
    yield _field("gs.base-volume", "GM/GS base volume", _LEVEL, 0x6D, 0x7F, "How loud the backing is.")


def fields() -> Iterator[Parameter]:
    rows = list(_user_program())
    for name in panel_numbers():
        owner = f"user.{name}"
        yield from (row.parameter(owner, f"User program {name}", 0, owner, Area.USER_PROGRAMS) for row in rows)
    for row in (*_arranger_globals(), *_gs_globals()):
        yield row.parameter("globals", "Globals", 0, "globals", Area.GLOBALS)
