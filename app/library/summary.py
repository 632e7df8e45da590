"""What an entry holds, in words: one line for the list, the words that find it, and a fuller account."""

from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

from app.library.entry import Kind
from models import words
from models.instruments.instrument import Instrument
from models.parameters import tunings
from models.parameters.parameter import Area, Parameter, Values
from models.parameters.stored import Packets, record_of
from models.remarks import Line
from models.setups.setup import Setup
from models.setups.sounds import home_parts
from models.setups.values import in_context, text_of, tone_of

_EFFECTS = {"reverb.macro": "Reverb", "chorus.macro": "Chorus", "mfx.type": "Insertion effect"}
_NOUNS = {Area.USER_PROGRAMS: "user program", Area.SONGS: "song", Area.CARD: "card item"}
_PROGRAM_KEYS = ("style", "tempo")
# A setup of no more values than this is listed in full.
_FEW = 40


class SummaryLine(NamedTuple):
    label: str
    text: str


class Summary(NamedTuple):
    headline: str
    # What a search by content looks through.
    contents: str


class Description(NamedTuple):
    """Of a file that is kept whole."""

    # What can be tried or compared of it, for the model that it is filed under.
    setup: Setup
    summary: Summary
    lines: list[SummaryLine]
    # What an import tells, and those of them that mean damage.
    problems: Sequence[Line] = ()
    damage: Sequence[Line] = ()


def summarise(setup: Setup, kind: Kind) -> Summary:
    model, values = setup.instrument, setup.values
    tones = {owner: tone for owner in model.parts if (tone := tone_of(model, values, owner))}
    # Parts that nobody has touched would make every dump begin with "Piano 1".
    chosen = sorted(tones, key=lambda owner: values[f"{owner}.tone"] == model.defaults.get(f"{owner}.tone"))
    sounds = [tones[owner].name or tones[owner].number for owner in chosen]
    effects = [
        _text(model, values, name) if model.parameters[name].scale.holds(values[name]) else f"Unknown {label.lower()}"
        for name, label in _EFFECTS.items()
        if name in values
    ]
    scales = list(_tunings(model, values).values())
    titles = [_text(model, values, name) for name in ("master.name", "drum.1.name", "drum.2.name") if name in values]
    programs = [line.text for key, packets in setup.stored.items() for line in program_lines(model, key, packets)]
    leading = programs if kind is Kind.USER_PROGRAM else _stored_counts(setup)
    shown = list(dict.fromkeys([*leading, *sounds, *effects, *scales]))
    headline = words.listed(shown, 4) or ", ".join(f"{label} {text}" for label, text in _settings(setup, 3))
    families = [tone.family for tone in tones.values()]
    return Summary(headline, "\n".join(dict.fromkeys([*shown, *programs, *families, *titles])))


def summary(setup: Setup, kind: Kind) -> list[SummaryLine]:
    model, values = setup.instrument, setup.values
    lines = [SummaryLine("Stored memory", ", ".join(_stored_counts(setup)))] if setup.stored else []
    if kind in (Kind.USER_PROGRAM, Kind.SONG) and model.memory:
        [(key, packets)] = setup.stored.items()
        size = SummaryLine("Size", words.counted(sum(len(packet.data) for packet in packets), "byte"))
        return [SummaryLine("From", model.memory.item(key).label), *(program_lines(model, key, packets) or [size])]
    if kind is Kind.TUNING:
        [(name, data)] = values.items()
        return [SummaryLine("Tuning", _tuning_name(data)), SummaryLine("Cents from C", _text(model, values, name))]
    if kind is Kind.SOUND:
        telling = {name: data for name, data in values.items() if data != model.defaults.get(name) or ".tone" in name}
        lines = _settings(Setup(model=setup.model, values=telling), len(telling))
        # It goes onto the hands, whichever parts they play.
        for hand, owner in home_parts(model).items():
            title = f"{model.parts[owner].title} "
            lines = [one._replace(label=one.label.replace(title, f"{hand.label} ")) for one in lines]
        return lines
    if kind in (Kind.EFFECT, Kind.PART) or len(values) <= _FEW:
        return lines + _settings(setup, len(values), changed_only=kind is Kind.PART)
    lines += [SummaryLine(label, _text(model, values, name)) for name, label in _EFFECTS.items() if name in values]
    for owner, part in model.parts.items():
        if held := [key for key in ("tone", "level") if f"{owner}.{key}" in values]:
            texts = [("level " if key == "level" else "") + _text(model, values, f"{owner}.{key}") for key in held]
            lines.append(SummaryLine(part.title, ", ".join(texts)))
    if scales := dict.fromkeys(_tunings(model, values).values()):
        lines.append(SummaryLine("Tuning", ", ".join(scales)))
    for number, names in model.drum_maps.items():
        if count := sum(name in values for name in names):
            lines.append(SummaryLine(f"Drum map {number}", words.counted(count, "value")))
    return lines or _settings(setup, _FEW)


def program_lines(model: Instrument, key: str, packets: Packets) -> list[SummaryLine]:
    """A user program's tones, style and tempo. Nothing where its contents are not documented."""
    fields = _telling_fields(model, key)
    record = record_of(packets) if fields else b""
    texts = ((one, one.scale.text(one.place.read(record))) for one in fields if one.place)
    return [SummaryLine(one.label, f"style {text}" if one.key == "style" else text) for one, text in texts]


@cache
def _telling_fields(model: Instrument, key: str) -> list[Parameter]:
    return [one for one in model.by_owner.get(key, ()) if one.key.endswith(".tone") or one.key in _PROGRAM_KEYS]


def _text(model: Instrument, values: Values, name: str) -> str:
    return text_of(model, values, model.parameters[name])


def _settings(setup: Setup, limit: int, *, changed_only: bool = False) -> list[SummaryLine]:
    model, values = setup.instrument, setup.values

    def telling() -> Iterator[Parameter]:
        for name in sorted(values, key=lambda name: (not name.endswith(".tone"), model.order[name])):
            one = in_context(model, values, model.parameters[name])
            is_idle_slot = one.owner == "mfx" and one.key.isdigit() and one is model.parameters[name]
            is_usual = changed_only and one.key != "tone" and values[name] == one.default
            if not (one.hidden or is_usual or (is_idle_slot and "mfx.type" in values)):
                yield one

    return [
        SummaryLine(one.label if changed_only else one.full_label, _text(model, values, one.name))
        for one, _ in zip(telling(), range(limit), strict=False)
    ]


def _stored_counts(setup: Setup) -> list[str]:
    memory = setup.instrument.memory
    areas = [item.area for item in memory.items if item.key in setup.stored] if memory else []
    return [
        words.counted(areas.count(one), _NOUNS[one]) if one in _NOUNS else one.value for one in dict.fromkeys(areas)
    ]


def _tunings(model: Instrument, values: Values) -> dict[str, str]:
    held = {owner: values.get(f"{owner}.scale-tuning") for owner in model.parts}
    return {
        owner: _tuning_name(data) for owner, data in held.items() if data and (set(data) != {64} or len(values) == 1)
    }


def _tuning_name(data: bytes) -> str:
    return _known_tunings().get(data, "Own tuning")


@cache
def _known_tunings() -> dict[bytes, str]:
    known: dict[bytes, str] = {}
    for at_home in (True, False):
        for name in tunings.PRESETS:
            for tonic in [None] if at_home else range(12):
                known.setdefault(tunings.to_data(tunings.preset(name, tonic)), f"{name.capitalize()} tuning")
    return known
