"""How the Play page's controls differ from the same controls elsewhere."""

import contextlib
from typing import TypeVar

from PySide6.QtCore import QCoreApplication

from app.editing.hands.edits import along_with_effect, hand_label
from app.ui.widgets import Control, Mark
from app.ui.widgets.binding import Binding
from models.effects.effect_settings import with_sends_kept
from models.errors import BadValue
from models.parameters.scales import Linear, Scale

_CENTRE, _SEMITONES = 64, 12
_OCTAVES = Linear(low=_CENTRE - 2, high=_CENTRE + 2, zero=_CENTRE)
AnyControl = TypeVar("AnyControl", bound=Control)


class Quiet(Binding):
    """No mark of doubt on what can never be read: the page says that once. A part goes by its hand."""

    @property
    def full_label(self) -> str:
        return hand_label(self.editor, self.name)

    @property
    def marks(self) -> Mark:
        if self.editor.remote and not self.editor.can_read_value(self.name):
            return super().marks & ~(Mark.UNREAD | Mark.UNCONFIRMED)
        return super().marks


class Octaves(Quiet):
    """A shift in semitones, turned by whole octaves. One that lies between them is shown as it is."""

    @property
    def scale(self) -> Scale:
        return _OCTAVES

    @property
    def data(self) -> bytes | None:
        shift = super().data
        return shift and bytes([_CENTRE + round((shift[0] - _CENTRE) / _SEMITONES)])

    @property
    def text(self) -> str:
        shift, octaves = super().data, self.data
        if not (shift and octaves):
            return super().text
        if (semitones := shift[0] - _CENTRE) % _SEMITONES:
            return QCoreApplication.translate("Octaves", "{0:+} st").format(semitones)
        return _OCTAVES.text(octaves)

    def write(self, data: bytes, gesture: object = None) -> None:
        super().write(bytes([_CENTRE + (data[0] - _CENTRE) * _SEMITONES]), gesture)

    def enter(self, typed: str, gesture: object = None) -> str:
        try:
            octaves = _OCTAVES.parse(typed)[0] - _CENTRE
        except BadValue as fault:
            self.editor.notice.emit(QCoreApplication.translate("Octaves", "Octave: {0}").format(fault))
            return str(fault)
        return super().enter(str(octaves * _SEMITONES), gesture)


class EffectType(Quiet):
    """As on the Effects page, another type does not take the reverb away."""

    def write(self, data: bytes, gesture: object = None) -> None:
        editor = self.editor

        def change() -> None:
            setting = with_sends_kept(editor.model, editor.values, {self.name: data})
            editor.edit({**setting, **along_with_effect(editor, setting)}, title, gesture=gesture)

        title, sends = self.full_label, with_sends_kept(editor.model, {}, {self.name: data})
        if self.editable:
            switches = [f"{owner}.mfx" for owner in editor.hands.values() if self.parameter.owner == "mfx"]
            editor.read_first.then(title, lambda: [*sends, *switches], change, key=self, overwrites=False)

    def enter(self, typed: str, gesture: object = None) -> str:
        with contextlib.suppress(BadValue):
            if self.editable:
                self.write(self.scale.parse(typed), gesture)
                return ""
        return super().enter(typed, gesture)


def bound(control: AnyControl, kind: type[Binding] = Quiet) -> AnyControl:
    assert isinstance(control.binding, Binding)
    control.binding = kind(control.binding.editor, control.name)
    control.refresh()
    return control
