"""Playing a key selects its part, if the user wants that."""

from collections.abc import Collection
from functools import partial

from app.editing.editor import Editor
from app.editing.tasks import Dispatcher
from app.midi.link import Traffic
from models.parameters import zones
from models.parameters.zones import Hand
from models.setups.hands import Group

# A layered key sounds several parts, whose notes come one after the other.
_TOGETHER_MILLISECONDS = 50
_ECHO_SECONDS = 1.0


class KeySelection:
    _editor: Editor

    def __init__(self, dispatcher: Dispatcher) -> None:
        self.is_on = False
        self._dispatcher = dispatcher
        self._played: set[str] = set()
        # When E-Keys last sent each note, by status and number.
        self._sent_at: dict[bytes, float] = {}

    def follow(self, editor: Editor) -> None:
        self._editor, self._played = editor, set()
        editor.performer.key_seen.connect(self._key_seen)

    def hear(self, traffic: Traffic) -> None:
        """A note began. This alone comes on the transport thread. E-Keys' own notes and their echoes are no keys."""
        note = traffic.message[:2]
        if traffic.outgoing:
            self._sent_at[note] = traffic.time
        elif self.is_on and not (note in self._sent_at and 0 <= traffic.time - self._sent_at[note] < _ECHO_SECONDS):
            self._dispatcher.post(partial(self._channel_heard, note[0] & 0x0F))

    def _channel_heard(self, channel: int) -> None:
        editor = self._editor
        if not editor.performer.is_passing:
            played = (owner for owner, role in editor.roles.items() if role.group is Group.HANDS)
            self._gather([owner for owner in played if editor.performer.channel(owner) == channel])

    def _key_seen(self, note: int, velocity: int) -> None:
        """A key that is passed through has its part from the split and the velocity ranges, not from its channel."""
        editor = self._editor
        if not (self.is_on and velocity and editor.performer.is_passing):
            return

        def setting(name: str) -> int:
            return (editor.shown(name) or b"\x00")[0]

        is_left = bool(setting(Hand.LEFT.setting("on"))) and note < setting(zones.SPLIT)
        self._gather(
            [
                owner
                for hand, owner in editor.hands.items()
                if editor.keys_play(owner)
                and (hand is Hand.LEFT) == is_left
                and setting(hand.setting("velocity-low")) <= velocity <= setting(hand.setting("velocity-high"))
            ]
        )

    def _gather(self, owners: Collection[str]) -> None:
        is_first = not self._played
        self._played.update(owners)
        if owners and is_first:
            self._dispatcher.post(self._select, _TOGETHER_MILLISECONDS)

    def _select(self) -> None:
        editor, played, self._played = self._editor, self._played, set()
        if played and editor.part not in played:
            editor.select_part(next(owner for owner in editor.roles if owner in played))
