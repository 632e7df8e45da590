"""Finding a MIDI port by a name that a person typed, or that was remembered from another day."""

import difflib
import re
from collections.abc import Sequence

from models.errors import PortError

_ALSA_NUMBERS = re.compile(r" \d+:\d+$")
_WINDOWS_INDEX = re.compile(r" \d+$")
# Windows puts "2- " before a device that has moved to another USB socket, or that is the second of its kind.
_WINDOWS_INSTANCE = re.compile(r"(^|(?<=\())\d+- ")
# The systems' own synthesizers and loops, which lead to no keyboard.
_BUILT_IN = re.compile(r"Microsoft GS Wavetable|Microsoft MIDI Mapper|Midi Through|^IAC Driver", re.IGNORECASE)


def _changing_numbers(names: Sequence[str]) -> re.Pattern[str]:
    by_position = bool(names) and all(name.endswith(f" {index}") for index, name in enumerate(names))
    return _WINDOWS_INDEX if by_position else _ALSA_NUMBERS


def told_apart(names: Sequence[str]) -> list[str]:
    """CoreMIDI gives two interfaces of one kind the same name."""
    earlier = [names[:index].count(name) for index, name in enumerate(names)]
    return [f"{name} #{count + 1}" if count else name for name, count in zip(names, earlier, strict=True)]


def while_plugged_in(names: Sequence[str]) -> list[str]:
    """Windows renumbers the others when one is unplugged. Elsewhere a new number means a new, unconnected port."""
    is_windows = _changing_numbers(names) is _WINDOWS_INDEX
    return [_WINDOWS_INDEX.sub("", name) if is_windows else name for name in names]


def matches(typed: str, names: Sequence[str]) -> list[int]:
    """The best kind of match that there is: whole, whole but for changing numbers, or a part."""
    wanted, numbers = typed.strip().casefold(), _changing_numbers(names)
    whole = [name.strip().casefold() for name in names]
    steady = [numbers.sub("", name).strip() for name in whole]
    renumbered = numbers.sub("", wanted).strip()
    piece = _ALSA_NUMBERS.sub("", wanted)
    # A number is matched whole, so that "Port 1" is not found in "Port 10".
    before, after = (r"(?<!\d)" if piece[:1].isdigit() else ""), (r"(?!\d)" if piece[-1:].isdigit() else "")
    part = re.compile(before + re.escape(piece) + after)
    moved = _WINDOWS_INSTANCE.sub("", renumbered)
    kinds = (
        [index for index, name in enumerate(steady) if name == wanted],
        [index for index, name in enumerate(whole) if name == wanted],
        [index for index, name in enumerate(steady) if name == renumbered],
        [index for index, name in enumerate(steady) if _WINDOWS_INSTANCE.sub("", name) == moved],
        [index for index, name in enumerate(steady) if piece and part.search(name)],
    )
    return next((found for found in kinds if len(found) == 1), next((found for found in kinds if found), []))


def choose(typed: str, names: Sequence[str], direction: str) -> int:
    found = matches(typed, names)
    if not found:
        raise absent(typed, names, direction)
    if len(found) > 1:
        fitting = ", ".join(repr(names[index]) for index in found)
        raise PortError(f"{typed!r} fits several MIDI {direction}s: {fitting}. Give more of the name.")
    return found[0]


def absent(typed: str, names: Sequence[str], direction: str) -> PortError:
    there_are = (
        f"There are: {', '.join(map(repr, names))}." if names else "There are none: is the interface plugged in?"
    )
    return PortError(f"There is no MIDI {direction} called {typed!r}. {there_are}")


def partner(output: str, inputs: Sequence[str]) -> str | None:
    """The input that most likely belongs to the same interface."""
    if len(same := matches(output, inputs)) == 1:
        return inputs[same[0]]
    # Windows numbers its inputs and its outputs apart, so those numbers would only mislead.
    lasting = while_plugged_in(inputs)
    wanted = output if lasting == list(inputs) else _WINDOWS_INDEX.sub("", output)
    close = difflib.get_close_matches(wanted, lasting, 1, cutoff=0.5)
    return inputs[lasting.index(close[0])] if close else None


def likeliest_output(outputs: Sequence[str], inputs: Sequence[str]) -> str | None:
    """An interface has an input of the same name or a like one, and a software synthesizer has none."""
    real = [name for name in outputs if not _BUILT_IN.search(name)]
    sources = [name for name in inputs if not _BUILT_IN.search(name)]
    same = (name for name in real if matches(name, inputs))
    alike = (name for name in real if partner(name, sources))
    return next(same, None) or next(alike, None) or next(iter(real), None)
