"""What pages are made of, apart from controls: labels, buttons, cards, banners, the header and the scroll area."""

from collections.abc import Callable
from typing import Literal

from PySide6.QtCore import Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import (
    QComboBox,
    QFrame,
    QHBoxLayout,
    QLabel,
    QPushButton,
    QScrollArea,
    QSizePolicy,
    QStackedWidget,
    QTabWidget,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from app.ui.theme import font, icon
from app.ui.theme.tokens import FontRole
from app.ui.widgets.control import Control
from app.ui.widgets.gestures import note_page_scroll, takes_wheel
from models import words

GAP = 10
Tone = Literal["", "muted", "accent", "good", "warning", "danger"]


class PlainLabel(QLabel):
    """Its text may hold any name, and is neither markup nor able to turn the words around it."""

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setTextFormat(Qt.TextFormat.PlainText)

    def setText(self, text: str) -> None:
        super().setText(words.printable_lines(text))


def label(text: str = "", role: FontRole = "body", tone: Tone = "", *, wrap: bool = False) -> QLabel:
    """Always plain text."""
    made = PlainLabel()
    made.setText(text)
    made.setFont(font(role))
    made.setProperty("tone", tone)
    made.setWordWrap(wrap)
    return made


def set_tone(widget: QLabel, tone: Tone) -> None:
    widget.setProperty("tone", tone)
    widget.style().polish(widget)


def button(
    text: str, action: Callable[[], object] | None = None, icon_name: str = "", *, primary: bool = False
) -> QPushButton:
    made = QPushButton(text)
    made.setProperty("primary", primary)
    if icon_name:
        made.setIcon(icon(icon_name, "on_accent" if primary else "text"))
    if action:
        made.clicked.connect(lambda: action())
    return made


def icon_button(icon_name: str, name: str, action: Callable[[], object] | None = None) -> QToolButton:
    """`name` is its tooltip and its accessible name."""
    made = QToolButton()
    made.setIcon(icon(icon_name))
    made.setToolTip(name)
    made.setAccessibleName(name)
    if action:
        made.clicked.connect(lambda: action())
    return made


def page_layout(page: QWidget) -> QVBoxLayout:
    """A column with the margins that every page has."""
    column = QVBoxLayout(page)
    column.setContentsMargins(14, 10, 14, 12)
    column.setSpacing(GAP)
    return column


class Combo(QComboBox):
    """An ordinary combo box, for what is no parameter, that scrolling a page cannot change."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    def wheelEvent(self, event: QWheelEvent) -> None:
        if takes_wheel(self, event):
            super().wheelEvent(event)


class Card(QFrame):
    """A titled panel. Fill `body`; widgets added to `header` go to the right of the title."""

    def __init__(self, title: str = "") -> None:
        super().__init__()
        self.setObjectName("card")
        self.setAccessibleName(title)
        self.title = label(title, "heading")
        self.header = QHBoxLayout()
        self.body = QVBoxLayout(self)
        self.body.setContentsMargins(12, 10, 12, 10)
        self.body.setSpacing(8)
        self.body.addLayout(self.header)
        self.header.addWidget(self.title)
        self.title.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        if title:
            self.header.addStretch()
        else:
            self.title.hide()


class Banner(QFrame):
    """A notice in the page, with an action if there is something to do about it. Hidden while it has no text."""

    def __init__(self, text: str = "", kind: Literal["info", "warning", "danger"] = "info") -> None:
        super().__init__()
        self.setObjectName("banner")
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)
        self._action: Callable[[], object] | None = None
        self._sign = QToolButton()
        self._sign.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._sign.setAccessibleName(self.tr("Notice"))
        self._sign.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.label = label(wrap=True)
        self.button = button("", self._act)
        row = QHBoxLayout(self)
        row.setContentsMargins(6, 4, 6, 4)
        row.addWidget(self._sign)
        row.addWidget(self.label, 1)
        row.addWidget(self.button)
        self._fill(text, kind, "", None)
        if not text:
            self.hide()

    def say(
        self,
        text: str,
        kind: Literal["info", "warning", "danger"] = "info",
        action_text: str = "",
        action: Callable[[], object] | None = None,
    ) -> None:
        """Call it once the banner is in a layout. No text hides it."""
        self._fill(text, kind, action_text, action)
        self.setVisible(bool(text))

    def _fill(self, text: str, kind: str, action_text: str, action: Callable[[], object] | None) -> None:
        self._action = action
        self.label.setText(text)
        self.button.setText(action_text)
        self.button.setVisible(action is not None)
        self._sign.setIcon(icon("info", "accent") if kind == "info" else icon("warning", kind))
        self.setProperty("kind", kind)
        self.style().polish(self)

    def _act(self) -> None:
        if self._action:
            self._action()


class PageHeader(QWidget):
    """The title, a quiet line beside it, and whatever is `add`ed at the right."""

    def __init__(self, title: str, subtitle: str = "") -> None:
        super().__init__()
        self.title, self.subtitle = label(title, "title"), label(subtitle, tone="muted")
        self.subtitle.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        self.setMinimumHeight(28)
        self._row = QHBoxLayout(self)
        self._row.setContentsMargins(2, 0, 0, 0)
        self._row.setSpacing(6)
        self._row.addWidget(self.title)
        self._row.addSpacing(6)
        self._row.addWidget(self.subtitle, 1)

    def add(self, *widgets: QWidget) -> None:
        for widget in widgets:
            self._row.addWidget(widget)


class PageScroll(QScrollArea):
    """Fill `body`, a column. It scrolls only when it must."""

    def __init__(self) -> None:
        super().__init__()
        self.content = content = QWidget()
        self.body = QVBoxLayout(content)
        self.body.setContentsMargins(0, 0, 0, 0)
        self.body.setSpacing(GAP)
        self.setWidget(content)
        self.setWidgetResizable(True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        content.setAutoFillBackground(False)

    def wheelEvent(self, event: QWheelEvent) -> None:
        if self.verticalScrollBar().maximum():
            note_page_scroll()
        super().wheelEvent(event)


def bring_into_view(widget: QWidget) -> None:
    """Turns to its tab, scrolls to it and gives it the focus."""
    child, areas = widget, []
    while parent := child.parentWidget():
        if isinstance(parent, QStackedWidget):
            tabs = parent.parentWidget()
            (tabs if isinstance(tabs, QTabWidget) else parent).setCurrentWidget(child)
        elif isinstance(parent, QScrollArea):
            areas.append(parent)
        child = parent
    for area in areas:
        area.ensureWidgetVisible(widget, 20, 40)
    widget.setFocus(Qt.FocusReason.ShortcutFocusReason)


def reveal(root: QWidget, name: str) -> Control | None:
    """The control under `root` that is bound to `name`, brought into view. A hidden one is passed over."""
    for control in root.findChildren(Control):
        hidden = control.isHidden() and control.testAttribute(Qt.WidgetAttribute.WA_WState_ExplicitShowHide)
        if control.name == name and not hidden:
            bring_into_view(control)
            return control
    return None
