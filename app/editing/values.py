"""A keyboard's values as the user sees them, how well each is known, and who is told when they change."""

from collections.abc import Callable, Collection, Iterable, Mapping
from enum import Enum, auto
from functools import cache, cached_property

from psygnal import Signal

from app.editing.tasks import Dispatcher
from app.keyboard.live.remote import Remote, StateUpdate
from models.instruments.instrument import Instrument
from models.instruments.reach import Reach
from models.parameters.parameter import Parameter, Values
from models.parameters.stored import Packets
from models.parameters.zones import Hand
from models.setups.hands import hands
from models.setups.setup import Setup, record_fields, with_field
from models.setups.values import in_context

# New data by name; None for a value that is, or becomes, unknown.
Altered = dict[str, bytes | None]


class Knowledge(Enum):
    UNKNOWN = auto()
    # Sent, or following from what was sent, and not read back.
    UNCONFIRMED = auto()
    # Read from the keyboard; or, with no keyboard, simply what the setup holds.
    KNOWN = auto()


@cache
def _unreadable_defaults(reach: Reach) -> Values:
    parameters = reach.model.parameters
    return {name: data for name, data in reach.model.defaults.items() if reach.by_channel(parameters[name])}


class HeldValues:
    """The Editor's reading half. Nothing here changes the keyboard."""

    # The names whose value or knowledge changed.
    changed = Signal(frozenset)
    # The keys of stored items that were read or edited.
    stored_changed = Signal(object)
    # After that, if they were read.
    stored_read = Signal(object)
    # The keyboard was connected, has gone, or is in another mode.
    remote_changed = Signal()
    # A line for the user.
    notice = Signal(str)

    def __init__(self, setup: Setup, dispatcher: Dispatcher) -> None:
        self.model: Instrument = setup.instrument
        self.dispatcher = dispatcher
        self.remote: Remote | None = None
        self.is_emulated = False
        # What the keyboard takes in its present mode. With no keyboard, all of the map.
        self.reach = Reach(self.model)
        # The last keyboard's, so that the hands stay on their parts while the cable is out.
        self._last_reach = self.reach
        # Working memory and the fields of stored records. For reading only: change them with `Editor.edit`.
        self.values: dict[str, bytes] = setup.all_values()
        self.stored: dict[str, Packets] = dict(setup.stored)
        # The user's own values that a keyboard which has just been connected is not known to have. They stay in
        # `values`, and what the keyboard has in their place is kept here: None until it has been read.
        self.unsent: Altered = {}
        # The names whose values the user has set or opened, and which would be unsent after the next connection.
        self.own: set[str] = set()
        self._unconfirmed: set[str] = set()
        self._unreadable: set[str] = set()
        # What each edited value was when the setup was last read, opened or saved.
        self._baseline: Altered = {}
        self._serial = 0
        self._edited_at: dict[str, int] = {}
        self._watchers: dict[str, dict[Callable[[], object], None]] = {}

    @property
    def mode_switch(self) -> str:
        """Where the user changes the keyboard's mode. An emulated one has no panel."""
        return "at the top left" if self.is_emulated else "on its panel"

    @property
    def mode_advice(self) -> str:
        return self.reach.advice_on_switch(self.mode_switch)

    @property
    def can_read(self) -> bool:
        return self.remote is not None and self.remote.readable

    def can_read_value(self, name: str) -> bool:
        parameter = self.model.parameters[name]
        return self.can_read and (parameter.hidden or self.reach.by_sysex(parameter))

    @property
    def assumed_defaults(self) -> Values:
        """What cannot be read is shown at its default, so that is what an unknown value stands for."""
        if not self.can_read:
            return self.model.defaults
        return _unreadable_defaults(self.reach)

    @cached_property
    def working_names(self) -> frozenset[str]:
        return frozenset(name for name in self.model.parameters if not self.is_stored(name))

    @property
    def hands(self) -> dict[Hand, str]:
        """The parts that the hands play. It can change with the mode, and with `hand_names`."""
        return hands(self._last_reach, self.values)

    @property
    def hand_names(self) -> list[str]:
        """The values that `hands` rests on."""
        fields = self.model.hand_channels.values()
        return [*fields, *(f"{owner}.rx-channel" for owner in self.model.parts if fields)]

    def parameter(self, name: str) -> Parameter:
        """With an effect slot as the present type defines it."""
        return in_context(self.model, self.values, self.model.parameters[name])

    def is_stored(self, name: str) -> bool:
        return self.model.parameters[name].area.stored

    def shown(self, name: str) -> bytes | None:
        """What a control displays: the value, or else the manual's default."""
        return self.values.get(name) or self.parameter(name).default

    def knowledge(self, name: str) -> Knowledge:
        if name in self.model.local_names:
            return Knowledge.KNOWN
        if name not in self.values:
            return Knowledge.UNKNOWN
        return Knowledge.UNCONFIRMED if name in self._unconfirmed else Knowledge.KNOWN

    def is_changed(self, name: str) -> bool:
        """A default that stood in for an unknown value has not changed, to the eye, by being sent."""
        if name not in self._baseline:
            return False
        before = self._baseline[name]
        return self.values.get(name) not in (before, before or self.model.defaults.get(name))

    def changed_names(self, instead: Mapping[str, bytes | None] = {}) -> list[str]:
        """Since the setup was last read, opened or saved; or those that would be, with these values `instead`."""
        saved = {name: self.values.get(name) for name in instead} | self._baseline
        now = ((name, instead[name] if name in instead else self.values.get(name)) for name in saved)
        return [name for name, data in now if data is not None and data != saved[name]]

    def is_editable(self, name: str) -> bool:
        """A value that can still be read is not edited blind, since undo could not bring it back."""
        if not self.is_in_reach(name):
            return False
        if name in self.values:
            return True
        return not self.is_stored(name) and not (self.can_read_value(name) and name not in self._unreadable)

    def is_settled(self, name: str) -> bool:
        """Whether there is no read to wait for: it is known, or its default has to stand in."""
        return self.is_editable(name) or not self.is_in_reach(name)

    def is_in_reach(self, name: str) -> bool:
        """Whether the keyboard takes it in its present mode."""
        return not self.reach.is_limited or self.reach.takes(self.model.parameters[name])

    def unread(self, names: Iterable[str]) -> list[str]:
        """Those that a keyboard which can answer has not given, yet or at all."""
        if not self.can_read:
            return []
        unknown = (self.model.parameters[name] for name in names if name not in self.values)
        return [one.name for one in unknown if not one.hidden and self.reach.by_sysex(one)]

    def setup(self) -> Setup:
        """Working memory only."""
        working = {name: data for name, data in self.values.items() if not self.is_stored(name)}
        return Setup(model=self.model.id, values=working)

    def everything(self) -> Setup:
        return Setup(model=self.model.id, values=self.setup().values, stored=self.stored)

    def watch(self, names: Iterable[str], callback: Callable[[], object]) -> Callable[[], None]:
        """Calls back once for each batch of changes to these names, until the returned function is called."""
        watched = [self._watchers.setdefault(name, {}) for name in names if name in self.model.parameters]
        is_watching = True

        def call() -> None:
            if is_watching:
                callback()

        def stop() -> None:
            nonlocal is_watching
            is_watching = False
            for callbacks in watched:
                callbacks.pop(call, None)

        for callbacks in watched:
            callbacks[call] = None
        return stop

    def want(self, names: Collection[str], done: Callable[[], object] | None = None) -> None:
        """Asks that these be read next. `done` comes when they have been or cannot be, unless the keyboard goes."""
        if self.remote and self.can_read and any(name not in self.values or name in self.unsent for name in names):
            self.remote.want(names, (lambda: self.dispatcher.post(done)) if done else None)
        elif done:
            done()

    def receive(self, update: StateUpdate) -> None:
        """The way back from the keyboard. Nothing here is sent again."""
        news = dict(update.values)
        self._unreadable.update(update.unreadable)
        for key in update.lost:
            self.stored.pop(key, None)
        for key, packets in update.stored.items():
            self.stored[key] = packets
            news |= record_fields(self.model, key, packets)
        fresh = {name: data for name, data in news.items() if self._edited_at.get(name, 0) <= update.serial}
        for name in fresh.keys() & self.unsent.keys():
            if fresh[name] == self.values.get(name):
                del self.unsent[name]
            else:
                self.unsent[name] = fresh.pop(name)
        self._put_in_records({name: self.values.get(name) for name in news.keys() - fresh.keys()})
        # A value that has only been read is no edit.
        for name in (fresh.keys() & self._baseline.keys()) - self.values.keys():
            if self._baseline[name] is None:
                del self._baseline[name]
        # Stored memory lasts, and a value that has been changed on the keyboard is no longer the user's.
        for name in self.own & fresh.keys():
            if self.is_stored(name) or len({fresh[name], self.values.get(name)} - {None}) > 1:
                self.own.remove(name)
        self._hold(fresh, confirmed=update.confirmed)
        self._announce(update.unreadable)
        if update.stored:
            self.stored_changed.emit(update.stored.keys())
            self.stored_read.emit(update.stored.keys())

    def hold(self, values: Mapping[str, bytes | None]) -> None:
        """With no keyboard, in place of what a song would have set."""
        self.receive(StateUpdate(self._serial, values))

    def hold_stored(self, stored: Mapping[str, Packets]) -> None:
        """With no keyboard, in place of what a write would have reported."""
        self.receive(StateUpdate(self._serial, {}, stored=stored))

    def _put_in_records(self, altered: Mapping[str, bytes | None]) -> set[str]:
        """Returns the keys of the records that these fields are in."""
        keys = set()
        for name, data in altered.items():
            field = self.model.parameters[name]
            if field.area.stored and data is not None and field.owner in self.stored:
                self.stored[field.owner] = with_field(self.model, self.stored[field.owner], field, data)
                keys.add(field.owner)
        return keys

    def _hold(self, news: Mapping[str, bytes | None], *, confirmed: bool) -> None:
        for name, data in news.items():
            if data is None:
                self.values.pop(name, None)
            else:
                self.values[name] = data
        (self._unconfirmed.difference_update if confirmed else self._unconfirmed.update)(news)
        self._announce(news)

    def _announce(self, changed: Iterable[str]) -> None:
        names = frozenset(changed)
        for callback in dict.fromkeys(one for name in names for one in self._watchers.get(name, ())):
            callback()
        if names:
            self.changed.emit(names)
