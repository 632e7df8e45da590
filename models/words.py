"""Matching what people type."""

import re
from collections.abc import Iterable, Sequence

_NUMBER = re.compile(r"[+-]?([0-9]{1,12}([.,][0-9]{0,20})?|[.,][0-9]{1,20})")
# Controls, line breaks, direction overrides and isolates, and the lone surrogates of names that are not UTF-8.
_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u206f\ud800-\udfff\ufff9-\ufffb]")
# Arabic and Hebrew names often hold these, and read the same without them.
_DIRECTION_MARKS = re.compile(r"[\u061c\u200e\u200f]")


def label_key(label: str) -> str:
    """Equal for labels that differ only in case, spacing, hyphens or brackets."""
    text = label.strip().casefold().replace("→", ">")
    sign = "-" if re.match(r"-[0-9]", text) else ""
    return sign + re.sub(r"[\s\-_()]", "", text)


def number(text: str, unit: str = "") -> float | None:
    """A number with a decimal point or comma, and perhaps its unit."""
    bare = text.strip().casefold().replace("−", "-").removesuffix(unit.casefold()).strip()
    return float(bare.replace(",", ".")) if _NUMBER.fullmatch(bare) else None


def nearest(typed: str, known: Iterable[str], count: int = 4) -> list[str]:
    import difflib  # Only a mistake needs it, and every command imports this module.

    by_key = {label_key(label): label for label in known}
    key = label_key(typed)[:80]
    close = difflib.get_close_matches(key, by_key, count, cutoff=0.5)
    containing = [other for other in by_key if key and key in other]
    return [by_key[match] for match in dict.fromkeys([*close[:2], *containing, *close])][:count]


def suggestion(typed: str, known: Sequence[str]) -> str:
    """A sentence with the nearest labels, or with all of a short list."""
    if close := nearest(typed, known):
        return f"The nearest are: {', '.join(close)}."
    return f"Choose from: {listed(known, 12)}."


def listed(items: Sequence[str], limit: int = 8) -> str:
    more = f" and {len(items) - limit} more" if len(items) > limit else ""
    return ", ".join(items[:limit]) + more


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}" + ("" if count == 1 else "s")


def slug(label: str) -> str:
    return re.sub(r"[^a-z0-9]+", "-", label.casefold()).strip("-")


def printable(text: str) -> str:
    """One line that cannot steer a terminal or turn the text around it. What could is shown as U+FFFD."""
    if text.isprintable():
        return text
    return _UNPRINTABLE.sub("\ufffd", _DIRECTION_MARKS.sub("", text))


def printable_lines(text: str) -> str:
    """For sentences that may have a name in them. Line ends and tabs stay."""
    return "\n".join("\t".join(map(printable, line.split("\t"))) for line in text.split("\n"))
