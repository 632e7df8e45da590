"""SysEx in a stream of bytes, with whatever a capture or another program put around it."""

import re
from collections.abc import Iterator
from itertools import islice

from app.files.contents import MESSAGE_LIMIT, Contents, check_count
from models import words
from models.protocol import sysex

KIND = "a SysEx file"
_REAL_TIME = bytes(range(0xF8, 0x100))
_SYSEX = re.compile(rb"\xf0[^\xf0\xf7]*+\xf7?")
_WHOLE = re.compile(rb"\xf0[\x00-\x7f]{3,}+\xf7")
_SHORT_MESSAGE = re.compile(rb"[\x80-\xbf\xe0-\xef\xf2][\x00-\x7f]{2}|[\xc0-\xdf\xf1\xf3][\x00-\x7f]|\xf6")
_OURS = re.compile(
    rb"\xf0\x41[\x00-\x7f](?:%s)[\x11\x12][^\xf0\xf7]*+\xf7?"
    % b"|".join(re.escape(protocol.model_id) for protocol in sysex.PROTOCOLS)
)
_LENGTH = re.compile(rb"\xf0([\x80-\xef]?[\x00-\x7f])(?=[\x41\x43\x7d-\x7f])")
_MESSAGE_START = re.compile(rb"\xf0(?:[\x40-\x44\x7d-\x7f]|\Z)")
_ROLAND_COMMAND = re.compile(rb"[\x42\x5b\x17]\x12")
_LONGEST_INTERRUPTED = 4096
_TRIED = 1000
_MOST_ENDINGS = 10
# Too few for an address, a value, a checksum and F7.
_MOST_STRAY_BYTES = 5


def messages_in(stream: bytes) -> Iterator[bytes]:
    """Each SysEx, whole or cut. One that has lost its start comes without F0."""
    stream, position = stream.translate(None, _REAL_TIME), 0
    for match in _SYSEX.finditer(stream):
        if match.start() > position:
            yield from _headless(stream[position : match.start()])
        yield tidied(match[0])
        position = match.end()
    yield from _headless(stream[position:])


def _headless(gap: bytes) -> list[bytes]:
    data, end, _ = gap.partition(b"\xf7")
    return [data + end] if end and data[1:].isascii() and data[1:].strip(b"\x00\x1a\r\n ") else []


def tidied(raw: bytes) -> bytes:
    """A SysEx without what a MIDI file or a merger left in it."""
    length = _LENGTH.match(raw)
    # Roland's ID is also the length of some messages.
    if length and not _OURS.match(raw):
        rest = raw[length.end() :]
        if sysex.from_septets(bytes(byte & 0x7F for byte in length[1])) == len(rest) and rest[-1] == 0xF7:
            return b"\xf0" + rest
    return _without_notes(raw)


def length_fault(raw: bytes) -> str:
    """For one of ours that `tidied` left with its length, and that would pass for another maker's."""
    length = _LENGTH.match(raw)
    is_ours = length and not _OURS.match(raw) and _OURS.match(b"\xf0" + raw[length.end() :])
    return "it is not as long as the length after its F0 says" if is_ours else ""


def excuse_stray_ending(contents: Contents) -> None:
    """Some programs write a file's last bytes twice. Those are no lost message, and neither are a very few."""
    found, strays = contents.found, 0
    for _ in range(_MOST_ENDINGS):
        if len(found) < 2 or found[-1].raw[0] == 0xF0 or found[-1].fault:
            break
        ending = found[-1].raw
        if len(ending) > _MOST_STRAY_BYTES and not any(one.raw.endswith(ending) for one in found[:-1]):
            break
        strays += len(found.pop().raw)
    if strays:
        contents.faults.append(f"Left out, after the last message: {words.counted(strays, 'stray byte')}.")


def _without_notes(raw: bytes) -> bytes:
    """A merger can put a note inside a SysEx. What is left counts only if it ends properly and its checksum agrees."""
    if raw[1:-1].isascii() or raw[-1] != 0xF7 or len(raw) > _LONGEST_INTERRUPTED:
        return raw
    rest = _SHORT_MESSAGE.sub(b"", raw)
    return rest if sysex.parse_valid(rest) or (rest[1] in (0x7E, 0x7F) and is_whole(rest)) else raw


def is_whole(raw: bytes) -> bool:
    return bool(_WHOLE.fullmatch(raw))


def holds_ours(content: bytes) -> bool:
    """Whether it has a message that chance would hardly make: one of our protocols, with the right checksum."""
    matches = islice(_OURS.finditer(content.translate(None, _REAL_TIME)), _TRIED)
    if any(match.start() == 0 or sysex.parse_valid(_without_notes(match[0])) for match in matches):
        return True
    # A note may stand within the first bytes of each.
    return any(map(sysex.parse_valid, islice(messages_in(content), _TRIED)))


def starts_a_message(content: bytes, start: int = 0, end: int | None = None) -> bool:
    """Whether one of our protocols starts in this stretch, as it would on the wire."""
    return bool(_OURS.search(content, start, len(content) if end is None else end))


def is_mostly_sysex(content: bytes) -> bool:
    stream = content.translate(None, _REAL_TIME).strip(b"\x00\x1a")
    whole = [len(match[0]) for match in islice(_WHOLE.finditer(stream), MESSAGE_LIMIT + 1)]
    if len(whole) > MESSAGE_LIMIT or sum(whole) * 2 > len(stream):
        return True
    # Another instrument's dump behind a text header, or one that is cut.
    marks = stream.count(0xF0) + stream.count(0xF7)
    return stream.translate(None, b"\xf0\xf7").isascii() and (len(whole) * 4 >= marks > 0 or stream[:2] == b"\xf0\x41")


def _could_be_a_message(raw: bytes) -> bool:
    """Text and numbers in a header or trailer can hold F0 and F7 too. A late capture opens with a message's end."""
    is_an_end = raw[0] < 0x80 and not raw[:-1].decode("latin-1").isprintable()
    return is_an_end or is_whole(raw) or bool(_MESSAGE_START.match(raw) or _ROLAND_COMMAND.search(raw, 0, 8))


def read_syx(content: bytes) -> Contents:
    contents = Contents(KIND)
    found = list(islice(messages_in(content), MESSAGE_LIMIT + 1))
    check_count(len(found))
    real = [at for at, raw in enumerate(found) if _could_be_a_message(raw)]
    if real and real[-1] + 1 < len(found) and found[real[-1]].endswith(found[real[-1] + 1]):
        real.append(real[-1] + 1)
    for raw in found[real[0] : real[-1] + 1] if real else found:
        contents.add(raw, fault=length_fault(raw))
    excuse_stray_ending(contents)
    return contents
