"""The columns around the bytes in a listing: offsets or line numbers before them, and their characters after them."""

import re
from typing import NamedTuple

_ROW = re.compile(r"[ \t|]{0,12}(?:0x|[$+\[])?([0-9a-f]{1,16})h?([ \t]{0,4}[:|\])>][ \t|]*+|\.?[ \t]++|$)")
# Pairs, groups of pairs, or decimal numbers, up to the wide gap before the characters.
_CELLS = re.compile(r"(?:(?:0x|\$)?[0-9a-f]{1,64}h?(?![^\s,|-]),?(?: [-|] (?=\w\w )|[ \t-]{0,3})){0,64}")
_CELL = re.compile(r"(?:0x|\$)?([0-9a-f]+)h?")
_PAIRS = re.compile(r"[ \t]{0,8}(?:[0-9a-f]{2}[ -]{1,2}){3,63}[0-9a-f]{2}(?= )")
_NOT_ALPHANUMERIC = bytes(byte for byte in range(256) if not bytes([byte]).isalnum())
_BASES = (16, 10, 8)
# Listings leave out rows that repeat. This bounds what a wrong offset can ask for.
_MOST_REPEATED_BYTES = 1 << 20


class _Row(NamedTuple):
    offset: str
    # Whether its first number is set off from the rest, as no byte would be.
    is_set_off: bool
    cells: list[str]
    rest: str


def without_columns(text: str) -> str:
    """The bytes alone, line for line, of text in lower case. Lines that are not rows stay as they are."""
    lines = text.split("\n")
    last: _Row | None = None
    width, base, is_swapped, room = 0, 16, False, _MOST_REPEATED_BYTES
    for number, line in enumerate(lines):
        if not line or line == "*":
            continue
        is_after_gap = last is not None and lines[number - 1] == "*"
        if not (head := _ROW.match(line)) or not (last or _may_open(head)):
            lines[number], last = _without_characters(line), None
            continue
        row = _row(head)
        step = _step(last.offset, row.offset, base) if last else 0
        if last and is_after_gap:
            room -= abs(step)
            repeated = " ".join(last.cells[:width]) + " "
            lines[number - 1] = repeated * (step // width - 1) if room >= 0 and step > width else "omitted"
        elif not (last and (step == width or (row.is_set_off and step > 0))):
            width, base = _width_and_base(row, lines[number + 1 : number + 4])
            if not width:
                lines[number], last = _without_characters(line), None
                continue
            # Plain hexdump prints pairs of bytes backwards.
            is_swapped = line.startswith(("41f0 ", "7df0 ", "7ef0 ", "7ff0 "), head.end())
        if is_swapped:
            row.cells[:] = [row.cells[min(at ^ 1, len(row.cells) - 1)] for at in range(len(row.cells))]
        is_full = len(row.cells) >= width > 1
        last = row
        lines[number] = " ".join(row.cells[:width]) if is_full else _without_characters(_unfilled(row))
    return "\n".join(lines)


def _unfilled(row: _Row) -> str:
    """What follows a short row's bytes stays, since it may be a slip."""
    return f"{' '.join(row.cells)}  {row.rest}"


def _may_open(head: re.Match[str]) -> bool:
    return bool(head[2]) and (head[2] != " " or len(head[1]) > 2 or head.string.startswith(("f0", "240"), head.end()))


def _row(head: re.Match[str]) -> _Row:
    line = head.string
    held = _CELLS.match(line, head.end())
    end = held.end() if held else head.end()
    words = _CELL.findall(line, head.end(), end)
    cells = words
    if max(map(len, words), default=0) > 3:
        cells = [pair for word in words for pair in (re.findall("..", word) if len(word) % 2 == 0 else [word])]
    is_longer = len(head[1]) > max(3, len(words[0]) if words else 0)
    is_apart = head[2] != " " and not line.startswith(head[2][:2], head.end() + len(words[0]) if words else 0)
    return _Row(head[1], is_longer or is_apart, cells, line[end:])


def _step(first: str, second: str, base: int) -> int:
    try:
        return int(second, base) - int(first, base)
    except ValueError:
        return 0


def _width_and_base(row: _Row, following: list[str]) -> tuple[int, int]:
    """The next offset tells the bytes in a row from characters that look like bytes. 0 if this opens no listing."""
    head = _ROW.match(next(filter(None, following), ""))
    held = len(row.cells)
    steps = [(_step(row.offset, head[1], base), base) for base in _BASES] if head else []
    if held >= 4 and (row.is_set_off or not row.offset.strip("0")):
        for step, base in steps:
            if step == held:
                return step, base
    if not row.is_set_off or not held or row.offset in ("f0", "240", "41", "65"):
        return 0, 16
    for step, base in steps:
        if step in (8, 16, 32) and abs(step - held) < 8:
            return step, base
    if not row.offset.strip("0"):
        return (held if following[:1] == ["*"] else 1), 16
    # Line numbers or times, which say nothing of a row's length.
    return (1, 16) if row.cells[0] in ("f0", "240") and any(step > 0 for step, _ in steps) else (0, 16)


def _without_characters(line: str) -> str:
    """What follows the bytes goes if it is their characters."""
    if ("." in line or "|" in line) and (pairs := _PAIRS.match(line)):
        spelt = bytes.fromhex(pairs[0].replace("-", " ")).translate(None, _NOT_ALPHANUMERIC).lower()
        if line[pairs.end() :].encode("ascii", "ignore").translate(None, _NOT_ALPHANUMERIC) == spelt:
            return pairs[0]
    return line
