"""Finds what does not fit in a window, and makes its text longer and larger."""

from contextlib import contextmanager

from PySide6.QtCore import Qt, QTranslator
from PySide6.QtWidgets import (
    QAbstractItemView,
    QApplication,
    QCheckBox,
    QLabel,
    QPushButton,
    QScrollArea,
    QSizePolicy,
    QTabBar,
    QWidget,
)

from app.ui.pages.mixer.widgets import two_lines
from app.ui.theme import tokens
from app.ui.widgets import paint


class Longer(QTranslator):
    """A language whose every string is a third longer."""

    def isEmpty(self):
        return False

    def translate(self, context, text, disambiguation=None, n=-1):
        if context.startswith("Q"):
            return text
        return text + ("ne ta " * len(text))[: round(len(text) / 3)]


@contextmanager
def larger_text(pixels, *, longer):
    app, usual, translator = QApplication.instance(), dict(tokens._FONTS), Longer()

    def use(fonts):
        tokens._FONTS.update(fonts)
        for cached in (tokens._font, paint.text_width, paint._fitted, two_lines):
            cached.cache_clear()
        app.setFont(tokens.font())

    use({role: (size + pixels, weight) for role, (size, weight) in usual.items()})
    if longer:
        app.installTranslator(translator)
    try:
        yield
    finally:
        app.removeTranslator(translator)
        use(usual)


def settle():
    """A change of layout goes up one parent at each turn."""
    for _ in range(8):
        QApplication.processEvents()


def misfits(root):
    settle()
    shown = [one for one in root.findChildren(QWidget) if one.isVisible() and not one.isWindow()]
    return [f"{_path(one)}: {fault}" for one in shown if (fault := _fault(one))]


def _fault(widget):
    parent, width = widget.parentWidget(), widget.width()
    if isinstance(widget, QScrollArea) and (extra := widget.widget().width() - widget.viewport().width()) > 0:
        return f"scrolls {extra} px sideways"
    if isinstance(widget, QAbstractItemView) and widget.horizontalScrollBar().isVisible():
        return "scrolls sideways"
    is_scrolled = parent.objectName() == "qt_scrollarea_viewport"
    if not is_scrolled and not widget.rect().isEmpty() and not parent.rect().contains(widget.geometry()):
        return "is outside its parent"
    if isinstance(widget, QPushButton) and widget.text():
        sign = 0 if widget.icon().isNull() else widget.iconSize().width()
        edges = 4 if widget.property("compact") else 20
        if widget.fontMetrics().size(Qt.TextFlag.TextShowMnemonic, widget.text()).width() + sign + edges > width:
            return "is clipped"
    if isinstance(widget, QCheckBox | QTabBar) and widget.sizeHint().width() > width:
        return "is clipped"
    if isinstance(widget, QLabel) and widget.text() and widget.textFormat() == Qt.TextFormat.PlainText:
        if widget.wordWrap():
            return "has lost lines" if widget.heightForWidth(width) > widget.height() else ""
        # One that is meant to give way ends in an ellipsis, and has its text as a tooltip.
        gives_way = widget.sizePolicy().horizontalPolicy() == QSizePolicy.Policy.Ignored
        if widget.sizeHint().width() > width + 1 and not gives_way:
            return "is clipped"
    return ""


def _path(widget):
    names, text = [], widget.property("text") or ""
    while widget.parentWidget():
        names.append(type(widget).__name__)
        widget = widget.parentWidget()
    return f"{'/'.join(name for name in reversed(names) if not name.startswith('Q')) or names[0]} {text[:30]!r}"
