"""The habits that all controls share: following a value, typing, the default, the tooltip and the menu."""

from collections.abc import Callable

from PySide6.QtCore import QCoreApplication, QPoint, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QContextMenuEvent,
    QEnterEvent,
    QGuiApplication,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
)
from PySide6.QtWidgets import QMenu, QSizePolicy, QWidget

from app.editing.editor import Editor
from app.ui.theme import colours
from app.ui.theme.tokens import FontRole
from app.ui.widgets.binding import UNKNOWN_TEXT, WAITING_TEXT, Binding, FreeValue, sysex_for, watch
from app.ui.widgets.gestures import Run
from app.ui.widgets.learning import add_learning
from app.ui.widgets.marks import MARK_WIDTH, Mark, common_marks, mark_words, paint_marks
from app.ui.widgets.paint import CENTRE, LEFT, draw_text, smooth_painter, text_width
from app.ui.widgets.typing_box import ENTER_KEYS, TypingBox, typed_character

CAPTION_HEIGHT = 18
FIELD_HEIGHT = 28


def show_menu(menu: QMenu, at: QPoint) -> None:
    menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    menu.popup(at)


def copy_sysex(editor: Editor, name: str) -> None:
    label = editor.parameter(name).full_label
    if text := sysex_for(editor, name):
        QGuiApplication.clipboard().setText(text)
        editor.notice.emit(QCoreApplication.translate("Control", "Copied {0} as SysEx.").format(label))
    else:
        editor.notice.emit(
            QCoreApplication.translate(
                "Control", "{0} cannot be copied as SysEx until its value has been read."
            ).format(label)
        )


class Control(QWidget):
    """`label` None is the parameter's own, and "" is none. Subclasses paint in `paint`."""

    # The value, what is known of it, or the parameter itself changed.
    refreshed = Signal()
    # Whether a long value is set smaller before it is cut short.
    shrinks = True

    def __init__(self, source: Editor | FreeValue, name: str = "", label: str | None = None) -> None:
        super().__init__()
        self._label, self._run = label, Run()
        self._stop_watching: Callable[[], None] = lambda: None
        self._box: TypingBox | None = None
        self._tip = ""
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        self.binding: Binding | FreeValue
        if isinstance(source, FreeValue):
            self.binding = source
            source.changed.connect(self.refresh)
        else:
            self.binding = Binding(source, name)
            self._stop_watching = watch(source, self.binding.names(), self, self.refresh)
        self._shape = (self.binding.label, self.binding.scale)
        self._describe()

    @property
    def name(self) -> str:
        return self.binding.name

    @property
    def text(self) -> str:
        """The value as it is shown."""
        return self.binding.text

    @property
    def marks(self) -> Mark:
        return self.binding.marks

    @property
    def drawn_marks(self) -> Mark:
        editor = self.binding.editor
        return self.marks & ~common_marks(editor) if editor else self.marks

    @property
    def caption(self) -> str:
        caption = self.binding.label if self._label is None else self._label
        undocumented = isinstance(self.binding, Binding) and self.binding.parameter.undocumented
        return f"{caption} †" if caption and undocumented else caption

    def bind(self, name: str) -> None:
        """Shows another parameter of the same editor."""
        assert isinstance(self.binding, Binding)
        if name != self.name:
            if self._box and self._box.is_open:
                self._box.dismiss()
            self._stop_watching()
            self._run.end()
            self.binding = Binding(self.binding.editor, name)
            self._stop_watching = watch(self.binding.editor, self.binding.names(), self, self.refresh)
        self.refresh()

    def refresh(self) -> None:
        if isinstance(self.binding, Binding):
            self.binding.reload()
        if self._shape != (shape := (self.binding.label, self.binding.scale)):
            self._shape = shape
            self.updateGeometry()
        self._describe()
        self.update()
        self.refreshed.emit()

    def enter(self, typed: str) -> bool:
        """Does what typing this text does. False, with a notice, if it is refused."""
        return not self.binding.enter(typed)

    def reset(self, gesture: object = None) -> None:
        if self.binding.default is not None:
            self.binding.write(self.binding.default, gesture)

    def start_typing(self, first: str = "") -> None:
        if self.binding.editable:
            text = first or ("" if self.text in (UNKNOWN_TEXT, WAITING_TEXT) else self.text)
            self._box = TypingBox(self, self.value_rect().toRect(), text, self.binding.enter, select=not first)

    def context_menu(self) -> QMenu:
        menu, binding = QMenu(self), self.binding
        menu.addAction(self.tr("Type a value…"), lambda: self.start_typing()).setEnabled(binding.editable)
        menu.addAction(self.tr("Default"), lambda: self.reset()).setEnabled(
            binding.editable and binding.default is not None
        )
        if isinstance(binding, Binding):
            copy = menu.addAction(self.tr("Copy as SysEx"), lambda: copy_sysex(binding.editor, binding.name))
            copy.setEnabled(binding.data is not None)
            add_learning(menu, binding.name)
        elif binding.learn_name:
            add_learning(menu, binding.learn_name)
        return menu

    def paint(self, painter: QPainter) -> None:
        raise NotImplementedError

    def value_rect(self) -> QRectF:
        """Below the caption; or, with none, clear of the marks."""
        if self.caption:
            return QRectF(0, CAPTION_HEIGHT, self.width(), self.height() - CAPTION_HEIGHT)
        return QRectF(0, 0, self.width() - self.mark_margin(), self.height())

    def mark_margin(self) -> int:
        return MARK_WIDTH + 2 if isinstance(self.binding, Binding) and not self.caption else 0

    def paint_caption(self, painter: QPainter) -> None:
        """Above a field, with the marks."""
        room = self.width() - 2 * MARK_WIDTH - 4
        draw_text(painter, QRectF(1, 0, room, CAPTION_HEIGHT - 2), self.caption, colours().muted, align=LEFT)
        if not self.caption:
            paint_marks(painter, QPointF(self.width() - 4, 6), self.drawn_marks)
            return
        for place, mark in enumerate(self.drawn_marks):
            x = min(text_width(self.caption, "caption"), room) + 7 + place * MARK_WIDTH
            paint_marks(painter, QPointF(x, 8), mark)

    def paint_value(
        self, painter: QPainter, rect: QRectF, role: FontRole = "value", align: Qt.AlignmentFlag = CENTRE
    ) -> None:
        marks, shades = self.marks, colours()
        colour = shades.danger if Mark.OUT_OF_RANGE in marks else shades.muted if Mark.UNREAD in marks else shades.text
        draw_text(painter, rect, self.text, colour, role, align, italic=Mark.UNREAD in marks, shrinks=self.shrinks)

    def lit_colour(self) -> QColor:
        """For the filled part of a control. A default that only stands in for the value is grey."""
        return colours().faint if Mark.UNREAD in self.marks else colours().accent

    def edge_colour(self) -> QColor:
        return colours().accent if self.hasFocus() else colours().faint if self.underMouse() else colours().border

    def paintEvent(self, event: QPaintEvent) -> None:
        with smooth_painter(self) as painter:
            self.paint(painter)

    def enterEvent(self, event: QEnterEvent) -> None:
        self._write_tooltip()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (*ENTER_KEYS, Qt.Key.Key_F2):
            self.start_typing()
        elif event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            self.reset()
        elif first := typed_character(event):
            self.start_typing(first)
        else:
            event.ignore()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self.reset(self._run.gesture())
            self._run.end()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        show_menu(self.context_menu(), event.globalPos())

    def _write_tooltip(self) -> None:
        """Only when it may be seen, and never over one that a page has set."""
        if self.toolTip() == self._tip:
            self._tip = self.binding.tooltip()
            self.setToolTip(self._tip)

    def _describe(self) -> None:
        binding, marks = self.binding, self.marks
        self.setAccessibleName(binding.full_label)
        self.setAccessibleDescription(", ".join([self.text, *mark_words(marks)]))
        if self._tip:
            self._write_tooltip()
