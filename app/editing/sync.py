"""Start, stop, tempo and the song's place, for the keyboard's arranger and its song player."""

from psygnal import Signal

from app.editing.values import HeldValues
from app.midi.player import clock_loop
from models.protocol import arranger
from models.protocol.arranger import CONTINUE, START, STOP, SongControl
from models.protocol.modes import KeyboardMode


class SyncControl:
    changed = Signal()

    def __init__(self, held: HeldValues) -> None:
        self._held = held
        # Start, Stop or Continue, whichever was last sent.
        self.command: bytes | None = None
        self.tempo = 120
        self.is_clocking = False
        held.remote_changed.connect(self._forget)

    def _forget(self) -> None:
        self.command = None
        self.changed.emit()

    @property
    def is_heard(self) -> bool:
        """Whether the keyboard takes start, stop and clock in its present mode."""
        own = self._held.model.arranger
        is_gs = self._held.reach.mode is KeyboardMode.GS
        return bool(self._held.remote and own and (own.syncs_in_gs_mode or not is_gs))

    @property
    def songs(self) -> SongControl | None:
        """What its song player takes in the present mode."""
        own = self._held.model.arranger
        songs = own.songs if own and self._held.remote else None
        return songs if songs and (not songs.gs_mode_only or self._held.reach.mode is KeyboardMode.GS) else None

    def start(self) -> None:
        self._send_command(START)

    def stop(self) -> None:
        self._send_command(STOP)

    def resume(self) -> None:
        if self.songs and self.songs.continues:
            self._send_command(CONTINUE)

    def _send_command(self, command: bytes) -> None:
        if self._held.remote and self.is_heard:
            self._held.remote.play(command)
            self.command = command
            self._send_clock()
        self.changed.emit()

    def select_song(self, number: int) -> None:
        """From 1."""
        if self._held.remote and self.songs and self.songs.selects:
            self._held.remote.play(arranger.song_select(number))

    def go_to_bar(self, bar: int, beats_in_bar: int = 4) -> None:
        """From 1."""
        if self._held.remote and self.songs:
            self._held.remote.play(self.songs.position(bar, beats_in_bar))

    def set_tempo(self, tempo: int) -> None:
        self.tempo = tempo
        self._send_clock()

    def start_clock(self) -> None:
        self.is_clocking = self.is_heard
        self._send_clock()
        self.changed.emit()

    def stop_clock(self) -> None:
        if self.is_clocking and self._held.remote:
            self._held.remote.loop(None)
        self.lose_clock()

    def lose_clock(self) -> None:
        """Another loop has taken its place."""
        if self.is_clocking:
            self.is_clocking, self.command = False, STOP if self._has_started else self.command
            self.changed.emit()

    @property
    def _has_started(self) -> bool:
        return self.command in (START, CONTINUE)

    def _send_clock(self) -> None:
        """What we started ends with a Stop, since without its clock it would stall with its notes held."""
        if self.is_clocking and self._held.remote:
            self._held.remote.loop(clock_loop(self.tempo, (STOP,) if self._has_started else ()))
