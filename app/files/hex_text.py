"""SysEx written as text: in hexadecimal or decimal, bare or within a listing, a log or a web page."""

import re
from collections import Counter
from collections.abc import Iterable

from app.files import hex_dump, markup, syx, text_messages
from app.files.contents import Contents
from app.files.text_messages import Written
from app.files.tokens import WORD, Tokens
from models import words
from models.errors import BadMessage, BadValue
from models.protocol import sysex
from models.protocol.sysex import to_hex

KIND = "hex text"
_BYTE = r"(?:0?x|[$#]|&h)?[0-9a-f]{1,3}h?"
_ROLAND_MESSAGE = re.compile(
    r"41h?[\W_]{0,4}(?:0?x)?[017]\w{1,2}[\W_]{0,4}(?:0?x)?(?:42|5b|00)|\b65\W+\d+\W+(?:66|91)\b"
)
_COMMENTS = (
    ("/", re.compile(r"/\*.*?(?:\*/|$)|//(?<!://).*", re.MULTILINE)),
    # Unless it is the bytes' prefix, or what separates them.
    ("#", re.compile(r"#(?<!\S#)(?![0-9]|[a-f][0-9a-f](?:[ \t,;:]{0,4}#|[ \t,;]*+$)).*", re.MULTILINE)),
    (";", re.compile(rf";(?<!\S;)(?![ \t]*+{_BYTE}[ \t]*+(?:;|$)).*", re.MULTILINE)),
    # Words in brackets, unless a message is among them.
    ("(", re.compile(r"\((?![^()\n]{0,80}(?:f0|(?:\d\w{0,2}[, ]{1,2}){4}))(?=[^()\n]{0,80}[gi-wyz])[^()\n]{1,80}\)")),
)
# The numbers that logs and programs put among the bytes, each with a mark that is quicker to look for.
_NOT_BYTES = (
    # A spreadsheet's 65.0.
    (".0", re.compile(r"\.0(?<=\d\.0)(?=[,;\t]|$)", re.MULTILINE), ""),
    # MIDI-OX's table of events, whose SysEx follows on lines of its own.
    ("sysx:", re.compile(r"^ {0,8}[0-9a-f]{8} +[\w-]{1,4} +[\w-]{1,4} +[89a-f][0-9a-f] .*", re.MULTILINE), ""),
    # midicsv's track and time, and its lengths.
    ("_", re.compile(r'^"?\d{1,5}\W{1,4}\d{1,12}\W{1,4}(?=[a-z]{3,12}_|tempo)', re.MULTILINE), ""),
    ("system_exclusive", re.compile(r'system_exclusive(?:_packet)?"?[,;\t][ "]{0,2}\d+(?=\W+\d)'), " sysex "),
    (":", re.compile(r"(?<![\w:])\d\d?:\d\d:\d\d(?:\.\d+|:\d{3})?(?![\w:])"), " "),
    (".", re.compile(r"(?<![\w.])\d++\.\d{3,}+(?![\w.])"), " "),
    ("bytes", re.compile(r"(?<!\w)\d{1,6} bytes\b"), " "),
    ("sens", re.compile(r"^[\d :.\t]{0,24}active.sens\w+ *$", re.MULTILINE), ""),
    ("clock", re.compile(r"^[\d :.\t]{0,24}(?:midi.|timing.)?clock *$", re.MULTILINE), ""),
    # Java's signed bytes.
    ("-16,", re.compile(r"-16(?<!\w-16)(?=, ?(?:65|12[5-7]),)"), " 240"),
    ("-9", re.compile(r", ?-9\b"), ", 247"),
    ("chr", re.compile(r"\bchr\$?(?=\()"), " "),
)
_MAY_BE_DECIMAL = re.compile(r"(?:240|247|12[67])(?<![a-z1-9]...)\b|(?:66|91|23)\W{1,9}0?1[78]|65\W{1,9}0?16")
_WORD = re.compile(f"[{WORD}]")


def write_hex(messages: Iterable[bytes]) -> bytes:
    return "".join(f"{to_hex(message)}\n" for message in messages).encode()


def parse_hex(text: str) -> bytes:
    """Typed or pasted bytes, all of which must be hexadecimal."""
    tokens = Tokens(16, among_words=False)
    stream = tokens.of(_bare(markup.visible(text))[0])
    if word := _WORD.search(stream):
        raise BadValue(
            f"{tokens.spelling(word[0])!r} is not hexadecimal. Write each byte as two digits, as in F0 41 10."
        )
    if not (content := stream.encode("latin-1", "ignore")):
        raise BadValue("There are no bytes here. Write each as two hexadecimal digits, as in F0 41 10.")
    return content


def read_hex(text: str) -> Contents:
    """Words between messages are titles and remarks. A word inside one damages it."""
    contents = _read(markup.visible(text))
    if _ROLAND_MESSAGE.search((unseen := markup.unseen(text)).lower()):
        behind = _read(unseen)
        if not contents.found:
            return behind
        # A forum's scripts often repeat its posts.
        others = {one.raw for one in behind.found if sysex.parse_valid(one.raw)} - {one.raw for one in contents.found}
        if others:
            count = words.counted(len(others), "message")
            contents.faults.append(f"Left out, being in the page's scripts or comments: {count}.")
    return contents


def _read(text: str) -> Contents:
    contents = Contents(KIND)
    bare, hidden = _bare(text)
    if hidden:
        contents.faults.append(f"Left out, being in comments: {words.counted(hidden, 'message')}.")
    found = text_messages.find(bare, 16)
    if _MAY_BE_DECIMAL.search(bare):
        found = _judged(found, text_messages.find(bare, 10))
    for one in found:
        fault = one.fault or syx.length_fault(one.raw)
        contents.add(one.raw, "" if one.is_proven or not (fault or _is_damaged(one.raw)) else f"line {one.line}", fault)
    syx.excuse_stray_ending(contents)
    return contents


def _is_damaged(raw: bytes) -> bool:
    try:
        sysex.parse(raw)
    except BadMessage:
        return True
    return False


def _judged(hexadecimal: list[Written], decimal: list[Written]) -> list[Written]:
    """Each line is read the way that gives more right checksums, and as hexadecimal if neither does."""
    lead: Counter[int] = Counter()
    for vote, reading in ((1, hexadecimal), (-1, decimal)):
        for one in reading:
            for line in range(one.line, one.last_line + 1) if one.is_proven else ():
                lead[line] += vote
    kept = [one for one in hexadecimal if one.is_proven or lead[one.line] >= 0]
    same = {(one.line, one.raw) for one in kept}
    taken = {line for one in kept for line in range(one.line, one.last_line + 1)}
    kept += [
        one
        for one in decimal
        if (one.line, one.raw) not in same and (one.is_proven or lead[one.line] < 0 or one.line not in taken)
    ]
    return sorted(kept, key=lambda one: one.line)


def _bare(text: str) -> tuple[str, int]:
    """In lower case, without comments or a listing's or log's columns. Also how many messages the comments held."""
    text = text.lower().replace("\r", "\n")
    for mark, pattern, instead in _NOT_BYTES:
        if mark in text:
            text = pattern.sub(instead, text)
    text, hidden = hex_dump.without_columns(text), 0
    for mark, comment in _COMMENTS:
        if mark in text:
            hidden += len(_ROLAND_MESSAGE.findall("\n".join(comment.findall(text))))
            text = comment.sub(" ", text)
    return text, hidden
