"""Loops a phrase, or the user's own MIDI file, on the chosen part."""

from pathlib import Path

from PySide6.QtCore import QObject, QTimer, Signal
from shiboken6 import isValid

from app.editing.editor import Editor
from app.files import disk
from app.files.song import read_song
from app.midi.player import Loop
from app.ui.widgets import FreeValue
from app.ui.widgets.binding import watch
from models.parameters.scales import Linear
from models.setups.side_effects import drum_map
from models.songs.phrases import Phrase, phrases
from models.songs.song_loop import SongLoop, song_loop

# A new tempo starts the loop again, which must not happen at each step of a drag.
_SETTLE_MS = 200


class Looper(QObject):
    changed = Signal()
    round_ended = Signal()

    def __init__(self, editor: Editor, parent: QObject) -> None:
        super().__init__(parent)
        self._editor = editor
        self.source: Phrase | SongLoop = phrases()[0]
        self.tempo = FreeValue(self.tr("Tempo"), Linear(size=2, low=40, high=240, unit="BPM"), phrases()[0].tempo)
        self.speed = FreeValue(self.tr("Speed"), Linear(size=2, low=25, high=200, unit="%"), 100)
        self.transpose = FreeValue(
            self.tr("Transpose"),
            Linear(high=48, zero=24, unit="st"),
            24,
            self.tr("In semitones. Drums are not transposed."),
        )
        self._loop: Loop | None = None
        self._at_rest: list[bytes] = []
        self._melodic = phrases()[0]
        self._route = self._present_route()
        self._repeats = True
        self._pause = QTimer(self, singleShot=True)
        self._pause.timeout.connect(lambda: self._start(self._loop))
        self._settle = QTimer(self, singleShot=True, interval=_SETTLE_MS)
        self._settle.timeout.connect(self._renew)
        for value in (self.tempo, self.speed, self.transpose):
            value.edited.connect(lambda: self._settle.start())
        editor.performer.stopped.connect(self.stop)
        editor.part_selected.connect(self._follow_part)
        routes = (f"{owner}.{key}" for owner in editor.model.parts for key in ("rx-channel", "rhythm"))
        watch(editor, routes, self, self._follow_part)
        self._suit_phrase()

    @property
    def is_playing(self) -> bool:
        return self._loop is not None

    def why_silent(self) -> str:
        on_own_channels = isinstance(self.source, SongLoop) and not self.source.follows_part
        return "" if on_own_channels and self._editor.remote else self._editor.performer.why_silent(self._editor.part)

    def use(self, source: Phrase | SongLoop) -> None:
        self.source = source
        if isinstance(source, Phrase):
            self._melodic = self._melodic if source.for_drums else source
            self.tempo.default = self.tempo.scale.pack(source.tempo)
            self.tempo.set(source.tempo)
        self._renew()
        self.changed.emit()

    def play(self) -> None:
        if reason := self.why_silent():
            self.stop()
            self._editor.notice.emit(reason)
        elif (loop := self._built()._replace(repeat=self._repeats)) != self._loop:
            self._start(loop)

    def stop(self) -> None:
        if self.is_playing:
            self._start(None)

    def set_repeating(self, repeats: bool) -> None:
        """If not, each round after the first waits for `again_in`."""
        self._repeats = repeats
        self._renew()

    def again_in(self, seconds: float) -> None:
        if self.is_playing:
            self._pause.start(round(seconds * 1000))

    def _start(self, loop: Loop | None) -> None:
        def ended() -> None:
            if isValid(self) and self._loop is loop:
                self.round_ended.emit()

        self._pause.stop()
        performer, self._loop = self._editor.performer, loop
        performer.loop(loop, ended if loop else None)
        if self._at_rest:
            performer.send(*self._at_rest)
        channel = self._route[0] or 0
        self._at_rest = self.source.at_rest(channel) if loop and isinstance(self.source, SongLoop) else []
        self.changed.emit()

    def _renew(self) -> None:
        if self.is_playing:
            self.play()

    def _built(self) -> Loop:
        channel, drums, _ = self._route
        source, shift = self.source, round(self.transpose.raw - self.transpose.scale.high / 2)
        if isinstance(source, SongLoop):
            speed = self.speed.raw / 100
            return Loop(source.events(channel or 0, speed, shift, drums), source.seconds(speed))
        return Loop(source.events(channel or 0, self.tempo.raw, shift), source.seconds(self.tempo.raw))

    def _present_route(self) -> tuple[int | None, set[int], bool]:
        """The part's channel, the channels on which drums listen, and whether the part plays drums."""
        editor = self._editor
        drummers = [owner for owner in editor.model.parts if drum_map(editor.model, editor.values, owner)]
        in_set = editor.model.parts[editor.part].part_set
        channels = (editor.performer.channel(one) for one in drummers if editor.model.parts[one].part_set == in_set)
        return (
            editor.performer.channel(editor.part),
            {one for one in channels if one is not None},
            editor.part in drummers,
        )

    def _follow_part(self) -> None:
        before, self._route = self._route, self._present_route()
        if before[2] != self._route[2]:
            self._suit_phrase()
        if before != self._route:
            self._renew()
        self.changed.emit()

    def _suit_phrase(self) -> None:
        plays_drums = self._route[2]
        if isinstance(self.source, Phrase) and self.source.for_drums != plays_drums:
            self.use(next(one for one in phrases() if one.for_drums) if plays_drums else self._melodic)


def read_loop(path: Path) -> tuple[SongLoop, list[str]]:
    """The song, and sentences on what is wrong with its file. FileError if it cannot be played."""
    content = disk.read_content(path)
    with disk.named(path.name):
        file = read_song(content)
        return song_loop(file.song.messages()), file.warnings
