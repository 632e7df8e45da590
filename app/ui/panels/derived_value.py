"""A number that stands for a parameter, or for one of its several numbers, so that any control can edit it."""

from app.editing.editor import Editor
from app.ui.widgets import FreeValue, Mark, marks_of
from app.ui.widgets.binding import WAITING_TEXT, locked_text


class DerivedValue(FreeValue):
    """Its owner writes the parameter when it is `edited`, and calls `follow` when that changes or is refused."""

    _locked_text = WAITING_TEXT

    def follow(self, editor: Editor, name: str, raw: int) -> None:
        self.editor = editor
        # Changed and unconfirmed are true of the whole parameter, whose own control says so.
        marks = marks_of(editor, name) & Mark.UNREAD
        if not self.scale.low <= raw <= self.scale.high:
            marks |= Mark.OUT_OF_RANGE
        state = (raw, marks, editor.is_editable(name), locked_text(editor, name))
        if state != (self.raw, self.marks, self.editable, self._locked_text):
            self.raw, self.marks, self.editable, self._locked_text = state
            self.changed.emit()

    @property
    def text(self) -> str:
        return self.scale.text(self.data) if self.editable else self._locked_text

    def write(self, data: bytes, gesture: object = None) -> None:
        """A default that only stands in for the value is sent when it is asked for."""
        raw = self.scale.raw(data)
        if self.editable and (raw != self.raw or Mark.UNREAD in self.marks):
            self.gesture = gesture
            self.edited.emit(raw)
