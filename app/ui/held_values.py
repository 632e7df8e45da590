"""What the window holds of a keyboard's values, how well it knows each, and who is told when they change."""

from collections.abc import Callable, Collection, Iterable, Mapping
from enum import Enum, auto

from PySide6.QtCore import QObject, Qt, Signal

from app.keyboard.live.remote import Remote, StateUpdate
from app.ui.history import Altered
from models.instruments.instrument import Instrument
from models.parameters.parameter import Parameter
from models.parameters.stored import Packets
from models.setups.setup import Setup, record_fields
from models.setups.values import in_context


class Knowledge(Enum):
    UNKNOWN = auto()
    # Sent, or following from what was sent, and not read back.
    UNCONFIRMED = auto()
    # Read from the keyboard; or, with no keyboard, simply what the setup holds.
    KNOWN = auto()


class _Watcher(QObject):
    fired = Signal()


class HeldValues(QObject):
    """The Editor's reading half. Nothing here changes the keyboard."""

    # The names whose value or knowledge changed.
    changed = Signal(frozenset)
    _call_here = Signal(object)

    def __init__(self, setup: Setup, parent: QObject | None) -> None:
        super().__init__(parent)
        self.model: Instrument = setup.instrument
        self.remote: Remote | None = None
        # Working memory and the fields of stored records. For reading only: change them with `Editor.edit`.
        self.values: dict[str, bytes] = setup.all_values()
        self.stored: dict[str, Packets] = dict(setup.stored)
        self._unconfirmed: set[str] = set()
        self._unreadable: set[str] = set()
        # What each edited value was when the setup was last read, opened or saved.
        self._baseline: Altered = {}
        self._serial = 0
        self._edited_at: dict[str, int] = {}
        self._watchers: dict[str, list[_Watcher]] = {}
        self._call_here.connect(self._call, Qt.ConnectionType.QueuedConnection)

    def parameter(self, name: str) -> Parameter:
        """With an effect slot as the present type defines it."""
        return in_context(self.model, self.values, self.model.parameters[name])

    def shown(self, name: str) -> bytes | None:
        """What a control displays: the value, or else the manual's default."""
        return self.values.get(name) or self.parameter(name).default

    def knowledge(self, name: str) -> Knowledge:
        if name not in self.values:
            return Knowledge.UNKNOWN
        return Knowledge.UNCONFIRMED if name in self._unconfirmed else Knowledge.KNOWN

    def is_changed(self, name: str) -> bool:
        return name in self._baseline and self._baseline[name] != self.values.get(name)

    def is_editable(self, name: str) -> bool:
        """A value that can still be read is not edited blind, since undo could not bring it back."""
        if name in self.values:
            return True
        can_be_read = self.remote and self.remote.readable and name not in self._unreadable
        return not self.model.parameters[name].area.stored and not can_be_read

    def unread(self, names: Iterable[str]) -> list[str]:
        """Those that a keyboard which can answer has not given, yet or at all."""
        if not (self.remote and self.remote.readable):
            return []
        return [name for name in names if name not in self.values and not self.model.parameters[name].hidden]

    def setup(self) -> Setup:
        working = {name: data for name, data in self.values.items() if not self.model.parameters[name].area.stored}
        return Setup(model=self.model.id, values=working, stored=self.stored)

    def watch(self, names: Iterable[str], owner: QObject, callback: Callable[[], None]) -> QObject:
        """Calls back once for each batch of changes to these names, until `owner` or the returned object is deleted."""
        watcher, watched, watchers = _Watcher(owner), tuple(names), self._watchers
        watcher.fired.connect(callback)
        for name in watched:
            watchers.setdefault(name, []).append(watcher)

        def forget() -> None:
            for name in watched:
                watchers[name].remove(watcher)

        watcher.destroyed.connect(forget)
        return watcher

    def want(self, names: Collection[str], done: Callable[[], None] | None = None) -> None:
        """Asks that these be read next. `done` comes when they have been, or cannot be."""
        if self.remote and self.remote.readable and any(name not in self.values for name in names):
            self.remote.want(names, (lambda: self.later(done)) if done else None)
        elif done:
            done()

    def later(self, callback: Callable[[], None]) -> None:
        """Runs `callback` on the window's thread. Any thread may ask."""
        self._call_here.emit(callback)

    def receive(self, report: StateUpdate) -> None:
        """The way back from the keyboard. Nothing here is sent again."""
        news = dict(report.values)
        self._unreadable.update(report.unreadable)
        for key in report.lost:
            self.stored.pop(key, None)
        for key, packets in report.stored.items():
            self.stored[key] = packets
            news |= record_fields(self.model, key, packets)
        fresh = {name: data for name, data in news.items() if self._edited_at.get(name, 0) <= report.serial}
        self._hold(fresh, confirmed=report.confirmed)
        self._announce(report.unreadable)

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
        for watcher in dict.fromkeys(watcher for name in names for watcher in self._watchers.get(name, ())):
            watcher.fired.emit()
        if names:
            self.changed.emit(names)

    def _call(self, callback: Callable[[], None]) -> None:
        callback()
