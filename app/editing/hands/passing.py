"""Passing the keys through: the player's consent, the check by ear, and zones that follow the setup."""

from collections.abc import Collection
from enum import Enum, auto

from psygnal import Signal

from app.editing.editor import Editor
from app.keyboard.live.remote import Remote
from app.keyboard.local_control import usual_channel
from app.keyboard.thru import Routes
from app.midi.router import KeyRouter
from models.parameters.zones import SPLIT, Hand
from models.setups.key_zones import Zone, key_channels, key_zones


class PassingStage(Enum):
    OFF = auto()
    # Local Control is off and nothing is passed, so the keys should be silent.
    LISTENING = auto()
    # They were not. Now the right hand's part is muted too, which shows whether that is what they play.
    LISTENING_MUTED = auto()
    PASSING = auto()
    # The keys play the right hand's part by themselves, so passing them to it would play each note twice.
    PASSING_OTHERS = auto()


_PASSING = (PassingStage.PASSING, PassingStage.PASSING_OTHERS)


class PassThrough:
    changed = Signal()

    def __init__(self, editor: Editor) -> None:
        self._editor, self._performer = editor, editor.performer
        self.stage = PassingStage.OFF
        # The name of a second input, whose keys play the hands' parts.
        self.controller: str | None = None
        self.is_asking_for_split = False
        # Whether a key has come in since the check began.
        self.has_heard_keys = False
        # The stage that a lost cable or a reset ended, though the user had not.
        self._interrupted: PassingStage | None = None
        self._taken: frozenset[tuple[int, int]] = frozenset()
        self._remote: Remote | None = None
        self._routes: Routes | None = None
        self._screen_keys = KeyRouter()
        channels = (f"{owner}.rx-channel" for owner in editor.model.parts)
        editor.watch([*editor.model.local_names, *channels, *editor.hand_names], self._route)
        editor.remote_changed.connect(self._follow_remote)
        self._performer.local_turned_on.connect(self._end)
        self._performer.key_seen.connect(self._key_seen)

    @property
    def obstacle(self) -> str:
        """Why the keyboard's own keys cannot be passed through, or nothing."""
        editor = self._editor
        if editor.remote is None:
            return "Connect the keyboard first."
        if not editor.model.local_control:
            return (
                f"The {editor.model.name}'s keys always play its own sound. Only a controller can play through E-Keys."
            )
        if not editor.remote.has_input:
            return f"The keys cannot come in without a cable from the {editor.model.name}'s MIDI OUT."
        return ""

    @property
    def zones(self) -> tuple[Zone, ...]:
        return key_zones(self._editor.reach, self._editor.values)

    def start(self, *, check: bool) -> None:
        """Only with the player's consent, since it turns Local Control off."""
        if reason := self.obstacle:
            self._editor.notice.emit(reason)
            return
        self.has_heard_keys, self._interrupted = False, None
        self._editor.want([f"{owner}.rx-channel" for owner in self._editor.hands.values()])
        self._performer.set_local_control(usual_channel(self._editor.model), False)
        self._enter(PassingStage.LISTENING if check else PassingStage.PASSING)

    def answer(self, *, keys_sound: bool) -> None:
        """What the player hears in the present stage of the check."""
        name = self._editor.model.name
        if self.stage is PassingStage.LISTENING:
            self._enter(PassingStage.LISTENING_MUTED if keys_sound else PassingStage.PASSING)
        elif self.stage is PassingStage.LISTENING_MUTED and not keys_sound:
            self._enter(PassingStage.PASSING_OTHERS)
            self._editor.notice.emit(
                f"The {name}'s keys play the right hand by themselves, over the whole keyboard."
                " E-Keys adds the layer and the left hand."
            )
        elif self.stage is PassingStage.LISTENING_MUTED:
            self.stop()
            self._editor.notice.emit(
                f"The {name} keeps its own sound. Turn Local Control off in its menu, and try again."
            )

    @property
    def is_interrupted(self) -> bool:
        return self._interrupted is not None and self.stage is PassingStage.OFF and not self.obstacle

    def resume(self) -> None:
        """Only as part of something that the user has asked for."""
        if (stage := self._interrupted) and self.is_interrupted:
            self.start(check=False)
            self._enter(stage)

    def stop(self) -> None:
        self._interrupted = None
        if self.stage is not PassingStage.OFF:
            self._performer.set_local_control(usual_channel(self._editor.model), True)
            self._end()

    def use_controller(self, name: str | None) -> None:
        """It is opened now, and with each later connection."""
        if name != self.controller:
            self.controller = name
            self._open_controller()
            self._enter(self.stage)

    def keep_back(self, taken: Collection[tuple[int, int]]) -> None:
        """These channels and controller numbers are not passed on."""
        self._taken = frozenset(taken)
        self._route()

    def play_key(self, note: int, velocity: int) -> None:
        """A key on the screen, which plays the zones as one on the keyboard would. A velocity of 0 lets it go."""
        router = self._screen_keys
        self._performer.send(*router.set_zones(self.zones), *router.route(bytes([0x90, note, velocity])))
        self._take_split(note, velocity)

    def ask_for_split(self, is_asking: bool) -> None:
        """The next key becomes the right hand's lowest, and the left hand is switched on."""
        self.is_asking_for_split = is_asking
        self.changed.emit()

    def _take_split(self, note: int, velocity: int) -> None:
        if velocity and self.is_asking_for_split:
            self.is_asking_for_split = False
            self._editor.edit({SPLIT: bytes([note]), Hand.LEFT.setting("on"): b"\x01"}, "Split")
            self.changed.emit()

    def _key_seen(self, note: int, velocity: int) -> None:
        self._take_split(note, velocity)
        if velocity and not self.has_heard_keys:
            self.has_heard_keys = True
            self.changed.emit()

    def _follow_remote(self) -> None:
        if self.stage in _PASSING:
            self._interrupted = self.stage
        if self._editor.remote is not self._remote:
            self._remote, self._routes = self._editor.remote, None
            self._end()
            self._open_controller() if self.controller else None
        self._enter(self.stage)

    def _open_controller(self) -> None:
        name, remote = self.controller, self._editor.remote

        def lose(reason: str) -> None:
            if (name, remote) == (self.controller, self._editor.remote):
                self._editor.notice.emit(f"The controller is not in use. {reason}")
                self.controller = None
                self._enter(self.stage)

        if remote:
            remote.use_controller(name, lambda reason: self._editor.dispatcher.post(lambda: lose(reason)))

    def _end(self) -> None:
        self.is_asking_for_split = False
        self._enter(PassingStage.OFF)

    def _enter(self, stage: PassingStage) -> None:
        editor, performer = self._editor, self._performer
        if (stage is PassingStage.LISTENING_MUTED) != (self.stage is PassingStage.LISTENING_MUTED):
            right = {editor.hands[Hand.RIGHT]}
            editor.silence(
                editor.silenced | right if stage is PassingStage.LISTENING_MUTED else editor.silenced - right
            )
        self.stage = stage
        self._route()
        is_passing = stage in _PASSING or bool(self.controller and editor.remote)
        if is_passing != performer.is_passing:
            performer.is_passing = is_passing
            performer.passing_changed.emit()
        self.changed.emit()

    def _route(self) -> None:
        editor, zones = self._editor, self.zones
        others = tuple(zone for zone in zones if zone.hand is not Hand.RIGHT)
        for_keys = {PassingStage.PASSING: zones, PassingStage.PASSING_OTHERS: others}.get(self.stage, ())
        routes = Routes(key_channels(editor.reach, editor.values), for_keys, zones, self._taken)
        if editor.remote and routes != self._routes:
            self._routes = routes
            editor.remote.pass_keys(routes)
