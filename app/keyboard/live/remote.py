"""What the editor needs of a connected keyboard. No call waits, and any thread may make it."""

from collections.abc import Callable, Collection, Mapping, Sequence
from typing import NamedTuple, Protocol

from app.keyboard.thru import Routes
from app.midi.player import Loop
from models.instruments.reach import Reach
from models.parameters.parameter import Values
from models.parameters.stored import Packets
from models.protocol.arranger import Selection
from models.protocol.modes import KeyboardMode
from models.setups.arranger_channels import ArrangerChannels
from models.songs.edits import SongEdits
from models.songs.outline import Outline


class StateUpdate(NamedTuple):
    """News from the keyboard. `serial` is that of the last edit that had been sent when it was true."""

    serial: int
    # None for a value that is no longer known.
    values: Mapping[str, bytes | None]
    # False for values that only follow from the tables, or from what we sent.
    confirmed: bool = True
    stored: Mapping[str, Packets] = {}
    # Values that the keyboard would not give, which may therefore be edited blind.
    unreadable: Collection[str] = ()
    # Stored items that are no longer known.
    lost: Collection[str] = ()


class PlayOptions(NamedTuple):
    speed: float = 1.0
    # In semitones. Drums stay put.
    transpose: int = 0
    loops: bool = False


class RemoteSong(Protocol):
    """Any thread may read its properties. Its methods are for `Remote.direct_song` to call."""

    @property
    def position(self) -> float:
        """In the song's own seconds."""

    @property
    def is_playing(self) -> bool: ...

    @property
    def is_preparing(self) -> bool:
        """Whether the notes are waiting for the song's settings to be sent."""

    @property
    def own_values(self) -> Values:
        """What the song, with no edits, has set by now."""

    def play(self) -> None: ...

    def pause(self) -> None: ...

    def seek(self, seconds: float) -> None:
        """The keyboard gets the song's state at that point, whether or not it is playing."""

    def set_options(self, options: PlayOptions) -> None: ...

    def set_edits(self, edits: SongEdits) -> None: ...


class Remote(Protocol):
    @property
    def device_id(self) -> int: ...

    @property
    def readable(self) -> bool:
        """False for a piano, and for a connection with no input."""

    @property
    def has_input(self) -> bool: ...

    @property
    def reach(self) -> Reach: ...

    def set_mode(self, mode: KeyboardMode) -> None:
        """Tells it which mode the keyboard is in. Nothing is sent."""

    def look_at_mode(self) -> None:
        """Finds the mode afresh, where that is possible, even if it takes a dump."""

    def send(self, changes: Values, serial: int, again: Collection[str] = ()) -> None:
        """Writes these by the planner. Macros, types and kits named in `again` go even if the keyboard has them."""

    def silence(self, levels: Values) -> None:
        """Holds these part levels at zero, and gives each its value back once it is no longer named."""

    def want(self, names: Collection[str], done: Callable[[], None] | None = None) -> None:
        """Reads those that are unknown, ahead of other reads. `done` is called on the transport thread.

        If the connection ends first, it is not called.
        """

    def play(self, *messages: bytes) -> None:
        """Channel and real-time messages, at once."""

    def play_once_set(self, needed: Values, messages: Sequence[bytes], done: Callable[[bool], None]) -> None:
        """Plays these after the edits of `needed` have been sent and read back, unless it then has other values.

        `done` is told on the transport thread whether they were sent. If the connection ends first, it is not called.
        """

    def set_channels(self, channels: ArrangerChannels) -> None:
        """Tells it where the arranger listens and sends, on a keyboard that cannot be asked. Nothing is sent."""

    def watch_panel(self, on_chosen: Callable[[int, Selection], None]) -> None:
        """Each program change from the keyboard, with its channel from 1, on the transport thread."""

    def loop(self, loop: Loop | None, on_round: Callable[[], None] | None = None) -> None:
        """Starts a loop in place of the last one, whose notes are released. None only stops."""

    def open_song(self, outline: Outline, on_stop: Callable[[], None]) -> RemoteSong:
        """In place of the last one. Nothing is sent until it is played."""

    def direct_song(self, action: Callable[[], None]) -> None:
        """Calls one of the song's methods on the transport thread, in turn with the edits."""

    def close_song(self) -> None: ...

    def set_local_control(self, channel: int, on: bool) -> None: ...

    def pass_keys(self, routes: Routes) -> None: ...

    def use_controller(self, name: str | None, failed: Callable[[str], object]) -> None:
        """Opens this input in place of the last. `failed` is told on the transport thread if it is lost or absent."""

    def panic(self) -> None: ...

    def read_chord(self, done: Callable[[str | None], None]) -> None: ...
