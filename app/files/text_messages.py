"""Finds messages among a text's tokens, with or without F0 and F7. Where there is a choice, the checksum decides."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from app.files import syx
from app.files.contents import check_count
from app.files.tokens import LABEL, LINE_END, REMARK, SLIP, SPOILT_MESSAGE, WORD, Tokens, meant
from models.protocol import sysex

_BREAKS = LINE_END + LABEL
_DATA, _BYTE, _GAP = "[\x00-\x7f]", "[\x00-\xff]", f"[{_BREAKS}]{{0,4}}"
_DEVICE, _COMMAND = "[\x00-\x1f\x7f]", "[\x11\x12]"
_HEADERS = [["A", _DEVICE, *map(re.escape, one.model_id.decode()), _COMMAND] for one in sysex.PROTOCOLS]
_HEADER = "|".join(_GAP.join(header) for header in _HEADERS)
# With no F0, a universal message counts at the start of a line, and another maker's only after a label.
_BARE = (
    f"{_HEADER}|[\x7e\x7f](?<=[\xf0{_BREAKS}].)[\x10\x7f][\x04\x06\x08-\x0a][\x01-\x09]"
    f"|[\x40-\x47\x7d-\x7f](?<={LABEL}.){_DATA}{{3}}"
)
_START = re.compile(f"\xf0|{_BARE}")
_BARE_END = re.compile(f"[^\x00-\x7f{_BREAKS}]|{_BARE}")
_OURS = re.compile(f"{_HEADER}|\xf0[A\x7d-\x7f]{_DATA}{{2}}")
_FRAMED = re.compile(f"\xf0[^\xf0\xf7{WORD}]*+\xf7?")
_FRAMED_WITH_WORDS = re.compile("\xf0[^\xf0\xf7]*+\xf7")
_REMARK = re.compile(f"[{REMARK}](?!{_BYTE}{{2}})[^{LINE_END}]*+(?={LINE_END})")
# A log's time, port and label.
_LINE_LABEL = re.compile(f"{LINE_END}([^{LINE_END}\xf7]{{1,24}}){LABEL}(?={_BYTE})")
_SLIPPED_HEADERS = "|".join(
    "".join([*header[:at], f"[{WORD}]" if at else f"[{SLIP}]", *header[at + 1 :]])
    for header in _HEADERS
    for at in range(len(header))
)
_REMAINS = re.compile(f"\xf7|[{SPOILT_MESSAGE}]|(?:{_SLIPPED_HEADERS}){_DATA}{{4}}[^{LINE_END}\xf7]*+\xf7?")
_NOT_IN_A_TAIL = re.compile(f"[^\x00-\x7f{_BREAKS}{SLIP}]")
_ANY_WORD, _A_SLIP = re.compile(f"[{WORD}]"), re.compile(f"[{SLIP}{SPOILT_MESSAGE}]")
_AN_END = re.compile(f"{_DATA}{_GAP}{_DATA}{_GAP}\xf7")
_REAL_TIME = re.compile("[\xf8-\xff]")
# How a title speaks of messages.
_MENTIONS = (b"\xf0\xf7", b"\xf0\x41\xf7")
_OUR_IDS = (b"\x41", b"\x7d", b"\x7e", b"\x7f")
_SHORTEST_TAIL = 5


class Written(NamedTuple):
    """A message as a text has it, sound or not."""

    raw: bytes
    line: int
    last_line: int
    fault: str
    # Whether it is one of ours, and its checksum agrees.
    is_proven: bool


def find(text: str, base: int) -> list[Written]:
    return list(_Finder(text, base).messages())


def _raw(tokens: str) -> bytes:
    return tokens.encode("latin-1", "ignore")


class _Finder:
    def __init__(self, text: str, base: int) -> None:
        self._tokens = Tokens(base)
        stream = _REAL_TIME.sub("", f"{LINE_END}{self._tokens.of(text)}{LINE_END}")
        if LABEL in stream:
            stream = _LINE_LABEL.sub(lambda one: one[0] if _OURS.search(one[1]) else LINE_END + LABEL, stream)
        self._stream = stream
        # A message with F0 and no F7 has been cut, unless they are all written so.
        self._has_ends = stream.count("\xf0A") < 2 or bool(_AN_END.search(stream))
        self._line = self._counted_to = self._tries = 0

    def messages(self) -> Iterator[Written]:
        position, gap_start, last = 0, 0, None
        while start := _START.search(self._stream, position):
            self._count_try()
            at = start.start()
            raw, end, word = self._framed(at) if start[0] == "\xf0" else self._bare(at, start.end())
            position = max(end, at + 1)
            if raw:
                yield from self._remains(gap_start, at, last)
                yield (last := self._written(raw, at, end, word))
                gap_start = end
        yield from self._remains(gap_start, len(self._stream), last)

    def _count_try(self) -> None:
        self._tries += 1
        check_count(self._tries)

    def _written(self, raw: bytes, start: int, end: int, word: str) -> Written:
        self._line += self._stream.count(LINE_END, self._counted_to, start)
        self._counted_to = start
        last_line = self._line + self._stream.count(LINE_END, start, end)
        if not word:
            return Written(raw, self._line, last_line, "", bool(sysex.parse_valid(raw)))
        what = "hexadecimal" if self._tokens.base == 16 else "a number from 0 to 255"
        return Written(raw, last_line, last_line, f"{self._tokens.spelling(word)!r} is not {what}", False)

    def _word_at(self, at: int) -> str:
        return self._stream[at] if _ANY_WORD.match(self._stream, at) else ""

    def _framed(self, at: int) -> tuple[bytes, int, str]:
        """The message, where it ends, and the word that spoils it. No message if this F0 opens none."""
        stream = self._stream
        run = _FRAMED.match(stream, at)
        assert run
        raw, end = syx.tidied(_raw(run[0])), run.end()
        if raw[-1] == 0xF7:
            is_chance = self._tokens.base == 10 and raw[1] not in (0, *range(0x40, 0x48), 0x7D, 0x7E, 0x7F)
            is_chance &= not _OURS.search(run[0])
            return (b"" if raw in _MENTIONS or is_chance else raw), end, ""
        if self._word_at(end) and (longer := _FRAMED_WITH_WORDS.match(stream, at)):
            # Remarks may end each line of a message.
            rest = _REMARK.sub("", longer[0]) if len(longer[0]) < 4096 else longer[0]
            if not _ANY_WORD.search(rest) and sysex.parse_valid(syx.tidied(_raw(rest))):
                return syx.tidied(_raw(rest)), longer.end(), ""
        if not self._has_ends and (start := _START.match(stream, at + 1)) and start[0] != "\xf0":
            return self._bare(at + 1, start.end())
        first_line = _raw(run[0].partition(LINE_END)[0])
        is_ours = raw[1:2] in _OUR_IDS and (len(raw) > 3 or self._tokens.base == 16)
        is_last = raw == b"\xf0" and end == len(stream) and stream[at - 1] in f"\xf7{LINE_END}"
        if is_ours or is_last or (len(first_line) > 4 and self._tokens.base == 16):
            is_title = len(raw) == 2 and not _A_SLIP.match(stream, end) and end < len(stream)
            return (b"" if is_title else raw), end, self._word_at(end)
        return b"", at, ""

    def _bare(self, at: int, header_end: int) -> tuple[bytes, int, str]:
        stream = self._stream
        after = _BARE_END.search(stream, header_end)
        end = after.start() if after else len(stream)
        held, has_end = stream[at:end], stream.startswith("\xf7", end)
        if slip := self._slipped_start(at, has_end):
            return b"\xf0" + _raw(held), end + has_end, slip
        if has_end:
            return b"\xf0" + _raw(held) + b"\xf7", end + 1, ""
        lines, _, last_line = held.rpartition(LINE_END)
        first_line = held.partition(LINE_END)[0]
        if _A_SLIP.match(stream, end) and (not lines or len(last_line) > 3):
            return b"\xf0" + _raw(held), end, stream[end]
        if held[0] != "A":
            return b"\xf0" + _raw(first_line) + b"\xf7", at + len(first_line), ""
        # What opens the next line may be a time. Zeros would leave the checksum right.
        for choice in (held if _raw(last_line).strip(b"\0") else "", lines, held, first_line):
            if sysex.parse_valid(raw := b"\xf0" + _raw(choice) + b"\xf7"):
                return raw, at + len(choice), ""
        if len(_raw(held)) <= 4 and len(_raw(stream[end : end + 4])) < 3:
            return b"", at, ""
        word = self._word_at(end) if not lines or _A_SLIP.match(stream, end) else ""
        is_slip = word and (_A_SLIP.match(word) or len(self._tokens.spelling(word)) <= 2)
        return b"\xf0" + _raw(lines or held) + b"\xf7", end, word if is_slip else ""

    def _slipped_start(self, at: int, has_end: bool) -> str:
        """The word before a message, or before its length, if that was meant for F0."""
        before = self._stream[max(at - 3, 0) : at]
        for token in _ANY_WORD.findall(before)[-1:]:
            word = self._tokens.spelling(token)
            spelt, start = meant(word), "f0" if self._tokens.base == 16 else "240"
            wrong = sum(map(str.__ne__, spelt, start)) if len(spelt) == len(start) else len(start)
            if not wrong or (wrong == 1 and has_end and before[-1] == token and not word.isdigit()):
                return str(token)
        return ""

    def _remains(self, start: int, end: int, last: Written | None) -> Iterator[Written]:
        """Between messages, what is left of one whose start is lost or misspelt."""
        stream = self._stream
        # The rest of a spoilt message is not another one.
        is_rest = bool(last and last.fault and stream[start - 1] != "\xf7")
        follows_one = bool(last and not last.fault)
        for found in _REMAINS.finditer(stream, start, end):
            at, before, start = found.start(), stream[start : found.start()], found.end()
            was_rest, is_rest = is_rest and (found[0] == "\xf7" or LINE_END not in before), False
            if was_rest:
                continue
            self._count_try()
            if word := _ANY_WORD.search(found[0]):
                yield self._written(b"\xf0", at, at, word[0])
                is_rest = not found[0].endswith("\xf7")
            else:
                tail = _NOT_IN_A_TAIL.split(before[::-1], 1)[0][::-1]
                raw, slips = _raw(tail), _A_SLIP.findall(tail.rpartition(LINE_END)[2])
                if len(raw) >= _SHORTEST_TAIL or (raw and follows_one and tail == before and not slips):
                    yield self._written(raw + b"\xf7", at, at, slips[-1] if slips else "")
            follows_one = False
