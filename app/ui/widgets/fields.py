"""Fields for numbers and text, and the choice of a control for any parameter."""

from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QKeyEvent, QPainter, QResizeEvent
from PySide6.QtWidgets import QLineEdit

from app.editing.editor import Editor
from app.ui.theme import colours
from app.ui.widgets.binding import UNKNOWN_TEXT, FreeValue
from app.ui.widgets.choices import ChoiceBox, Segmented, Switch, field_size
from app.ui.widgets.control import Control
from app.ui.widgets.knob import Knob
from app.ui.widgets.paint import draw_box, pen, text_width
from app.ui.widgets.stepper import Stepper, origin_of
from app.ui.widgets.typing_box import show_fault
from models.parameters.scales import Choice, Linear, Note, Steps, Text

_MOST_SEGMENT_LETTERS = 24


class NumberField(Stepper):
    """A number in a box, to be dragged or typed. A thin bar shows its place in the range."""

    def sizeHint(self) -> QSize:
        return field_size(self, max(self.widest("body") + 22, 60))

    def minimumSizeHint(self) -> QSize:
        return QSize(48, self.sizeHint().height())

    def paint(self, painter: QPainter) -> None:
        box = self.value_rect()
        self.paint_caption(painter)
        draw_box(painter, box, colours().sunken, self.edge_colour())
        self.paint_value(painter, box.adjusted(4, 0, -4, -2), "body")
        if (fraction := self.fraction()) is not None:
            bar = QRectF(box.left() + 7, box.bottom() - 4, box.width() - 14, 0)
            ends = [
                QPointF(bar.left() + bar.width() * at, bar.top()) for at in (origin_of(self.binding.scale), fraction)
            ]
            painter.setPen(pen(self.lit_colour(), 2))
            painter.drawLine(*ends)


class TextField(Control):
    """For a name, and for any value that is no single number. Enter or leaving takes the text."""

    def __init__(self, source: Editor | FreeValue, name: str = "", label: str | None = None) -> None:
        super().__init__(source, name, label)
        self.line = QLineEdit(self)
        self.line.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
        self.line.editingFinished.connect(self._take)
        self.setFocusProxy(self.line)
        self.refresh()

    def bind(self, name: str) -> None:
        self.line.setModified(False)
        super().bind(name)

    def refresh(self) -> None:
        super().refresh()
        self.line.setAccessibleName(self.accessibleName())
        self.line.setReadOnly(not self.binding.editable)
        if not self.line.isModified():
            known = self.binding.data is not None
            self.line.setText(self.text if known else "")
            self.line.setPlaceholderText("" if known else UNKNOWN_TEXT if self.binding.editable else self.text)

    def start_typing(self, first: str = "") -> None:
        self.line.setFocus()
        self.line.selectAll()

    def sizeHint(self) -> QSize:
        scale = self.binding.scale
        letters = scale.size if isinstance(scale, Text) else max(scale.size * 3, 14)
        return field_size(self, text_width("0" * min(letters, 36), "body") + 24)

    def minimumSizeHint(self) -> QSize:
        return QSize(90, self.sizeHint().height())

    def paint(self, painter: QPainter) -> None:
        self.paint_caption(painter)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.line.setGeometry(self.value_rect().toRect())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Only the keys that the line has no use for come here."""
        if event.key() == Qt.Key.Key_Escape and self.line.isModified():
            self._settle()
        else:
            event.ignore()

    def _take(self) -> None:
        if not self.line.isModified():
            return
        fault = self.binding.enter(self.line.text())
        if fault and self.line.hasFocus():
            show_fault(self.line, fault)
        else:
            self._settle()

    def _settle(self) -> None:
        show_fault(self.line, "")
        self.line.setModified(False)
        self.refresh()


def control_for(editor: Editor, name: str, label: str | None = None) -> Control:
    """The control that suits the parameter's scale, as it is now."""
    scale = editor.parameter(name).scale
    if isinstance(scale, Choice):
        words = [word.casefold() for word in scale.labels.values()]
        if words == ["off", "on"]:
            return Switch(editor, name, label)
        few = len(words) <= 4 and max(map(len, words)) * len(words) <= _MOST_SEGMENT_LETTERS
        return (Segmented if few else ChoiceBox)(editor, name, label)
    if isinstance(scale, Note) or (isinstance(scale, Linear) and scale.named):
        return NumberField(editor, name, label)
    return (Knob if isinstance(scale, Steps) else TextField)(editor, name, label)
