"""Turns the arranger's parts on and off. The switches are NRPNs, which the keyboard must first be set to receive."""

from functools import partial

from psygnal import Signal

from app.editing.editor import Editor
from models.codecs.universal import listening
from models.protocol.arranger import HAND_SWITCHES, part_switch

_ON = b"\x01"
_RECEIVE_SWITCHES = {"rx-control-change": "Rx Control Change", "rx-nrpn": "Rx NRPN"}


class PartSwitcher:
    changed = Signal()

    def __init__(self, editor: Editor) -> None:
        assert editor.model.arranger
        self._editor, self._numbers = editor, dict(editor.model.arranger.part_switches)
        # What has gone out on the wire, by part. The switches cannot be read.
        self.sent: dict[str, bool] = {}
        editor.remote_changed.connect(self._forget)

    @property
    def parts(self) -> list[str]:
        """Those that have a switch in the present mode."""
        has_all = self._editor.reach.has_arranger or self._editor.remote is None
        return [part for part, number in self._numbers.items() if has_all or number in HAND_SWITCHES]

    def switch(self, part: str, on: bool) -> None:
        if channel := self._editor.performer.arranger.channel("basic"):
            names, send = partial(self._to_read, channel), partial(self._send, part, on, channel)
            self._editor.read_first.then(f"Switch {part}", names, send, key=self, in_order=True, overwrites=False)

    def _forget(self) -> None:
        self._editor.read_first.cancel(self)
        self.sent = {}
        self.changed.emit()

    def _listeners(self, channel: int) -> list[str]:
        return listening(self._editor.model, self._editor.values, channel - 1)

    def _to_read(self, channel: int) -> list[str]:
        if owners := self._listeners(channel):
            return [f"{owners[0]}.{key}" for key in ("rx-channel", *_RECEIVE_SWITCHES)]
        return [f"{owner}.rx-channel" for owner in self._editor.model.parts]

    def _send(self, part: str, on: bool, channel: int) -> None:
        editor, remote = self._editor, self._editor.remote
        if remote is None or part not in self.parts:
            return
        owners = self._listeners(channel)
        if not owners:
            editor.notice.emit(f"No part receives on channel {channel}, so the switch would not be heard.")
            return
        needed = {f"{owners[0]}.{key}": _ON for key in _RECEIVE_SWITCHES}
        if self._turn_on(owners[0]):

            def done(was_sent: bool) -> None:
                editor.dispatcher.post(partial(self._ended, part, on, was_sent))

            remote.play_once_set(needed, part_switch(channel, self._numbers[part], on), done)

    def _turn_on(self, owner: str) -> bool:
        """As an edit of the user's, so that it is in the setup and can be undone."""
        editor, off = self._editor, {}
        for key, label in _RECEIVE_SWITCHES.items():
            name = f"{owner}.{key}"
            if editor.shown(name) != _ON or name in editor.unsent:
                off[name] = label
        if not off:
            return True
        labels, title = " and ".join(off.values()), editor.model.parts[owner].title
        if not editor.edit(dict.fromkeys(off, _ON), f"{title} {labels}"):
            return False
        editor.notice.emit(
            f"The keyboard ignores these switches until {title} has {labels} on, so E-Keys turned that on."
        )
        return True

    def _ended(self, part: str, on: bool, was_sent: bool) -> None:
        if not was_sent:
            self._editor.notice.emit(f"{part} was not switched: the keyboard is not set to receive it.")
        elif self._editor.remote:
            self.sent[part] = on
        self.changed.emit()
