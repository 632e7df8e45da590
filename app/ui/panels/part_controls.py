"""A part's tone and its effect switch, which the mixer has too."""

from PySide6.QtCore import QPointF, QRectF, QSize
from PySide6.QtGui import QPainter

from app.editing.editor import Editor
from app.ui.theme import colours
from app.ui.widgets import Control, Switch, paint_marks
from app.ui.widgets.paint import LEFT, draw_box, draw_text
from models.parameters.effects import THRU, PartEfx
from models.parameters.tones import Tone
from models.setups.side_effects import drum_map
from models.setups.values import tone_of
from models.songs.nearest import tone_name


def shown_tone(editor: Editor, owner: str) -> Tone | None:
    """The part's tone, or the default that stands in for it."""
    name = f"{owner}.tone"
    data = editor.shown(name)
    if data is None or not editor.is_editable(name):
        return None
    context = {other: editor.values[other] for other in (f"{owner}.rhythm", f"{name}-lsb") if other in editor.values}
    return tone_of(editor.model, context | {name: data}, owner)


class ToneName(Control):
    """The tone in large letters. A name or a number can be typed at it."""

    def __init__(self, editor: Editor, name: str) -> None:
        super().__init__(editor, name, "")
        self._editor = editor

    @property
    def owner(self) -> str:
        return self._editor.model.parameters[self.name].owner

    @property
    def tone_text(self) -> str:
        """One that the model does not list goes by the nearest that it does."""
        editor, tone = self._editor, shown_tone(self._editor, self.owner)
        if tone is None or tone.name:
            return self.text
        return tone_name(editor.model, tone, kit=bool(drum_map(editor.model, editor.values, self.owner)))

    def sizeHint(self) -> QSize:
        return QSize(180, 42)

    def paint(self, painter: QPainter) -> None:
        shades, tone = colours(), shown_tone(self._editor, self.owner)
        if self.hasFocus():
            draw_box(painter, QRectF(self.rect()), None, shades.accent)
        self.paint_value(painter, QRectF(4, 1, self.width() - 20, 24), "title", LEFT)
        if tone:
            detail = f"{tone.family or self.tr('Not in the list')}  ·  {tone.number}"
            detail += f"  ·  {self.tr('assumed')}" if tone.assumed else ""
            draw_text(painter, QRectF(4, 25, self.width() - 20, 15), detail, shades.muted, align=LEFT)
        paint_marks(painter, QPointF(self.width() - 8, 10), self.drawn_marks)


class EffectSwitch(Switch):
    """Sends a part through the insertion effect, and explains why where that cannot be done yet."""

    def __init__(self, editor: Editor, name: str, label: str | None = None) -> None:
        super().__init__(editor, name, label)
        self._editor = editor

    def turn(self, on: bool, gesture: object = None) -> None:
        if on and isinstance(self.binding.scale, PartEfx) and self._editor.values.get("mfx.type", THRU) == THRU:
            advice = self.tr("Choose an {0} type on the Effects page first. Then parts can be sent through it.")
            self._editor.notice.emit(advice.format(self.binding.label))
        else:
            super().turn(on, gesture)
