"""Puts the theme on the application, and keeps it in step with the system."""

from importlib.resources import files
from string import Template

from PySide6.QtCore import Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QApplication

import resources
from app.ui.theme import tokens
from app.ui.theme.tokens import DARK, LIGHT, Colours, Scheme, font

_Role = QPalette.ColorRole
_ROLES = {
    "window": (_Role.Window,),
    "surface": (_Role.Base, _Role.ToolTipBase),
    "sunken": (_Role.AlternateBase,),
    "raised": (_Role.Button, _Role.Light),
    "border": (_Role.Mid, _Role.Midlight),
    "track": (_Role.Dark, _Role.Shadow),
    "text": (_Role.WindowText, _Role.Text, _Role.ButtonText, _Role.ToolTipText, _Role.BrightText),
    "faint": (_Role.PlaceholderText,),
    "accent": (_Role.Highlight, _Role.Link, _Role.LinkVisited, _Role.Accent),
    "on_accent": (_Role.HighlightedText,),
}
_FORCED = "forcedScheme"


def apply_theme(app: QApplication, scheme: Scheme | None = None) -> None:
    """With no `scheme` the theme is the system's, and changes when that does."""
    if app.property(_FORCED) is None:
        app.setStyle("Fusion")
        app.setFont(font())
        app.styleHints().colorSchemeChanged.connect(lambda system: _dress(app, system))
    app.setProperty(_FORCED, scheme or "")
    # From Qt 6.8, the title bar and the system's own dialogs can follow.
    if hasattr(hints := app.styleHints(), "setColorScheme"):
        hints.setColorScheme(Qt.ColorScheme[scheme.title()] if scheme else Qt.ColorScheme.Unknown)
    _dress(app, app.styleHints().colorScheme())


def _dress(app: QApplication, system: Qt.ColorScheme) -> None:
    scheme = app.property(_FORCED) or ("dark" if system == Qt.ColorScheme.Dark else "light")
    chosen = DARK if scheme == "dark" else LIGHT
    tokens.use(chosen)
    sheet = _sheet(chosen, scheme)
    if sheet != app.styleSheet():
        app.setPalette(_palette(chosen))
        app.setStyleSheet(sheet)


def _palette(chosen: Colours) -> QPalette:
    palette = QPalette()
    for token, roles in _ROLES.items():
        for role in roles:
            palette.setColor(role, getattr(chosen, token))
    for role in _ROLES["text"]:
        palette.setColor(QPalette.ColorGroup.Disabled, role, chosen.faint)
    return palette


def _sheet(chosen: Colours, scheme: str) -> str:
    shades = {token: colour.name() for token, colour in chosen._asdict().items()}
    icons = str(files(resources).joinpath("icons")).replace("\\", "/")
    return Template(resources.text("icons/theme.qss")).substitute(
        shades, icons=icons, scheme=scheme, accent_hover=chosen.accent.lighter(112).name()
    )
