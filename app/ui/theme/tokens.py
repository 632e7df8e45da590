"""Colours and fonts by their purpose. Painted widgets ask for them at each paint, and so follow the theme."""

from functools import cache
from typing import Literal, NamedTuple

from PySide6.QtGui import QColor, QFont, QGuiApplication


class Colours(NamedTuple):
    window: QColor
    # Cards, menus and lists.
    surface: QColor
    # Buttons and knob caps.
    raised: QColor
    # Fields and the grounds of graphs.
    sunken: QColor
    hover: QColor
    border: QColor
    # The empty part of a knob or fader.
    track: QColor
    text: QColor
    muted: QColor
    faint: QColor
    accent: QColor
    accent_soft: QColor
    on_accent: QColor
    changed: QColor
    warning: QColor
    warning_soft: QColor
    danger: QColor
    danger_soft: QColor
    good: QColor
    white_key: QColor
    black_key: QColor


# Light, then dark.
_SHADES = {
    "window": ("#eff1f4", "#14171c"),
    "surface": ("#ffffff", "#1e222a"),
    "raised": ("#fbfcfd", "#2c323d"),
    "sunken": ("#f4f6f8", "#161a20"),
    "hover": ("#e6eaef", "#363d4a"),
    "border": ("#d8dde4", "#313844"),
    "track": ("#cfd5dd", "#3d4553"),
    "text": ("#1b2028", "#e7eaef"),
    "muted": ("#596372", "#9ea7b5"),
    "faint": ("#8a93a1", "#6d7685"),
    "accent": ("#0a7f77", "#3cc9bb"),
    "accent_soft": ("#d9f0ed", "#1d3f40"),
    "on_accent": ("#ffffff", "#06211f"),
    "changed": ("#c96a06", "#f5ae4c"),
    "warning": ("#a86400", "#f0bd55"),
    "danger": ("#c6372f", "#f4776d"),
    "warning_soft": ("#fcefd0", "#3a3120"),
    "danger_soft": ("#fbe0dd", "#3f2628"),
    "good": ("#1f8a45", "#5fd687"),
    "white_key": ("#ffffff", "#d9dde4"),
    "black_key": ("#272c35", "#12151a"),
}
LIGHT, DARK = (Colours(**{name: QColor(pair[side]) for name, pair in _SHADES.items()}) for side in (0, 1))

Scheme = Literal["light", "dark"]
FontRole = Literal["title", "heading", "body", "value", "caption", "small", "mono"]
_FONTS: dict[FontRole, tuple[int, QFont.Weight]] = {
    "title": (19, QFont.Weight.DemiBold),
    "heading": (13, QFont.Weight.DemiBold),
    "body": (13, QFont.Weight.Normal),
    "value": (12, QFont.Weight.Medium),
    "caption": (11, QFont.Weight.Normal),
    "small": (10, QFont.Weight.Normal),
    "mono": (12, QFont.Weight.Normal),
}
_current = LIGHT


def colours() -> Colours:
    return _current


def use(chosen: Colours) -> None:
    global _current
    _current = chosen


def faded(colour: QColor, opacity: float) -> QColor:
    return QColor(colour.red(), colour.green(), colour.blue(), round(255 * opacity))


def font(role: FontRole = "body") -> QFont:
    return QFont(_font(role))


@cache
def _font(role: FontRole) -> QFont:
    pixels, weight = _FONTS[role]
    found = QGuiApplication.font()
    if role == "mono":
        found.setFamilies(["Menlo", "Consolas", "DejaVu Sans Mono", "monospace"])
        found.setStyleHint(QFont.StyleHint.Monospace)
    else:
        found.setFamilies(list(dict.fromkeys(["Inter", found.family()])))
    # In points, because some of Qt's widgets cannot scale a font that is sized in pixels.
    found.setPointSizeF(pixels * 72 / QGuiApplication.primaryScreen().logicalDotsPerInchY())
    found.setWeight(weight)
    return found
