"""The signal's path from the chosen part to the output. Its boxes choose the effect, and its knobs are the sends."""

from PySide6.QtCore import QPointF, QRect, QRectF, Qt, Signal
from PySide6.QtGui import QPainter, QPainterPath, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QAbstractButton, QWidget

from app.editing.editor import Editor
from app.ui.pages.effects.part_switches import InsertSwitch
from app.ui.theme import colours, icon
from app.ui.widgets import Knob, shown_text
from app.ui.widgets.paint import LEFT, draw_box, draw_text, pen, smooth_painter
from models.effects.effect_routing import cross_send, is_inserted, send_name
from models.effects.effect_settings import TYPE_NAMES, effect_title, effects_of, setting_name
from models.setups.side_effects import assumed

# From the top: the dry line, the boxes, the line of the sends, the lines between chorus and reverb, and the returns.
_DRY, _TOP, _SEND, _FORTH, _BACK, _BOTTOM, _RETURN = 7, 19, 30, 61, 68, 73, 81
_KNOB, _SWITCH, _OUT, _BEND = 30, 46, 58, 7


class _Box(QAbstractButton):
    def __init__(self, parent: QWidget, title: str) -> None:
        super().__init__(parent)
        self.setText(title)
        self.setCheckable(True)
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setting, self.is_fed = "", False

    def nextCheckState(self) -> None:
        """The page says which is chosen."""

    def paintEvent(self, event: QPaintEvent) -> None:
        shades, box, chosen = colours(), QRectF(self.rect()), self.isChecked()
        fill = shades.accent_soft if chosen else shades.hover if self.underMouse() else shades.surface
        with smooth_painter(self) as painter:
            draw_box(
                painter, box, fill, shades.text if self.hasFocus() else shades.accent if chosen else shades.track, 9
            )
            draw_text(
                painter,
                box.adjusted(12, 7, -24, -30),
                self.text(),
                shades.accent if chosen else shades.muted,
                "value",
                LEFT,
            )
            draw_text(painter, box.adjusted(12, 24, -8, -8), self.setting, shades.text, "heading", LEFT)
            painter.setPen(pen(shades.accent if self.is_fed else shades.faint))
            painter.setBrush(shades.accent if self.is_fed else Qt.BrushStyle.NoBrush)
            painter.drawEllipse(QPointF(box.right() - 14, 15), 3.5, 3.5)


class SignalPath(QWidget):
    """A wire that carries sound is solid, and one that does not is dotted."""

    effect_chosen = Signal(str)

    def __init__(self, editor: Editor) -> None:
        super().__init__()
        self._editor, model = editor, editor.model
        self.setAccessibleName(self.tr("Signal path"))
        self.setFixedHeight(_RETURN + 3)
        self.boxes: dict[str, _Box] = {}
        self.sends: dict[str, Knob] = {}
        self.switch: InsertSwitch | None = None
        self._part = QRect()
        self._shown: object = None
        for effect in effects_of(model):
            if effect == "mfx":
                self.switch = InsertSwitch(editor, editor.part)
                self.switch.setParent(self)
            else:
                self.sends[effect] = Knob(editor, f"{editor.part}.{effect}", "", _KNOB)
                self.sends[effect].setParent(self)
            self.boxes[effect] = box = _Box(self, effect_title(model, effect))
            box.clicked.connect(lambda _=False, effect=effect: self.effect_chosen.emit(effect))

    def show_chosen(self, effect: str) -> None:
        for one, box in self.boxes.items():
            box.setChecked(one == effect)

    def refresh(self) -> None:
        editor, model = self._editor, self._editor.model
        if self.switch:
            self.switch.bind(f"{editor.part}.mfx")
        for effect, knob in self.sends.items():
            knob.bind(send_name(model, editor.values, editor.part, effect))
        for effect, box in self.boxes.items():
            known = editor.is_editable(TYPE_NAMES[effect])
            box.setting = (
                setting_name(model, editor.values, effect) if known else shown_text(editor, TYPE_NAMES[effect])
            )
            box.is_fed = self._is_inserted() if effect == "mfx" else self._is_heard(effect)
            box.setAccessibleDescription(box.setting)
        # Painting holds up the transport thread, so a knob that changes nothing here must not cause it.
        settings = [(box.setting, box.is_fed) for box in self.boxes.values()]
        shown = (editor.part, shown_text(editor, f"{editor.part}.tone"), settings, self._wires())
        if shown != self._shown:
            self._shown = shown
            self.update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        count, height = len(self.boxes), _BOTTOM - _TOP
        width = min(round((self.width() - _OUT) / (count + 1) * 0.6), 250)
        pitch = (self.width() - _OUT - 44 - width) / count
        self._part = QRect(0, _TOP, width, height)
        for place, (effect, box) in enumerate(self.boxes.items(), start=1):
            box.setGeometry(round(place * pitch), _TOP, width, height)
            if effect in self.sends:
                self.sends[effect].setGeometry(box.x() - 62, _SEND - _KNOB // 2, 52, _KNOB + 16)
            elif self.switch:
                self.switch.setGeometry(box.x() - _SWITCH - 12, box.geometry().center().y() - 11, _SWITCH, 24)

    def paintEvent(self, event: QPaintEvent) -> None:
        with smooth_painter(self) as painter:
            wires = self._wires()
            for live in (False, True):
                for points in (points for points, carries in wires if carries == live):
                    _paint_wire(painter, points, live)
            self._paint_ends(painter)

    def _is_inserted(self) -> bool:
        return is_inserted(self._editor.model, self._editor.values, self._editor.part)

    def _is_open(self, name: str | None) -> bool:
        return name is not None and assumed(self._editor.model, self._editor.values, name) > 0

    def _is_crossed_into(self, effect: str) -> bool:
        other = next(knob for one, knob in self.sends.items() if one != effect)
        return self._is_open(cross_send(self._editor.model, effect)) and self._is_open(other.name)

    def _is_heard(self, effect: str) -> bool:
        fed = self._is_open(self.sends[effect].name) or self._is_crossed_into(effect)
        return fed and self._is_open(f"{effect}.level")

    def _wires(self) -> list[tuple[list[tuple[float, float]], bool]]:
        middle, out, start = (_TOP + _BOTTOM) / 2, self.width() - _OUT / 2, self._part.right()
        through = self._is_inserted()
        dry_end = [(out, _DRY), (out, _TOP - 1)]
        wires = [([(start, middle), (start + 16, middle), (start + 16, _DRY), *dry_end], not through)]
        if self.switch:
            box = self.boxes["mfx"].geometry()
            wires.append(([(start, middle), (self.switch.x(), middle)], through))
            wires.append(([(self.switch.x() + 34, middle), (box.left() - 1, middle)], through))
            wires.append(
                ([(box.right(), middle), (box.right() + 16, middle), (box.right() + 16, _DRY), *dry_end], through)
            )
        for effect, knob in self.sends.items():
            box, dial, sending = self.boxes[effect].geometry(), knob.geometry().center().x(), self._is_open(knob.name)
            wires.append(([(dial - 42, _DRY), (dial - 30, _DRY), (dial - 30, _SEND), (dial - 17, _SEND)], sending))
            wires.append(([(dial + 18, _SEND), (box.left() - 1, _SEND)], sending))
            x = box.center().x()
            wires.append(([(x, _BOTTOM), (x, _RETURN), (out, _RETURN), (out, _BOTTOM + 1)], self._is_heard(effect)))
        left, right = self.boxes["chorus"].geometry().right() + 2, self.boxes["reverb"].x() - 1
        wires.append(([(left, _FORTH + 2), (right, _FORTH + 2)], self._is_crossed_into("reverb")))
        if cross_send(self._editor.model, "chorus"):
            wires.append(([(right, _BACK + 1), (left, _BACK + 1)], self._is_crossed_into("chorus")))
        return wires

    def _paint_ends(self, painter: QPainter) -> None:
        editor, shades, part = self._editor, colours(), QRectF(self._part)
        out = QRectF(self.width() - _OUT, _TOP, _OUT, part.height())
        for box in (part, out):
            draw_box(painter, box, shades.sunken, shades.border, 9)
        role = editor.roles[editor.part]
        title = role.name if role.hand else role.part.title
        draw_text(painter, part.adjusted(12, 7, -8, -30), title, shades.muted, "value", LEFT)
        tone = shown_text(editor, f"{editor.part}.tone")
        draw_text(painter, part.adjusted(12, 24, -8, -8), tone, shades.text, "heading", LEFT)
        icon("speaker").paint(painter, QRect(round(out.center().x()) - 10, _TOP + 9, 20, 20))
        draw_text(painter, out.adjusted(0, 30, 0, -6), self.tr("Out"), shades.muted)


def _paint_wire(painter: QPainter, corners: list[tuple[float, float]], live: bool) -> None:
    """With round bends, and an arrowhead at its end."""
    points = [QPointF(*corner) for corner in corners]

    def towards(point: QPointF, other: QPointF, distance: float) -> QPointF:
        return point + (other - point) * min(distance / max((other - point).manhattanLength(), 1), 0.5)

    wire = QPainterPath(points[0])
    for before, corner, after in zip(points, points[1:], points[2:], strict=False):
        wire.lineTo(towards(corner, before, _BEND))
        wire.quadTo(corner, towards(corner, after, _BEND))
    wire.lineTo(tip := points[-1])
    colour = colours().accent if live else colours().faint
    painter.strokePath(wire, pen(colour, 1.8) if live else pen(colour, 1.1, Qt.PenStyle.DotLine))
    back = towards(tip, points[-2], 4) - tip
    across = QPointF(back.y(), -back.x()) * 0.8
    painter.setPen(pen(colour, 1.8 if live else 1.1))
    painter.drawPolyline([tip + back + across, tip, tip + back - across])
