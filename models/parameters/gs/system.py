"""Master settings, reverb, chorus and the insertion effect."""

from collections.abc import Iterator

from models.errors import BadValue
from models.parameters import effects
from models.parameters.gs.options import GsOptions, block_number
from models.parameters.parameter import Parameter, Row
from models.parameters.scales import Linear, Pan, Series, Steps, Text, choice
from models.protocol.sysex import address

LEVEL = Steps()
KEY_SHIFT = Linear(low=0x28, high=0x58, zero=64, unit="semitones")
RESERVED_VOICES = Steps(high=24)
_PRE_LPF = Steps(high=7)
_MASTER_TUNE = Linear(size=4, radix=16, low=0x18, high=0x7E8, zero=0x400, step=0.1, digits=1, unit="cents")
_OPTIONAL = {"name", "voice-reserve", "send-to-chorus", "pre-delay", "chorus-send", "depth"}


class VoiceReserve(Series):
    """Shown in part order, and sent in block order."""

    limit: int

    def holds(self, data: bytes) -> bool:
        return super().holds(data) and sum(data) <= self.limit

    def parse(self, typed: str) -> bytes:
        data = super().parse(typed)
        if sum(data) > self.limit:
            raise BadValue(f"These add up to {sum(data)} voices, and the keyboard has {self.limit}.")
        return data


# fmt: off
_MASTER = (
    Row("tune", 0x00, "Tune", _MASTER_TUNE, b"\0\4\0\0", "Moves the whole instrument's pitch, to match other players.",
        at=0, packing="nibbles"),
    Row("volume", 0x04, "Volume", LEVEL, 127, "The loudness of all parts together.", at=2),
    Row("key-shift", 0x05, "Key shift", KEY_SHIFT, 64, "Transposes every melodic part.", at=5),
    Row("pan", 0x06, "Pan", Pan(low=1, leftmost="L64"), 64, "Moves the whole mix left or right.", at=6),
)
# fmt: on


def _common(options: GsOptions) -> list[Row]:
    order = tuple(block_number(part) for part in range(1, 17))
    reserve = VoiceReserve(size=16, item=RESERVED_VOICES, order=order, limit=options.voice_limit or 0)
    voices = "Voices kept for each part, so that its notes are not cut off when the keyboard runs out."
    return [
        Row("name", 0x00, "Name", Text(size=16), b" " * 16, "A name for this setup.", at=0),
        Row("voice-reserve", 0x10, "Voice reserve", reserve, bytes([2, 6, *[2] * 8, *[0] * 6]), voices, at=16),
    ]


def _reverb() -> list[Row]:
    kinds = choice(*(macro.name for macro in effects.macros("reverb")))
    return [
        Row("macro", 0x30, "Type", kinds, 4, "A ready-made reverb. Choosing one resets the other reverb settings.", 34),
        Row("character", 0x31, "Character", kinds, 4, "The kind of space, leaving the other settings as they are.", 35),
        Row("pre-lpf", 0x32, "Pre-LPF", _PRE_LPF, 0, "Takes treble off what enters the reverb: higher is darker.", 36),
        Row("level", 0x33, "Level", LEVEL, 64, "How loud the reverb is.", 37),
        Row("time", 0x34, "Time", LEVEL, 64, "How long the reverb rings, or how late the delay's echo comes.", 38),
        Row("feedback", 0x35, "Feedback", LEVEL, 0, "How often the echo repeats, with the two delay characters.", 39),
        Row("send-to-chorus", 0x36, "Send to chorus", LEVEL, 0, "How much reverb goes on into the chorus.", 40),
        Row("pre-delay", 0x37, "Pre-delay", Linear(unit="ms"), 0, "The pause before the reverb begins."),
    ]


def _chorus() -> list[Row]:
    kinds = choice(*(macro.name for macro in effects.macros("chorus")))
    return [
        Row("macro", 0x38, "Type", kinds, 2, "A ready-made chorus. Choosing one resets the other chorus settings.", 42),
        Row("pre-lpf", 0x39, "Pre-LPF", _PRE_LPF, 0, "Takes treble off what enters the chorus: higher is darker.", 43),
        Row("level", 0x3A, "Level", LEVEL, 64, "How loud the chorus is.", 44),
        Row("feedback", 0x3B, "Feedback", LEVEL, 8, "Feeds the chorus back into itself, for a flanger's ring.", 45),
        Row("delay", 0x3C, "Delay", LEVEL, 80, "How far the chorus lags behind the dry sound.", 46),
        Row("rate", 0x3D, "Rate", LEVEL, 3, "How fast the chorus wavers.", 47),
        Row("depth", 0x3E, "Depth", LEVEL, 19, "How widely the chorus wavers.", 48),
        Row("send-to-reverb", 0x3F, "Send to reverb", LEVEL, 0, "How much chorus goes on into the reverb.", 49),
    ]


def _mfx(table: effects.MfxTable) -> list[Row]:
    slot_help = "One of the effect's settings. What it does depends on the type."
    return [
        Row("type", 0x00, "Type", table.type_scale, effects.THRU, "The effect. Choosing one resets its settings."),
        *(Row(str(slot), 2 + slot, f"Parameter {slot}", LEVEL, None, slot_help) for slot in effects.SLOTS),
        Row("reverb-send", 0x17, "Reverb send", LEVEL, 40, "How much of the effect's output goes to the reverb."),
        Row("chorus-send", 0x18, "Chorus send", LEVEL, 0, "How much of the effect's output goes to the chorus."),
        Row("depth", 0x1A, "Depth", LEVEL, 127, "How strongly the effect is heard."),
    ]


def parameters(options: GsOptions) -> Iterator[Parameter]:
    common = address("40 01 00")
    groups = [
        ("master", "Master", address("40 00 00"), "system", list(_MASTER)),
        ("master", "Master", common, "common", _common(options)),
        ("reverb", "Reverb", common, "common", _reverb()),
        ("chorus", "Chorus", common, "common", _chorus()),
    ]
    if options.mfx:
        groups.append(("mfx", options.mfx.title, address("40 03 00"), "", _mfx(options.mfx)))
    defaults = dict(options.defaults)
    for owner, title, base, block, rows in groups:
        for row in rows:
            name = f"{owner}.{row.key}"
            if owner == "chorus" or row.key not in _OPTIONAL or name in options.extras:
                yield row._replace(default=defaults.get(name, row.default)).parameter(owner, title, base, block)
