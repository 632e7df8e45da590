"""Controls for named settings: a drop-down, a row of buttons and a switch."""

from functools import partial

from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QActionGroup, QKeyEvent, QMouseEvent, QPainter, QWheelEvent
from PySide6.QtWidgets import QMenu

from app.ui.theme import colours
from app.ui.widgets.choice_popup import ChoicePopup
from app.ui.widgets.control import CAPTION_HEIGHT, FIELD_HEIGHT, Control, show_menu
from app.ui.widgets.gestures import takes_wheel
from app.ui.widgets.marks import MARK_WIDTH, Mark, paint_marks
from app.ui.widgets.paint import LEFT, draw_box, draw_text, pen, text_width
from app.ui.widgets.stepper import Stepper
from models.parameters.scales import Choice

_SWITCH_WIDTH = 30
_LONGEST_MENU = 24


def field_size(control: Control, width: int) -> QSize:
    """For a field of this width, with its caption and marks."""
    if not control.caption:
        return QSize(width + control.mark_margin(), FIELD_HEIGHT)
    return QSize(max(width, text_width(control.caption, "caption") + 2 * MARK_WIDTH + 4), CAPTION_HEIGHT + FIELD_HEIGHT)


class _Chooser(Stepper):
    def chosen(self) -> int | None:
        """None for a value that is unknown, or none of the settings."""
        return None if Mark.OUT_OF_RANGE in self.marks else self.index

    def minimumSizeHint(self) -> QSize:
        hint = self.sizeHint()
        return QSize(hint.width() * 3 // 4, hint.height())


class ChoiceBox(_Chooser):
    """A drop-down of the steps of any scale."""

    is_list = True

    @property
    def is_searched(self) -> bool:
        """Whether it has too many names for a menu."""
        return isinstance(self.binding.scale, Choice) and len(self.stops) > _LONGEST_MENU

    def sizeHint(self) -> QSize:
        return field_size(self, min(self.widest("body"), 220) + 36)

    def choices_menu(self) -> QMenu:
        menu, chosen = QMenu(self), self.chosen()
        group = QActionGroup(menu)
        menu.setMinimumWidth(round(self.value_rect().width()))
        for index in range(len(self.stops)):
            action = menu.addAction(self.stop_text(index).replace("&", "&&"), partial(self.go_to, index, None))
            action.setCheckable(True)
            action.setChecked(index == chosen)
            group.addAction(action)
            if index == chosen:
                menu.setActiveAction(action)
        return menu

    def paint(self, painter: QPainter) -> None:
        box = self.value_rect()
        self.paint_caption(painter)
        draw_box(painter, box, colours().raised, self.edge_colour())
        self.paint_value(painter, box.adjusted(9, 0, -24, 0), "body", LEFT)
        tip = QPointF(box.right() - 13, box.center().y() + 2)
        painter.setPen(pen(colours().muted, 1.4))
        painter.drawPolyline([tip + QPointF(-3.5, -3.5), tip, tip + QPointF(3.5, -3.5)])

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and self.value_rect().contains(event.position()):
            self._drop_down()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        alt_down = event.key() == Qt.Key.Key_Down and event.modifiers() & Qt.KeyboardModifier.AltModifier
        if alt_down or event.key() in (Qt.Key.Key_Space, Qt.Key.Key_F4):
            self._drop_down()
        else:
            super().keyPressEvent(event)

    def _drop_down(self) -> None:
        if self.binding.editable and self.is_searched:
            popup = ChoicePopup(self, [*map(self.stop_text, range(len(self.stops)))], self.chosen())
            popup.chosen.connect(self.go_to)
            popup.show()
        elif self.binding.editable:
            menu = self.choices_menu()
            menu.setAttribute(Qt.WidgetAttribute.WA_NoMouseReplay)
            show_menu(menu, self.mapToGlobal(self.value_rect().bottomLeft().toPoint()))
        elif (editor := self.binding.editor) and not editor.is_in_reach(self.name):
            editor.notice.emit(editor.mode_advice)


class Segmented(_Chooser):
    """A few settings, side by side."""

    def sizeHint(self) -> QSize:
        return field_size(self, (self.widest("value") + 20) * len(self.stops) + 4)

    def cell(self, index: int) -> QRectF:
        box = self.value_rect().adjusted(2, 2, -2, -2)
        width = box.width() / len(self.stops)
        return QRectF(box.left() + index * width, box.top(), width, box.height())

    def paint(self, painter: QPainter) -> None:
        shades, chosen = colours(), self.chosen()
        self.paint_caption(painter)
        draw_box(painter, self.value_rect(), shades.sunken, self.edge_colour(), 7)
        for index in range(len(self.stops)):
            if index == chosen:
                draw_box(painter, self.cell(index), self.lit_colour(), radius=5)
            self.paint_cell(painter, index, index == chosen)

    def paint_cell(self, painter: QPainter, index: int, chosen: bool) -> None:
        colour = colours().on_accent if chosen else colours().muted
        draw_text(painter, self.cell(index).adjusted(2, 0, -2, 0), self.stop_text(index), colour, "value")

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._run.end()
        for index in range(len(self.stops)):
            if event.button() == Qt.MouseButton.LeftButton and self.cell(index).contains(event.position()):
                self.go_to(index, self._run.gesture())
                return

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        """On a button it is only an eager click. The default is on the caption."""
        if self.value_rect().contains(event.position()):
            self.mousePressEvent(event)
        else:
            super().mouseDoubleClickEvent(event)


class Switch(Control):
    """For two settings, or any scale that takes "off" and "on"."""

    @property
    def is_on(self) -> bool:
        scale, data = self.binding.scale, self.binding.data
        if data is None:
            return False
        return scale.raw(data) != min(scale.labels) if isinstance(scale, Choice) else bool(scale.value(data))

    def turn(self, on: bool, gesture: object = None) -> None:
        scale = self.binding.scale
        words = [scale.labels[raw] for raw in sorted(scale.labels)] if isinstance(scale, Choice) else ["off", "on"]
        self.binding.enter(words[-1 if on else 0], gesture)

    def sizeHint(self) -> QSize:
        caption = text_width(self.caption, "body") + 8 if self.caption else 0
        return QSize(_SWITCH_WIDTH + 4 + caption + MARK_WIDTH + 4, 24)

    def minimumSizeHint(self) -> QSize:
        return QSize(min(self.sizeHint().width(), 110) if self.caption else _SWITCH_WIDTH + 6, 24)

    def value_rect(self) -> QRectF:
        left = 2 if self.caption else (self.width() - _SWITCH_WIDTH) // 2
        return QRectF(left, (self.height() - 17) / 2, _SWITCH_WIDTH, 17)

    def paint(self, painter: QPainter) -> None:
        shades, track, on = colours(), self.value_rect(), self.is_on
        if self.hasFocus():
            draw_box(painter, track.adjusted(-2, -2, 2, 2), None, shades.accent, 10)
        draw_box(painter, track, self.lit_colour() if on else shades.track, radius=8)
        if self.binding.data is not None:
            painter.setBrush(shades.on_accent if on else shades.white_key)
            painter.drawEllipse(
                QPointF(track.right() - 8.5 if on else track.left() + 8.5, track.center().y()), 5.5, 5.5
            )
        left = track.right() + (8 if self.caption else 0)
        width = max(min(text_width(self.caption, "body"), self.width() - left - MARK_WIDTH - 2), 0)
        draw_text(painter, QRectF(left, 0, width, self.height()), self.caption, shades.text, "body", LEFT)
        paint_marks(painter, QPointF(min(left + width + 5, self.width() - 3), self.height() / 2 - 4), self.drawn_marks)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self._run.end()
            self.turn(not self.is_on, self._run.gesture())

    def wheelEvent(self, event: QWheelEvent) -> None:
        if takes_wheel(self, event) and (notches := self._run.notches(event)):
            self.turn(notches > 0, self._run.gesture())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space:
            self.turn(not self.is_on)
        elif event.key() in (Qt.Key.Key_Right, Qt.Key.Key_Up, Qt.Key.Key_End, Qt.Key.Key_PageUp):
            self.turn(True)
        elif event.key() in (Qt.Key.Key_Left, Qt.Key.Key_Down, Qt.Key.Key_Home, Qt.Key.Key_PageDown):
            self.turn(False)
        else:
            super().keyPressEvent(event)
