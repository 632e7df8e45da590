"""What in a song will not play as meant on one model, and a copy in which what can be is put right."""

from collections.abc import Iterator
from enum import StrEnum
from typing import NamedTuple

from models import words
from models.codecs.decode import guess
from models.codecs.decode.working import by_location
from models.errors import BadMessage
from models.instruments.instrument import Instrument
from models.parameters.gs import bulk
from models.parameters.tones import GM2_BANKS, Tone
from models.protocol import sysex, wire
from models.protocol.modes import mode_of
from models.protocol.sysex import DT1, GS, Message
from models.songs import nearest
from models.songs.edits import SongEdits, Wanted
from models.songs.outline import Outline, Passage
from models.songs.rewriting import OTHER_RESET
from models.songs.sending import runs_on, single_messages
from models.songs.song import is_note_on
from models.songs.spacing import Wire

_XG = b"\xf0\x43"
_EFFECT_PAGES = {"40 01": "delay", "40 02": "equalizer", "40 03": "insertion effect", "40 4": "insertion effect"}
_SECOND_DRUM_MAP = b"\x02"


class Fault(StrEnum):
    TONE = "tone"
    KIT = "kit"
    BANK = "bank"
    EFFECT = "effect"
    SPACING = "spacing"
    CHECKSUM = "checksum"
    OTHER_INSTRUMENT = "other instrument"
    FILE = "file"


class Finding(NamedTuple):
    kind: Fault
    text: str
    # What a fix does about it, or nothing if it cannot.
    fix: str = ""

    def __str__(self) -> str:
        return f"{self.text} {self.fix}".strip()


def findings(outline: Outline, edits: SongEdits | None = None) -> list[Finding]:
    """Less what `edits` have seen to already."""
    edits = edits or SongEdits()
    wanted = Wanted(outline, edits)
    firsts: dict[tuple[str, Tone], Finding] = {}
    for finding, passage, _ in _tones(outline):
        if wanted.tone(passage.owner, passage.start) is None:
            firsts.setdefault((passage.owner, passage.asked), finding)
    return [*firsts.values(), *_messages(outline), *(() if edits.is_respaced else _spacing(outline))]


def fixes(outline: Outline) -> SongEdits:
    """The nearest tones, and proper spacing."""
    found = [(passage, tone) for _, passage, tone in _tones(outline)]
    drums = {f"{passage.owner}.rhythm": _SECOND_DRUM_MAP for passage, tone in found if tone.is_kit > passage.is_kit}
    tones = {(passage.owner, passage.number): tone for passage, tone in found}
    return SongEdits(drums, tones=tones, is_respaced=any(_spacing(outline)))


def _tones(outline: Outline) -> Iterator[tuple[Finding, Passage, Tone]]:
    is_xg = any(one.data.startswith(_XG) and OTHER_RESET.match(one.data) for one in outline.song.events)
    for passages in outline.passages.values():
        wants_drums = all(nearest.is_kit_bank(one.asked.msb, is_xg=is_xg) for one in passages)
        for passage in passages:
            if found := _tone(outline, passage, kit=passage.is_kit or wants_drums, is_xg=is_xg):
                yield found[0], passage, found[1]


def _tone(outline: Outline, passage: Passage, *, kit: bool, is_xg: bool) -> tuple[Finding, Tone] | None:
    model, program, msb, lsb = outline.model, passage.asked.program, passage.asked.msb, passage.asked.lsb or 0
    # A model with no bank LSB plays a Sound Canvas's tone whichever of its maps is named.
    has_lsb = f"{passage.owner}.tone-lsb" in model.parameters or is_xg or msb in GM2_BANKS
    asked, noun = Tone(program, msb, lsb * has_lsb), "kit" if kit else "tone"
    where = f"{model.parts[passage.owner].title}, from {outline.song.timing.place(passage.tick)},"
    is_xg_bank = is_xg and bool(msb or lsb)
    if (listed := nearest.listed_tone(model, asked, kit=kit)) and not is_xg_bank:
        if listed.data == passage.tone.data and kit == passage.is_kit:
            return None
        text = f"{where} asks for {listed.name}, but the {model.name} does not hear its bank number there."
        return Finding(Fault.BANK, text, "A fix makes it heard."), listed
    near = nearest.nearest_tone(model, asked, kit=kit, is_xg=is_xg_bank)
    name = "" if is_xg_bank else nearest.name_elsewhere(asked, kit=kit)
    family = "XG " if is_xg_bank else "GM2 " if msb in GM2_BANKS else ""
    text = f"{where} asks for {family}{noun} {asked.number}{f' ({name})' * bool(name)}, which the {model.name} lacks."
    kind = Fault.BANK if family else Fault.KIT if kit else Fault.TONE
    return Finding(kind, text, f"The nearest is {near.name.removesuffix('.')}."), near


def _messages(outline: Outline) -> Iterator[Finding]:
    places: dict[tuple[Fault, str], list[int]] = {}
    for tick, _, data, is_ours in outline.song.events:
        if is_ours and data[0] == 0xF0 and (fault := _message_fault(outline.model, data)):
            places.setdefault(fault, []).append(tick)
    for (kind, text), ticks in places.items():
        yield Finding(kind, f"{_counted(outline, ticks)}: {text}.")


def _counted(outline: Outline, ticks: list[int], noun: str = "SysEx message") -> str:
    return f"{words.counted(len(ticks), noun)}, {'from' if ticks[1:] else 'in'} {outline.song.timing.place(ticks[0])}"


def _message_fault(model: Instrument, data: bytes) -> tuple[Fault, str] | None:
    try:
        message = sysex.parse(data)
    except BadMessage as fault:
        return Fault.CHECKSUM, f"damaged, so that the keyboard ignores it ({fault})"
    if mode := mode_of(data):
        return None if mode in model.modes else (Fault.OTHER_INSTRUMENT, f"{mode.label}, which the {model.name} lacks")
    if data.startswith(_XG):
        return Fault.OTHER_INSTRUMENT, f"for Yamaha's XG, whose effects and settings the {model.name} does not have"
    if message is None:
        is_taken = bool(single_messages(model, data))
        return None if is_taken else (Fault.OTHER_INSTRUMENT, f"for {guess.addressee(data)}")
    if message.command != DT1 or message.protocol != GS:
        return Fault.OTHER_INSTRUMENT, "no setting of a song, but a request, a display's text or stored memory"
    return _write_fault(model, message)


def _write_fault(model: Instrument, message: Message) -> tuple[Fault, str] | None:
    if bulk.is_bulk_address(message.address):
        lacking = f"a bulk dump, which the {model.name} does not take. E-Keys sends its parts and effects as it plays"
        return None if model.gs.bulk else (Fault.OTHER_INSTRUMENT, lacking)
    if message.device_id not in model.device_ids:
        return Fault.OTHER_INSTRUMENT, f"for device ID {message.device_id}, which the {model.name} cannot have"
    parameter, _ = by_location(model).get(message.address, (None, 0))
    written = GS.written(message.address)
    if parameter is None:
        effect = next((name for page, name in _EFFECT_PAGES.items() if written.startswith(page)), "")
        if effect and (effect != "delay" or written >= "40 01 50"):
            return Fault.EFFECT, f"for another model's {effect}, which the {model.name} does not have"
        return Fault.OTHER_INSTRUMENT, f"for GS settings that the {model.name} does not have"
    if parameter.name == "mfx.type" and model.gs.mfx and message.data[:2] not in model.gs.mfx.types:
        return Fault.EFFECT, f"another model's effect type ({sysex.to_hex(message.data[:2])})"
    if len(message.data) == parameter.size and not parameter.scale.holds(message.data):
        return Fault.OTHER_INSTRUMENT, f"a value outside the {model.name}'s range"
    return None


def _spacing(outline: Outline) -> Iterator[Finding]:
    model, song, line = outline.model, outline.song, Wire(outline.model)
    close, early, running = list[int](), list[int](), list[int]()
    for (tick, _, data, is_ours), seconds in zip(song.events, song.seconds, strict=True):
        if is_ours:
            if line.is_too_soon(seconds, data) and (data[0] >= 0xB0 or is_note_on(data)):
                (early if max(seconds, line.free_at) < line.resting_until else close).append(tick)
            running += [tick] * (data[0] == 0xF0 and runs_on(model, data))
            line.send(seconds, data)
    lost, fix = f"The {model.name} may miss what comes so soon.", "A fix spaces them out."
    if close:
        gap = f"less than {wire.GAP_SECONDS * 1000:.0f} ms after the one before"
        yield Finding(Fault.SPACING, f"{_counted(outline, close)}: too close together, {gap}. {lost}", fix)
    if early:
        yield Finding(Fault.SPACING, f"{_counted(outline, early, 'message')}: too soon after a reset. {lost}", fix)
    if running:
        text = f"{_counted(outline, running)}: several settings in one, which the {model.name} may ignore."
        yield Finding(Fault.SPACING, text, "A fix sends them one by one.")
