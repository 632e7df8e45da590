"""A part's parameters."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from models.parameters.effects import PartEfx
from models.parameters.gs.options import GsOptions, PartSet, block_number
from models.parameters.gs.system import KEY_SHIFT, LEVEL, RESERVED_VOICES
from models.parameters.parameter import Parameter, Row
from models.parameters.scales import SWITCH, Bytes, Linear, Note, Pan, Steps, Value, choice
from models.parameters.tones import ToneNumber
from models.parameters.tunings import ScaleTuning
from models.protocol.sysex import address, from_septets

_MATRIX_PAGE = address("00 10 00")
_MFX_PAGE = address("00 30 00")
# Files, libraries and scripts hold the older key.
_STORED_KEYS = {"bank-lsb-range": "undocumented-28"}

# key, address, label, and the byte and bit in the dump
_RECEIVE_SWITCHES = (
    ("bend", 0x03, "pitch bend", 2, 6),
    ("channel-pressure", 0x04, "channel pressure", 2, 5),
    ("program-change", 0x05, "program changes", 2, 4),
    ("control-change", 0x06, "control changes", 2, 3),
    ("poly-pressure", 0x07, "poly pressure", 2, 2),
    ("note", 0x08, "notes", 2, 1),
    ("rpn", 0x09, "RPN", 3, 0),
    ("nrpn", 0x0A, "NRPN", 2, 7),
    ("modulation", 0x0B, "modulation", 3, 1),
    ("volume", 0x0C, "volume", 3, 2),
    ("pan", 0x0D, "pan", 3, 3),
    ("expression", 0x0E, "expression", 3, 4),
    ("hold", 0x0F, "hold pedal", 3, 5),
    ("portamento", 0x10, "portamento", 3, 6),
    ("sostenuto", 0x11, "sostenuto pedal", 3, 7),
    ("soft", 0x12, "soft pedal", 2, 0),
)
_TONE_MODIFY = (
    ("vibrato-rate", "Vibrato rate", "Makes the tone's vibrato faster or slower."),
    ("vibrato-depth", "Vibrato depth", "Makes the tone's vibrato wider or narrower."),
    ("cutoff", "Cutoff", "Makes the tone brighter or duller."),
    ("resonance", "Resonance", "Adds a ringing peak at the filter's edge."),
    ("attack", "Attack", "Makes notes start more slowly or more sharply."),
    ("decay", "Decay", "Makes held notes fade later or sooner."),
    ("release", "Release", "Makes notes ring longer or shorter after the key is let go."),
    ("vibrato-delay", "Vibrato delay", "Makes the vibrato set in later or sooner."),
)
MATRIX_SOURCES = {
    "mod": "Modulation",
    "bend": "Pitch bend",
    "channel-pressure": "Channel pressure",
    "poly-pressure": "Poly pressure",
    "cc1": "Controller 1",
    "cc2": "Controller 2",
}


class LsbRange(Bytes):
    """From, to, and a third byte that the manual does not describe. Three bytes in hexadecimal are taken too."""

    size: int = 3

    def value(self, data: bytes) -> Value:
        return self.file_text(data)

    def text(self, data: bytes) -> str:
        return f"{data[0]} to {data[1]}" + (f", {data[2]}" if data[2] else "")

    def file_text(self, data: bytes) -> str:
        return super().text(data)

    def parse(self, typed: str) -> bytes:
        span = re.fullmatch(r"([0-9]{1,3})(?:to|-)([0-9]{1,3})(?:,([0-9]{1,3}))?", typed.replace(" ", "").casefold())
        if not span:
            return super().parse(typed)
        numbers = [int(number) for number in span.groups("0")]
        if max(numbers) > 127:
            raise self._refuse(typed)
        return bytes(numbers)

    def range_text(self) -> str:
        return "first to last (0 to 127, as in 64 to 67), or 3 hexadecimal bytes"


def stored_name(name: str) -> str:
    owner, dot, key = name.rpartition(".")
    return owner + dot + _STORED_KEYS.get(key, key)


class Destination(NamedTuple):
    label: str
    scale: Linear
    effect: str


def _lfo(number: int) -> dict[str, Destination]:
    rate = Linear(zero=64, step=10 / 64, digits=1, top=10, unit="Hz")
    pitch, cutoff = Linear(step=600 / 127, unit="cents"), Linear(step=2400 / 127, unit="cents")
    amplitude = Linear(step=100 / 127, digits=1, unit="%")
    return {
        f"lfo{number}-rate": Destination(f"LFO{number} rate", rate, f"speeds up or slows LFO {number}"),
        f"lfo{number}-pitch": Destination(f"LFO{number} pitch", pitch, f"adds vibrato from LFO {number}"),
        f"lfo{number}-filter": Destination(f"LFO{number} filter", cutoff, f"adds wah from LFO {number}"),
        f"lfo{number}-amplitude": Destination(f"LFO{number} level", amplitude, f"adds tremolo from LFO {number}"),
    }


MATRIX_DESTINATIONS = {
    "pitch": Destination("pitch", KEY_SHIFT, "moves the pitch"),
    "cutoff": Destination("cutoff", Linear(zero=64, step=150, top=9600, unit="cents"), "opens or closes the filter"),
    "amplitude": Destination("level", Linear(zero=64, step=100 / 64, digits=1, top=100, unit="%"), "moves the level"),
    **_lfo(1),
    **_lfo(2),
}


def _matrix() -> Iterator[Row]:
    for row, (source, source_label) in enumerate(MATRIX_SOURCES.items()):
        for column, (target, destination) in enumerate(MATRIX_DESTINATIONS.items()):
            key, scale = f"{source}.{target}", destination.scale
            if key == "bend.pitch":
                scale = Linear(low=0x40, high=0x58, zero=64, unit="semitones")
            default = {"bend.pitch": 0x42, "mod.lfo1-pitch": 0x0A}.get(key, int(scale.zero))
            label, text = (
                f"{source_label} to {destination.label}",
                f"How far {source_label.lower()} {destination.effect}.",
            )
            at = 40 + 12 * row + column + (column >= 3)
            yield Row(key, _MATRIX_PAGE + 16 * row + column, label, scale, default, text, at)


def _rows(options: GsOptions) -> Iterator[Row]:
    """In the order in which they can be sent: what reloads other values comes first."""
    span = options.tone_modify_span
    modify = Linear(low=64 - span, high=min(64 + span, 127), zero=64)
    offset = Linear(size=2, radix=16, low=8, high=0xF8, zero=0x80, step=0.1, digits=1, unit="Hz")
    fine = Linear(size=2, high=0x3FFF, zero=0x2000, step=100 / 0x2000, digits=2, top=100, unit="cents")
    tuning = ScaleTuning(size=12, item=Linear(zero=64, unit="cents"), order=tuple(range(12)), unit="cents")
    # fmt: off
    yield from (
        Row("rhythm", 0x15, "Rhythm", choice("off", "map 1", "map 2"), 0,
            "Makes this a drum part, playing one of the two drum maps.", 5, 0x70, "rhythm"),
        Row("tone", 0x00, "Tone", ToneNumber(), b"\0\0",
            "The sound that the part plays. A new drum kit resets its drum map.", 0),
        Row("rx-channel", 0x02, "MIDI channel", Linear(high=16, zero=-1, named={16: "off"}), 0,
            "The channel that the part listens to.", 4),
    )
    for key, location, label, at, bit in _RECEIVE_SWITCHES:
        yield Row(f"rx-{key}", location, f"Receive {label}", SWITCH, int(key != "nrpn"),
                  f"Whether the part responds to {label}.", at, 1 << bit)
    yield from (
        Row("mono-poly", 0x13, "Voicing", choice("mono", "poly"), 1, "One note at a time, or chords.", 5, 0x80),
        Row("key-shift", 0x16, "Key shift", KEY_SHIFT, 64, "Transposes the part.", 6),
        Row("pitch-offset", 0x17, "Pitch offset", offset, b"\x08\x00",
            "Detunes every note by the same number of hertz, for an even beating against another part.",
            7, packing="nibbles"),
        Row("level", 0x19, "Level", LEVEL, 100, "How loud the part is.", 8),
        Row("velocity-depth", 0x1A, "Velocity depth", LEVEL, 64, "How much your touch changes the loudness.", 10),
        Row("velocity-offset", 0x1B, "Velocity offset", LEVEL, 64, "Makes every note play harder or softer.", 11),
        Row("pan", 0x1C, "Pan", Pan(), 64, "Places the part between left and right, or each note at random.", 9),
        Row("key-low", 0x1D, "Lowest key", Note(), 0, "Keys below this one are silent.", 12),
        Row("key-high", 0x1E, "Highest key", Note(), 127, "Keys above this one are silent.", 13),
        Row("cc1-number", 0x1F, "Controller 1 number", Steps(high=95), 16,
            "The control change that acts as controller 1 in the matrix.", 38),
        Row("cc2-number", 0x20, "Controller 2 number", Steps(high=95), 17,
            "The control change that acts as controller 2 in the matrix.", 39),
        Row("chorus", 0x21, "Chorus", LEVEL, 0, "How much of the part goes to the chorus.", 14),
        Row("reverb", 0x22, "Reverb", LEVEL, 40, "How much of the part goes to the reverb.", 15),
        *(Row(key, 0x30 + index, label, modify, 64, text, 16 + index)
          for index, (key, label, text) in enumerate(_TONE_MODIFY)),
        Row("scale-tuning", 0x40, "Scale tuning", tuning, b"\x40" * 12,
            "Tunes each of the twelve notes, from C, in every octave.", 26),
        *_matrix(),
        Row("coarse-tune", None, "Coarse tune", KEY_SHIFT, 64, "Retunes the part in semitones, on top of key shift."),
        Row("portamento", None, "Portamento", SWITCH, 0, "Makes each note glide from the one before."),
        Row("portamento-time", None, "Portamento time", LEVEL, 0, "How long a glide takes, from 0, the quickest."),
    )
    optional = {
        "assign-mode": Row("assign-mode", 0x14, "Repeated notes", choice("single", "limited multi", "full multi"), 1,
                           "Whether a repeated note cuts off the one before.", 5, 0x03),
        "rx-bank-select": Row("rx-bank-select", 0x23, "Receive bank select", SWITCH, 1,
                              "Whether the part responds to bank select."),
        "rx-bank-lsb": Row("rx-bank-lsb", 0x24, "Receive bank LSB", SWITCH, 1,
                           "Whether the part responds to the second half of bank select."),
        "tone-lsb": Row("tone-lsb", None, "Tone bank LSB", LEVEL, None,
                        "The part of a tone's number that only a control change can carry.", hidden=True),
        "tone-remain": Row("tone-remain", 0x25, "Tone remain", SWITCH, 1,
                           "Whether sounding notes carry on when the tone is changed."),
        "bank-lsb-range": Row(_STORED_KEYS["bank-lsb-range"], 0x28, "Bank Select LSB Range", LsbRange(), None,
                              "The first and last bank LSB, at first 64 to 67. Its other name is bank-lsb-range."),
        "fine-tune": Row("fine-tune", 0x2A, "Fine tune", fine, b"\x40\x00", "Detunes the part by up to a semitone."),
        "mfx-switch": Row("mfx", _MFX_PAGE + 0x22, "MFX", SWITCH, 0, "Sends the part through the insertion effect."),
        "part-efx": Row("mfx", _MFX_PAGE + 0x23, "EFX", PartEfx(), bytes(6),
                        "Sends the part through the insertion effect."),
    }
    # fmt: on
    yield from (row for feature, row in optional.items() if feature in options.extras)
    if "fine-tune" not in options.extras:
        # Every model takes it as an RPN. The extra is its address.
        yield optional["fine-tune"]._replace(offset=None)


def _own_defaults(number: int) -> dict[str, int]:
    return {"rx-channel": number - 1} | ({"rhythm": 1, "assign-mode": 0} if number == 10 else {})


def parameters(options: GsOptions, parts: PartSet) -> Iterator[Parameter]:
    rows = list(_rows(options))
    for number in range(1, 17):
        owner, title = f"{parts.prefix}.{number}", f"{parts.title} {number}"
        base = from_septets(bytes([parts.page, 0x10 + block_number(number), 0]))
        defaults = dict(options.defaults) | _own_defaults(number)
        for row in rows:
            own = row._replace(default=defaults[row.key]) if row.key in defaults else row
            yield own.parameter(owner, title, base, owner)
        if "part-voice-reserve" in options.extras:
            text = "Voices kept for this part, so that its notes are not cut off when the piano runs out."
            reserve = Row("voice-reserve", number - 1, "Voice reserve", RESERVED_VOICES, 24 * (number == 4), text)
            yield reserve.parameter(owner, title, address("40 01 10"), "")
