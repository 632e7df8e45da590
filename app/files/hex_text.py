"""SysEx written as hexadecimal text: `F0 41`, `f041`, `0xF0,` or `F0H`."""

import re
from collections.abc import Iterable
from itertools import dropwhile, islice

from app.files import hex_dump, syx
from app.files.contents import MESSAGE_LIMIT, Contents, check_count
from models import words
from models.errors import BadValue
from models.protocol.sysex import to_hex

KIND = "hex text"
_PREFIX = r"(?:0?x|h|0(?=[0-9a-f]{2}h))?"
_DIGITS = r"(?:[0-9a-f]{2})++|[0-9a-f]"
_ENDING = r"(?:h(?![g-z])|(?![^\W_])|(?=0x))"
_BYTES = rf"{_PREFIX}(?:{_DIGITS}){_ENDING}"
_TOKEN = re.compile(rf"{_PREFIX}({_DIGITS}){_ENDING}")
# No possessive repeat of a group with choices in it: Python before 3.11.5 gets those wrong.
_SOME_BYTES = re.compile(rf"(?:(?>{_BYTES})[\W_]*+){{1,1000}}")
# A word that starts with F0, or in which a message of ours starts.
_START = re.compile(rf"(?<![^\W_]){_PREFIX}(?:f0|(?:[0-9a-f]{{2}}){{1,200}}?f0(?:41|7e|7f))")
_ROLAND_MESSAGE = re.compile(r"f0h?[\W_]{0,4}(?:0x)?41.{12,1000}?f7")
# How a title speaks of messages: "F0", "F0 ... F7".
_MENTIONS = (b"\xf0", b"\xf0\xf7", b"\xf0\x41\xf7")
_WORD = re.compile(r"[^\s,;]{1,20}")
_COMMENTS = (
    ("/", re.compile(r"/\*.*?(?:\*/|$)|//(?<!://).*", re.MULTILINE)),
    ("#", re.compile(r"#(?<!\S#)(?![0-9]).*")),
    # Unless it is what separates the bytes.
    (";", re.compile(rf";(?<!\S;)(?![ \t]*+{_BYTES}[ \t]*+(?:;|$)).*", re.MULTILINE)),
    # The label that a MIDI monitor puts before each line of a long message.
    (":", re.compile(r"^[ \t]{0,8}(?:sysx|sysex|data|rx|tx|in|out):(?=\s)", re.MULTILINE)),
    # Words in brackets, unless a message is among them.
    ("(", re.compile(r"\((?![^()\n]{0,80}f0)(?=[^()\n]{0,80}[gi-wyz])[^()\n]{1,80}\)")),
)


def write_hex(messages: Iterable[bytes]) -> bytes:
    return "".join(f"{to_hex(message)}\n" for message in messages).encode()


def parse_hex(text: str) -> bytes:
    """Typed or pasted bytes, all of which must be hexadecimal."""
    bare = _bare(text)[0].strip()
    bare = re.sub(r"^[\W_]+", "", bare)
    run = _run_at(bare, 0)
    if word := _WORD.match(bare, len(run)):
        raise BadValue(f"{word[0]!r} is not hexadecimal. Write each byte as two digits, as in F0 41 10.")
    if not run:
        raise BadValue("There are no bytes here. Write each as two hexadecimal digits, as in F0 41 10.")
    return _to_bytes(run)


def read_hex(text: str) -> Contents:
    """Words between messages are titles and remarks. A word inside one damages it."""
    contents, (bare, hidden) = Contents(KIND), _bare(text)
    if hidden:
        contents.faults.append(f"Left out, being in comments: {words.counted(hidden, 'message')}.")
    position = counted_to = tries = 0
    line = 1
    while start := _START.search(bare, position):
        check_count(tries := tries + 1)
        run = _run_at(bare, start.start())
        word = _WORD.match(bare, start.start() + len(run))
        position = max(start.start() + len(run), start.end())
        messages = list(islice(syx.messages_in(_to_bytes(run)), MESSAGE_LIMIT + 1))
        if not contents.found and start.start():
            messages = list(dropwhile(_MENTIONS.__contains__, messages))
        last = messages.pop() if messages else b""
        for raw in messages:
            contents.add(raw)
        if word and (not run or (last and not last.endswith(b"\xf7"))):
            line, counted_to = line + bare.count("\n", counted_to, position), position
            # "From F0 to F7" in a title is no message, but "F0 4l 10 42" is one with a slip in it.
            if last[1:] or (len(word[0]) > 8 if not run else _is_slip(bare, word)):
                contents.add(last or b"\xf0", f"line {line}", f"{word[0]!r} is not hexadecimal")
        elif last:
            contents.add(last)
    return contents


def _run_at(text: str, start: int) -> str:
    """The bytes and separators from here on. Matched in stretches, to bound the matcher's memory."""
    end = start
    while stretch := _SOME_BYTES.match(text, end):
        end = stretch.end()
    return text[start:end]


def _is_slip(text: str, word: re.Match[str]) -> bool:
    return len(_TOKEN.findall(text, word.end(), word.end() + 24)) >= 4 and any(map(str.isdigit, word[0]))


def _bare(text: str) -> tuple[str, int]:
    """In lower case, without comments or a hex dump's columns. Also how many messages the comments held."""
    text = text.lower().replace("\r", "\n")
    listing = hex_dump.first_row(text)
    if listing is not None and not _START.search(text, 0, listing):
        text = text[:listing] + hex_dump.without_columns(text[listing:])
    hidden = 0
    for mark, comment in _COMMENTS:
        if mark in text:
            hidden += len(_ROLAND_MESSAGE.findall("\n".join(comment.findall(text))))
            text = comment.sub(" ", text)
    return text, hidden


def _to_bytes(run: str) -> bytes:
    try:
        return bytes.fromhex(run.replace("0x", " ").replace(",", " ").replace("h", " "))
    except ValueError:
        return bytes.fromhex("".join([digits.zfill(2) for digits in _TOKEN.findall(run)]))
