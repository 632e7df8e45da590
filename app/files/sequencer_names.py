"""A model's tones, kits and drum notes, in the files from which sequencers take their names."""

from collections.abc import Callable
from itertools import groupby
from typing import NamedTuple
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from models import words
from models.errors import BadValue
from models.instruments.instrument import Instrument
from models.parameters.tones import GM2_BANKS, GM2_KIT_BANK, Tone, drum_names, has_drum_list

_MAKER = "Roland"
_CHANNELS = range(1, 17)
_DRUM_CHANNEL = 10
_DOCTYPE = (
    '<!DOCTYPE MIDINameDocument PUBLIC "-//MIDI Manufacturers Association//DTD MIDINameDocument 1.0//EN"'
    ' "http://www.midi.org/dtds/MIDINameDocument10.dtd">'
)


class ToneBank(NamedTuple):
    """What one bank select offers."""

    name: str
    msb: int
    lsb: int
    tones: list[Tone]


def names_file(model: Instrument, ending: str) -> bytes:
    if (write := _WRITERS.get(ending.casefold())) is None:
        said = f"ends in {ending}" if ending else "has no ending"
        raise BadValue(f"The file's name {said}, which names no format. End it in one of: {', '.join(_WRITERS)}.")
    return write(model).encode()


def account(model: Instrument, ending: str) -> list[str]:
    """What the file holds, and then whatever it lacks or assumes."""
    tones, kits = (model.tones.of_kind(kits=kind) for kind in (False, True))
    lines = [f"It names the {model.name}'s {words.counted(len(tones), 'tone')} and {words.counted(len(kits), 'kit')}."]
    if assumed := sum(tone.assumed for tone in tones):
        lines.append(f"The numbers of {words.counted(assumed, 'tone')} are assumed, and their banks say so.")
    if ending.casefold() == ".reabank":
        return [*lines, "This format has no place for the names of drum notes."]
    if borrowed := sum(bool(_drums(kit)) and _has_borrowed_drums(kit) for kit in kits):
        lines.append(f"The drum notes of {words.counted(borrowed, 'kit')} are assumed to be those of the GS kits.")
    if unlisted := sum(not _drums(kit) for kit in kits):
        lines.append(f"E-Keys has no list of the drum notes of {words.counted(unlisted, 'kit')}.")
    return lines


def _banks(model: Instrument, *, kits: bool) -> list[ToneBank]:
    def numbers(tone: Tone) -> tuple[int, int]:
        return tone.msb, tone.lsb or 0

    banks = []
    for (msb, lsb), group in groupby(sorted(model.tones.of_kind(kits=kits), key=numbers), numbers):
        tones = sorted(group)
        name = f"{model.name} {'GM2 ' * (msb in GM2_BANKS)}{'kits' if kits else 'tones'} {msb}:{lsb}"
        banks.append(ToneBank(name + " (assumed)" * any(tone.assumed for tone in tones), msb, lsb, tones))
    return banks


def _drums(kit: Tone) -> dict[int, str]:
    """Never those of a kit that is only near in number: in a sequencer, nothing would say that they may be wrong."""
    return drum_names(kit.program, kit.msb) if has_drum_list(kit.program, kit.msb) else {}


def _has_borrowed_drums(kit: Tone) -> bool:
    return kit.msb != GM2_KIT_BANK and bool(kit.msb or kit.lsb)


def _drum_list_name(model: Instrument, kit: Tone) -> str:
    return f"{model.name} {kit.name}{' (assumed)' * _has_borrowed_drums(kit)}"


def _drum_lists(model: Instrument) -> dict[str, list[tuple[int, str]]]:
    kits = model.tones.of_kind(kits=True)
    return {_drum_list_name(model, kit): sorted(drums.items()) for kit in kits if (drums := _drums(kit))}


def _midnam(model: Instrument) -> str:
    root = Element("MIDINameDocument")
    SubElement(root, "Author").text = "E-Keys"
    device = SubElement(root, "MasterDeviceNames")
    SubElement(device, "Manufacturer").text = _MAKER
    SubElement(device, "Model").text = model.name
    assignments = SubElement(SubElement(device, "CustomDeviceMode", Name="Default"), "ChannelNameSetAssignments")
    for channel in _CHANNELS:
        name_set = "Kits" if channel == _DRUM_CHANNEL else "Tones"
        SubElement(assignments, "ChannelNameSetAssign", Channel=str(channel), NameSet=name_set)
    for name_set, kits in (("Tones", False), ("Kits", True)):
        names = SubElement(device, "ChannelNameSet", Name=name_set)
        available = SubElement(names, "AvailableForChannels")
        for channel in _CHANNELS:
            is_available = (channel == _DRUM_CHANNEL) == kits
            SubElement(available, "AvailableChannel", Channel=str(channel), Available=str(is_available).lower())
        names.extend([_patch_bank(model, bank) for bank in _banks(model, kits=kits)])
    for title, drums in _drum_lists(model).items():
        notes = SubElement(device, "NoteNameList", Name=title)
        for note, name in drums:
            SubElement(notes, "Note", Number=str(note), Name=name)
    indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{_DOCTYPE}\n{tostring(root, encoding="unicode")}\n'


def _patch_bank(model: Instrument, bank: ToneBank) -> Element:
    made = Element("PatchBank", Name=bank.name, ROM="true")
    commands = SubElement(made, "MIDICommands")
    for control, value in ((0, bank.msb), (32, bank.lsb)):
        SubElement(commands, "ControlChange", Control=str(control), Value=str(value))
    patches = SubElement(made, "PatchNameList", Name=bank.name)
    for tone in bank.tones:
        patch = SubElement(patches, "Patch", Number=str(tone.program), Name=tone.name)
        patch.set("ProgramChange", str(tone.program - 1))
        if tone.is_kit and _drums(tone):
            SubElement(patch, "UsesNoteNameList", Name=_drum_list_name(model, tone))
    return made


def _cakewalk(model: Instrument) -> str:
    """Kits are an instrument of their own, since they share bank numbers with tones."""
    tones, kits = _banks(model, kits=False), _banks(model, kits=True)
    lines = [f"; {_MAKER} {model.name}, written by E-Keys", "", ".Patch Names"]
    for bank in (*tones, *kits):
        lines += ["", f"[{bank.name}]", *(f"{tone.program - 1}={tone.name}" for tone in bank.tones)]
    lines += ["", ".Note Names"]
    for title, drums in _drum_lists(model).items():
        lines += ["", f"[{title}]", *(f"{note}={name}" for note, name in drums)]
    lines += ["", ".Instrument Definitions"]
    for title, banks in ((model.name, tones), (f"{model.name} Drums", kits)):
        lines += ["", f"[{_MAKER} {title}]", "BankSelMethod=0"]
        lines += [f"Patch[{128 * bank.msb + bank.lsb}]={bank.name}" for bank in banks]
    for bank in kits:
        lines += [
            f"Key[{128 * bank.msb + bank.lsb},{kit.program - 1}]={_drum_list_name(model, kit)}"
            for kit in filter(_drums, bank.tones)
        ]
    return "\r\n".join([*lines, "Drum[*,*]=1", ""])


def _reaper(model: Instrument) -> str:
    lines = [f"// {_MAKER} {model.name}, written by E-Keys. The kits are for channel {_DRUM_CHANNEL}."]
    for bank in (*_banks(model, kits=False), *_banks(model, kits=True)):
        lines += ["", f"Bank {bank.msb} {bank.lsb} {bank.name}"]
        lines += [f"{tone.program - 1} {tone.name}" for tone in bank.tones]
    return "\n".join([*lines, ""])


_WRITERS: dict[str, Callable[[Instrument], str]] = {".midnam": _midnam, ".ins": _cakewalk, ".reabank": _reaper}
