"""What is known of a value, as small shapes that do not depend on their colour."""

from enum import Flag, auto

from PySide6.QtCore import QCoreApplication, QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from app.editing.editor import Editor
from app.editing.values import Knowledge
from app.ui.theme import colours
from app.ui.widgets.paint import LEFT, draw_text, pen, smooth_painter, text_width

MARK_WIDTH = 8


class Mark(Flag):
    NONE = 0
    CHANGED = auto()
    UNCONFIRMED = auto()
    UNREAD = auto()
    OUT_OF_RANGE = auto()


def marks_of(editor: Editor, name: str) -> Mark:
    knowledge = editor.knowledge(name)
    if knowledge is Knowledge.UNKNOWN:
        return Mark.UNREAD if editor.is_in_reach(name) else Mark.NONE
    marks = Mark.CHANGED if editor.is_changed(name) else Mark.NONE
    if knowledge is Knowledge.UNCONFIRMED:
        marks |= Mark.UNCONFIRMED
    if name in editor.values and not editor.parameter(name).scale.holds(editor.values[name]):
        marks |= Mark.OUT_OF_RANGE
    return marks


def common_marks(editor: Editor) -> Mark:
    """Those that nearly every value has. The legend says so once, and they are not drawn."""
    if editor.remote is None:
        return Mark.NONE
    if not editor.can_read:
        return Mark.UNREAD | Mark.UNCONFIRMED
    return Mark.UNCONFIRMED if editor.has_song else Mark.NONE


def mark_words(marks: Mark) -> list[str]:
    if not marks:
        return []
    words = {
        Mark.CHANGED: QCoreApplication.translate("Mark", "changed"),
        Mark.UNCONFIRMED: QCoreApplication.translate("Mark", "unconfirmed"),
        Mark.UNREAD: QCoreApplication.translate("Mark", "not read"),
        Mark.OUT_OF_RANGE: QCoreApplication.translate("Mark", "out of range"),
    }
    return [words[mark] for mark in marks]


def paint_marks(painter: QPainter, centre: QPointF, marks: Mark) -> None:
    """The first at `centre`, and any others below it."""
    if not marks:
        return
    shades = colours()
    x, y = centre.x(), centre.y()
    for mark in marks:
        painter.setPen(Qt.PenStyle.NoPen)
        if mark is Mark.CHANGED:
            painter.setBrush(shades.changed)
            painter.drawPolygon([QPointF(x, y - 3.6), QPointF(x + 3.6, y), QPointF(x, y + 3.6), QPointF(x - 3.6, y)])
        elif mark is Mark.UNCONFIRMED:
            painter.setPen(pen(shades.muted, 1.1))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawEllipse(QPointF(x, y), 2.4, 2.4)
        elif mark is Mark.UNREAD:
            draw_text(painter, QRectF(x - 5, y - 6, 10, 12), "?", shades.faint, "small")
        else:
            painter.setBrush(shades.danger)
            painter.drawPolygon([QPointF(x, y - 4), QPointF(x + 4, y + 3.5), QPointF(x - 4, y + 3.5)])
        y += MARK_WIDTH


class Legend(QWidget):
    """The marks and their meanings, for the status bar."""

    def __init__(self) -> None:
        super().__init__()
        self._entries: list[tuple[Mark, str]] = []
        self.show_common(Mark.NONE)
        self.setAccessibleName(self.tr("Legend"))
        self.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        self.setToolTip(
            self.tr(
                "Diamond: changed since the setup was read, opened or saved.\n"
                "Ring: sent to the keyboard, and not read back.\n"
                "Question mark: not read; the default is shown, if there is one.\n"
                "Triangle: outside the manual's range, and kept as it came."
            )
        )

    def show_common(self, common: Mark) -> None:
        """A sentence takes the place of the marks that are not drawn."""
        said = ""
        if Mark.UNREAD in common:
            said = self.tr("Nothing can be read back. Grey values are defaults.")
        elif common:
            said = self.tr("A song's values are checked only in a pause.")
        entries = [(Mark.NONE, said)] * bool(said) + [(mark, mark_words(mark)[0]) for mark in ~common]
        if entries != self._entries:
            self._entries = entries
            self.setAccessibleDescription(said)
            self.updateGeometry()
            self.update()

    def sizeHint(self) -> QSize:
        return QSize(sum(text_width(word, "caption") + 24 for _, word in self._entries), 18)

    def paintEvent(self, event: QPaintEvent) -> None:
        with smooth_painter(self) as painter:
            x = 0
            for mark, word in self._entries:
                width = text_width(word, "caption")
                paint_marks(painter, QPointF(x + 6, self.height() / 2), mark)
                draw_text(painter, QRectF(x + 14, 0, width, self.height()), word, colours().muted, align=LEFT)
                x += width + 24
