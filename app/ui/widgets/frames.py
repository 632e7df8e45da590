"""What pages are made of, apart from controls: labels, buttons, cards, banners, the header and the scroll area."""

from collections.abc import Callable
from html import escape
from typing import Literal

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QEnterEvent, QPainter, QPaintEvent, QResizeEvent, QWheelEvent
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
from app.ui.widgets.row import Row
from models import words

GAP = 10
Tone = Literal["", "muted", "accent", "good", "warning", "danger"]


class PlainLabel(QLabel):
    """Its text may hold any name, and is neither markup nor able to turn the words around it.

    One that wraps keeps all its lines, and breaks a word that is too long for one. One that does not wrap, and is given
    too little room, ends in an ellipsis.
    """

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setTextFormat(Qt.TextFormat.PlainText)
        self._tip = ""

    def setText(self, text: str) -> None:
        super().setText(words.printable_lines(text))

    def minimumSizeHint(self) -> QSize:
        least = super().minimumSizeHint()
        if self.wordWrap() and self.testAttribute(Qt.WidgetAttribute.WA_Resized) and self.isVisible():
            least.setHeight(self.heightForWidth(self.width()))
        return least

    def heightForWidth(self, width: int) -> int:
        if not self._breaks_words(width):
            return super().heightForWidth(width)
        return self.fontMetrics().boundingRect(0, 0, width, 0, Qt.TextFlag.TextWrapAnywhere, self.text()).height()

    def resizeEvent(self, event: QResizeEvent) -> None:
        if self.wordWrap() and event.size().width() != event.oldSize().width():
            self.updateGeometry()

    def enterEvent(self, event: QEnterEvent) -> None:
        if self.toolTip() == self._tip:
            self._tip = f"<p>{escape(self.text())}</p>" if self._lacking_width() else ""
            self.setToolTip(self._tip)

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._breaks_words(self.width()):
            with QPainter(self) as painter:
                painter.drawText(self.rect(), self.alignment() | Qt.TextFlag.TextWrapAnywhere, self.text())
            return
        if not (lacking := self._lacking_width()):
            super().paintEvent(event)
            return
        metrics, box = self.fontMetrics(), self.contentsRect().adjusted(max(self.indent(), 0), 0, 0, 0)
        room = min(metrics.horizontalAdvance(self.text()) - lacking, box.width())
        with QPainter(self) as painter:
            painter.drawText(box, self.alignment(), metrics.elidedText(self.text(), Qt.TextElideMode.ElideRight, room))

    def _breaks_words(self, width: int) -> bool:
        return self.wordWrap() and 0 < width < super().minimumSizeHint().width()

    def _lacking_width(self) -> int:
        return 0 if self.wordWrap() or "\n" in self.text() else max(self.sizeHint().width() - self.width(), 0)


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
        self.header = Row()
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
        self._row = Row(self)
        self._row.setContentsMargins(2, 0, 0, 0)
        self._row.setSpacing(6)
        self.title.setMinimumHeight(28)
        self._row.addWidget(self.title)
        self._row.addSpacing(6)
        self._row.addWidget(self.subtitle, 1)

    def add(self, *widgets: QWidget) -> None:
        for widget in widgets:
            self._row.addWidget(widget)

    def add_first(self, widget: QWidget) -> None:
        """The spare room stays the subtitle's."""
        self._row.insertWidget(self._row.indexOf(self.subtitle) + 1, widget)

    def take(self, widget: QWidget) -> None:
        """Call it before giving the widget another place. Qt would delete an item that Python still holds."""
        self._row.takeAt(self._row.indexOf(widget))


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
