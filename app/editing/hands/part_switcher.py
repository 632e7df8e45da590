"""Turns the arranger's parts on and off. The switches are NRPNs, which the keyboard must first be set to receive."""

from collections.abc import Collection
from functools import partial

from psygnal import Signal

from app.editing.editor import Editor
from app.editing.hands.edits import SWITCHED_HANDS, Switching, is_on, switching
from models.codecs.universal import listening
from models.parameters.zones import Hand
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
        # What has been asked for, whether or not it has gone out yet.
        self._asked: dict[str, bool] = {}
        # The receive switches that are on only until a sound's switches have gone out, and how many those are.
        self._to_put_back: dict[str, bytes] = {}
        self._on_their_way = 0
        editor.remote_changed.connect(self._forget)
        editor.edited.connect(self._follow_edit)

    @property
    def parts(self) -> list[str]:
        """Those that have a switch in the present mode."""
        has_all = self._editor.reach.has_arranger or self._editor.remote is None
        return [part for part, number in self._numbers.items() if has_all or number in HAND_SWITCHES]

    def switch(self, part: str, on: bool, *, is_for_a_sound: bool = False) -> None:
        self._asked[part] = on
        if channel := self._editor.performer.arranger.channel("basic"):
            names, send = partial(self._to_read, channel), partial(self._send, part, on, channel, is_for_a_sound)
            self._editor.read_first.then(f"Switch {part}", names, send, key=self, in_order=True, overwrites=False)

    def switch_hand(self, hand: Hand, on: bool) -> None:
        """A sound that is saved afterwards has its layer or split that way too."""
        self.switch(self._role(hand), on)
        if hand in SWITCHED_HANDS:
            self._editor.edit({hand.setting("on"): bytes([on])}, f"{hand.label} {'on' if on else 'off'}")

    def follow_sound(self) -> None:
        """A hand is switched off only if it was switched on from here, since the player may use the panel."""
        editor = self._editor
        for hand in SWITCHED_HANDS if editor.remote and switching(editor) is Switching.ARRANGER else ():
            if (on := is_on(editor, hand)) != self._asked.get(self._role(hand), False):
                self.switch(self._role(hand), on, is_for_a_sound=True)

    def _role(self, hand: Hand) -> str:
        return self._editor.model.parts[self._editor.hands[hand]].role

    def _follow_edit(self, names: Collection[str]) -> None:
        if any(hand.setting("on") in names for hand in SWITCHED_HANDS):
            self._editor.dispatcher.post(self.follow_sound)

    def _forget(self) -> None:
        self._editor.read_first.cancel(self)
        self.sent, self._asked, self._to_put_back, self._on_their_way = {}, {}, {}, 0
        self.changed.emit()

    def _listeners(self, channel: int) -> list[str]:
        return listening(self._editor.model, self._editor.values, channel - 1)

    def _to_read(self, channel: int) -> list[str]:
        if owners := self._listeners(channel):
            return [f"{owners[0]}.{key}" for key in ("rx-channel", *_RECEIVE_SWITCHES)]
        return [f"{owner}.rx-channel" for owner in self._editor.model.parts]

    def _send(self, part: str, on: bool, channel: int, is_for_a_sound: bool) -> None:
        editor, remote = self._editor, self._editor.remote
        if remote is None or part not in self.parts:
            return
        owners = self._listeners(channel)
        if not owners:
            editor.notice.emit(f"No part receives on channel {channel}, so the switch would not be heard.")
            return
        needed = {f"{owners[0]}.{key}": _ON for key in _RECEIVE_SWITCHES}
        if is_for_a_sound:
            # Outside the history, so that a sound that is only being tried stays so.
            off = {name: data for name in needed if (data := editor.shown(name)) and data != _ON}
            self._to_put_back |= off
            editor.revert(dict.fromkeys(off, _ON))
        if is_for_a_sound or self._turn_on(owners[0]):
            self._on_their_way += 1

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
        self._on_their_way = max(self._on_their_way - 1, 0)
        if self._to_put_back and not self._on_their_way:
            before, self._to_put_back = self._to_put_back, {}
            self._editor.revert({**before})
        self.changed.emit()
