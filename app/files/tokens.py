"""Text as a string with one character for each byte, word or line end, so that patterns can find messages in it.

A byte is the character of its value. A word's character tells what sort it is, and leads back to its spelling.
"""

import re
from collections.abc import Iterator

LINE_END = "\u0100"
# A word such as "SysEx", which a log puts before the bytes.
LABEL = "\u0101"
# Each sort of word has a plane of Unicode.
_SLIP, _SPOILT_MESSAGE, _REMARK, _OTHER = (plane << 16 for plane in range(1, 5))
_PLANE = 0xFFFF
SLIP, SPOILT_MESSAGE, REMARK = (f"{chr(first)}-{chr(first + _PLANE)}" for first in (_SLIP, _SPOILT_MESSAGE, _REMARK))
WORD = f"{chr(_SLIP)}-{chr(_OTHER + _PLANE)}"

_LABELS = frozenset(("sysex", "sysx", "syx", "exclusive", "arb", "data", "hex", "rx", "tx", "in", "out", "db", "byte"))
_TOKEN = re.compile(r"\$?[^\W_]+|\n")
_SEPARATOR = re.compile(r"[^\w$]")
_AFFIXED = re.compile(r"(?:0?x|\$)([0-9a-f]{1,2})(?![1-9a-f])h?|h([0-9a-f]{2}|[0-9])|0?([0-9a-f]{2}|[0-9])h")
_TOGETHER = re.compile(r"(?:0?x|\$)?([0-9a-f]++)h?")
_AFFIX = re.compile(r"^(?:[^a-f]?x|[$h])(?=..)|(?<=..)h$")
# An F0 that opens no message, as in a checksum or a time.
_CHANCE_F0 = re.compile("(?<=[^\xf7])\xf0(?![\x41\x7d-\x7f]|.{1,2}\x41)", re.DOTALL)
_LOOKALIKES = str.maketrans("oоοliіıszgqавсеαβε", "00011115299abceabe")  # noqa: RUF001
_NOT_HEX = re.compile("[^0-9a-f]")
_MESSAGE_LIKE = re.compile(
    r"f041.{6}|(?:41..421[12]|[017].421[12]4|41[017]...12|41[017].(?:42|5b|0000)).{8}|[0-9a-f]{14}f7$"
)
_STRETCH = 1 << 18


class Tokens(dict[str, str]):
    """The words of one text, read as hexadecimal or as decimal. One with a prefix or suffix is always hexadecimal."""

    def __init__(self, base: int, *, among_words: bool = True) -> None:
        super().__init__()
        self.base, self._among_words = base, among_words
        self._spellings: dict[int, list[str]] = {sort: [] for sort in (_SLIP, _SPOILT_MESSAGE, _REMARK, _OTHER)}

    def of(self, text: str) -> str:
        """`text` is in lower case."""
        return "".join("".join(map(self.__getitem__, _TOKEN.findall(part))) for part in self._stretches(text))

    def spelling(self, token: str) -> str:
        known, at = self._spellings.get(ord(token) & ~_PLANE, []), ord(token) & _PLANE
        return known[at] if at < len(known) else "a word"

    def _stretches(self, text: str) -> Iterator[str]:
        """To bound the memory that the words take."""
        start = 0
        while start < len(text):
            gap = _SEPARATOR.search(text, start + _STRETCH)
            end = gap.end() if gap else len(text)
            yield text[start:end]
            start = end
            if len(self) > _PLANE:
                self.clear()

    def __missing__(self, word: str) -> str:
        if word == "\n":
            return self.setdefault(word, LINE_END)
        if word in _LABELS and (self._among_words or word != "db"):
            return self.setdefault(word, LABEL)
        held = self._bytes(word)
        if not held or (self._among_words and len(held) > 1 and _CHANCE_F0.search(held)):
            sort = self._sort(word)
            known = self._spellings[sort]
            held = chr(sort + len(known))
            if len(known) < _PLANE:
                known.append(word[:20])
        return self.setdefault(word, held)

    def _bytes(self, word: str) -> str:
        if self.base == 10 and word.isdigit():
            return chr(int(word)) if word.isascii() and len(word) <= 3 and int(word) < 256 else ""
        if word[0] not in "0123456789abcdefxh$":
            return ""
        together = _TOGETHER.fullmatch(word)
        if together and len(together[1]) % 2 == 0 and (self.base == 16 or together[1] != word):
            return bytes.fromhex(together[1]).decode("latin-1")
        if together and together[1] == word:
            return chr(int(word, 16)) if len(word) == 1 and self.base == 16 else ""
        held, at = [], 0
        while one := _AFFIXED.match(word, at):
            # In 0x00x41 the second 0 belongs to the next prefix only if one digit is all there is.
            digits = one[one.lastindex or 0]
            is_short = bool(one[1]) and len(digits) == 2 and word.startswith("0x", one.end() - 1) and word[at] == "0"
            held.append(chr(int(digits[0] if is_short else digits, 16)))
            at = one.end() - is_short
        return "".join(held) if at == len(word) else ""

    @staticmethod
    def _sort(word: str) -> int:
        if len(word) > 12 and _MESSAGE_LIKE.search(meant(word).replace("0x", "")):
            return _SPOILT_MESSAGE
        core = _AFFIX.sub("", word)
        if not core.isalpha():
            return _SLIP if len(_NOT_HEX.findall(core)) <= 1 + len(core) // 8 else _OTHER
        if len(core) <= 2:
            return _OTHER if _NOT_HEX.search(meant(word)) else _SLIP
        return _REMARK if meant(word).strip("01") else _OTHER


def meant(word: str) -> str:
    """With digits for the letters that look like them."""
    return _AFFIX.sub("", word).translate(_LOOKALIKES)
