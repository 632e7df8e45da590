"""Edits that outlast a connection. They stay in view, are compared with the next keyboard, and go when asked."""

from functools import partial

from psygnal import Signal

from app.editing.audition import Audition
from app.editing.editor import Change, Editor
from app.keyboard.live.remote import Remote
from app.keyboard.live.state import SILENT
from models.setups import side_effects


class UnsentEdits:
    changed = Signal()

    def __init__(self, editor: Editor, audition: Audition) -> None:
        self._editor, self._audition = editor, audition
        self.has_had_keyboard = self.is_emulated = False
        # Whether the keyboard is the one on which the edits were made.
        self.has_returned = False
        self._is_compared = False
        # The true levels of the parts that mute and solo may have left at zero when the cable was lost.
        self._levels: dict[str, bytes] = {}
        self._was_silent = False
        editor.changed.connect(self._follow)

    @property
    def names(self) -> list[str]:
        """The user's values that the connected keyboard lacks, or cannot be asked about."""
        parameters = self._editor.model.parameters
        return [name for name in self._editor.unsent if not parameters[name].hidden] if self._is_compared else []

    @property
    def is_left_silent(self) -> bool:
        """Whether a keyboard that is away still has a mute, a solo or Local Control Off."""
        return self._editor.remote is None and bool(self._was_silent or self._editor.performer.local_off)

    def lose_keyboard(self, *, is_put_back: bool) -> None:
        """Unless the port was lost, the connection has put mute, solo and Local Control back as it ended."""
        editor = self._editor
        if is_put_back:
            editor.performer.local_off.clear()
        else:
            names = (f"{owner}.level" for owner in editor.ever_silenced)
            self._levels |= {
                name: level for name in names if editor.is_editable(name) and (level := editor.shown(name))
            }
            self._was_silent |= bool(editor.silenced)
        self._is_compared = False
        editor.attach(None)
        self.changed.emit()

    def take_keyboard(self, remote: Remote, *, is_emulated: bool, has_returned: bool) -> None:
        """Nothing is sent unasked, except to put back what mute, solo and Local Control had left."""
        editor = self._editor
        self.has_returned = has_returned and self.has_had_keyboard
        self.has_had_keyboard, self.is_emulated, self._is_compared = True, is_emulated, False
        if not self.has_returned:
            self._levels.clear()
            editor.performer.local_off.clear()
        editor.is_emulated = is_emulated
        editor.attach(remote)
        for channel in list(editor.performer.local_off):
            editor.performer.set_local_control(channel, True)
        editor.want(list(editor.unsent), partial(self._compare, remote))
        editor.want(list(self._levels), partial(self._lift_silence, remote))

    def send(self) -> None:
        """To another keyboard than before it is a step, so that Undo brings back what that one had."""
        editor = self._editor

        def reloaded() -> list[str]:
            groups = {side_effects.reloaded_by(editor.model, editor.values, name) for name in editor.unsent}
            return [name for group in groups for name in group]

        def send_as_step() -> None:
            self._audition.keep()
            before = {name: editor.values.get(name) for name in reloaded()} | editor.unsent
            editor.send_unsent(list(editor.unsent))
            after = {name: editor.values.get(name) for name in before}
            editor.record(text, Change(before, after, {name: data for name, data in after.items() if data}))

        text = f"Send to the {editor.model.name}"
        if self.has_returned or not editor.can_read:
            editor.send_unsent(list(editor.unsent))
        else:
            editor.read_first.then(text, reloaded, send_as_step, key=self)

    def drop(self) -> None:
        """Shows what the keyboard has. It is a step, so that Undo brings the edits back, and sends them."""
        editor = self._editor
        self._audition.keep()
        ours, theirs = {name: editor.values.get(name) for name in editor.unsent}, dict(editor.unsent)
        editor.give_up(theirs)
        sent = {name: data for name, data in theirs.items() if data}
        text = f"Use the {editor.model.name}'s values" if editor.can_read else "Drop the edits that were not sent"
        editor.record(text, Change(ours, theirs, sent))

    def _lift_silence(self, remote: Remote) -> None:
        """A part that is not silent has been set on the panel, or by switching the keyboard off."""
        editor = self._editor
        if remote is not editor.remote:
            return
        held = {name: editor.unsent.get(name, editor.values.get(name)) for name in self._levels}
        silent = {name: level for name, level in self._levels.items() if held[name] in (None, SILENT)}
        self._levels, self._was_silent = {}, False
        editor.send_unsent(
            [name for name in silent.keys() & editor.unsent.keys() if editor.values[name] == silent[name]]
        )
        if silent:
            remote.silence(silent)
            editor.silence(editor.silenced)

    def _compare(self, remote: Remote) -> None:
        if remote is self._editor.remote:
            self._is_compared = True
            self._follow()

    def _follow(self) -> None:
        if not self._is_compared:
            return
        if not self.names:
            # What is left cannot be read, such as a bank LSB, and belongs to values that have all arrived.
            self._editor.unsent.clear()
            self._is_compared = False
        self.changed.emit()
