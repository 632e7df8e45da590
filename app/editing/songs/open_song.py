"""The open song: its edits, where it is, and what the keyboard held before it."""

from collections.abc import Callable, Collection
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple, Protocol

from psygnal import Signal

from app.editing.audition import Audition
from app.editing.compare import ABCompare
from app.editing.editor import Editor
from app.editing.hands.sounds import LastSound, Sounds
from app.editing.songs.changes import SongChanges
from app.editing.unsent import UnsentEdits
from app.keyboard.live.remote import PlayOptions, RemoteSong
from app.storage import save_safety_copy, unused_name
from models.parameters.parameter import Values
from models.protocol.modes import EXIT_GS, GM_OFF, GS_RESET, KeyboardMode, ModeMessage
from models.setups.setup import Setup
from models.songs.edits import SongEdits, Wanted
from models.songs.state import song_names

if TYPE_CHECKING:
    from app.editing.songs.loading import LoadedSong
    from app.files.song import Written


class HeldBefore(NamedTuple):
    """What the keyboard held before the first song: a reset that gives it back its mode, and then these values."""

    setup: Setup
    reset: ModeMessage
    copy: Path | None
    # Whether some of it was the user's work, saved nowhere else.
    has_edits: bool


class _Document(Protocol):
    editor: Editor
    audition: Audition
    sides: ABCompare
    sounds: Sounds
    last_sound: LastSound
    unsent: UnsentEdits

    @property
    def device_id(self) -> int: ...

    def rename(self, title: str) -> None: ...

    def note_overwritten(self, keys: Collection[str], *, working_memory: bool) -> None: ...


class OpenSong:
    # It began or stopped, was moved, or was edited.
    changed = Signal()
    # One has been opened or closed.
    replaced = Signal()
    # A keyboard has been connected, and does not have the song.
    keyboard_returned = Signal()
    # What the keyboard held has been saved in this file.
    copied = Signal(Path)

    def __init__(self, document: _Document) -> None:
        self._document, self._editor = document, document.editor
        self.loaded: LoadedSong | None = None
        self.changes: SongChanges | None = None
        self.options = PlayOptions()
        # Whether it is saved with all its tracks in one.
        self.as_type_0 = False
        self.is_playing = False
        # Whether the user has agreed to this keyboard's reset.
        self.has_consent = False
        # None before the first song, and again once it has been put back.
        self.held_before: HeldBefore | None = None
        # Asks for that consent.
        self.agrees: Callable[[], bool] = lambda: False
        self._playback: RemoteSong | None = None
        self._saved = SongEdits()
        self._written: tuple[object, Written] | None = None
        self._position = 0.0
        self._reverb: bytes | None = None
        self._plays_on_connecting = False
        self._editor.remote_changed.connect(self._follow_keyboard)
        self._remote = self._editor.remote

    def __bool__(self) -> bool:
        return self.loaded is not None

    @property
    def edits(self) -> SongEdits:
        return self.changes.edits if self.changes else SongEdits()

    @property
    def is_unsaved(self) -> bool:
        return self.edits != self._saved

    @property
    def is_other_side_unsaved(self) -> bool:
        other = self.changes.other_edits if self.changes else SongEdits()
        return bool(other) and other not in (self.edits, self._saved)

    @property
    def position(self) -> float:
        return self._playback.position if self._playback else self._position

    @property
    def is_waiting(self) -> bool:
        """For what the keyboard holds to be read."""
        return self._editor.read_first.is_waiting(self)

    @property
    def is_preparing(self) -> bool:
        return self.is_waiting or bool(self._playback and self._playback.is_preparing)

    def open(self, loaded: "LoadedSong", *, has_consent: bool = False) -> None:
        """The last song or setup must have passed the gate. With a keyboard or with consent, it plays."""
        document, editor = self._document, self._editor

        def begin() -> None:
            self._end()
            document.audition.keep()
            document.note_overwritten((), working_memory=True)
            self.loaded, self._saved, self.as_type_0 = loaded, SongEdits(), loaded.file.format == 0
            self.changes = SongChanges(editor, document.audition, document.sides, self._own, self._follow_edits)
            self.options = PlayOptions()
            self._position = loaded.file.song.seconds[loaded.file.song.first_note or 0]
            editor.follow_song(is_open=True)
            editor.select_part(next(iter(loaded.outline.passages), "part.1"))
            document.rename(loaded.name)
            self._plays_on_connecting = has_consent and not editor.remote
            self.play() if editor.remote else self._show_offline()
            self.replaced.emit()

        self._when_kept(begin, has_consent=has_consent) if editor.remote else begin()

    def close(self) -> None:
        """The keyboard keeps the song's settings. Its edits must have passed the gate."""
        if self.loaded:
            self._document.audition.keep()
            self._end()
            self._document.note_overwritten((), working_memory=True)
            self._editor.follow_song(is_open=False)
            self._editor.select_part(self._editor.right_hand)
            self.replaced.emit()

    def play(self) -> None:
        editor = self._editor

        def start() -> None:
            if self.loaded and editor.remote:
                song = self._playback or self._new_playback()
                self.is_playing = True
                editor.performer.stop()
                self._direct(song.play)

        if editor.remote is None:
            editor.notice.emit(
                "No keyboard is connected, so the song cannot be heard. Connect one, or an emulated one."
            )
        else:
            self._when_kept(start, has_consent=self._plays_on_connecting)

    def pause(self) -> None:
        self._editor.read_first.cancel(self)
        self.is_playing = False
        self._direct(self._playback.pause) if self._playback else self.changed.emit()

    def seek(self, seconds: float) -> None:
        if song := self._playback:
            self._direct(lambda: song.seek(seconds))
        else:
            self._position = seconds
            self.changed.emit()

    def set_options(self, options: PlayOptions) -> None:
        if (options.speed, options.transpose) != (1, 0) and (self.options.speed, self.options.transpose) == (1, 0):
            self._editor.notice.emit("Tempo and Transpose are for playing along. They are not saved in the song.")
        self.options = options
        if song := self._playback:
            self._direct(lambda: song.set_options(options))

    def names_to_keep(self) -> Collection[str]:
        """All of working memory where a dump brings it in moments, and otherwise what the hands play."""
        editor = self._editor
        return (
            editor.working_names if editor.reach.has_bulk or editor.reach.is_limited else self._document.sounds.names()
        )

    def writer(self, edits: SongEdits) -> Callable[[], "Written"]:
        """The song with these edits in it. Any thread may call the result."""
        loaded, device_id = self.loaded, self._document.device_id
        assert loaded
        kind = 0 if self.as_type_0 else 1
        key = (loaded.file, edits, device_id, kind)

        def write() -> "Written":
            last = self._written
            if last is None or last[0] != key:
                last = self._written = key, loaded.file.edited(loaded.outline, edits, device_id, kind)
            return last[1]

        return write

    def new_path(self) -> Path | None:
        """Beside the song, under a name that no file has."""
        path = self.loaded and self.loaded.path
        if not path:
            return None
        ending = path.suffix if path.suffix.casefold() in (".mid", ".midi", ".kar") else ".mid"
        return unused_name(path.with_name(f"{path.stem.removesuffix('-edited')}-edited{ending}"))

    def mark_saved(self, edits: SongEdits | None = None) -> None:
        self._saved = self.edits if edits is None else edits
        self.changed.emit()

    def _end(self) -> None:
        self._editor.read_first.cancel(self)
        self._editor.silence(())
        if self.changes:
            self.changes.close()
        if self._playback and self._editor.remote:
            self._editor.remote.close_song()
        self.loaded = self.changes = self._playback = self._written = None
        self.is_playing = self._plays_on_connecting = False
        self._saved = SongEdits()

    def _direct(self, action: Callable[[], None]) -> None:
        if self._editor.remote:
            self._editor.remote.direct_song(action)
        self.changed.emit()

    def _new_playback(self) -> RemoteSong:
        editor, edits, options, position = self._editor, self.edits, self.options, self._position
        assert self.loaded
        assert editor.remote

        def stopped() -> None:
            if self._playback is song and not song.is_playing:
                self.is_playing = False
                self.changed.emit()

        def set_up() -> None:
            song.set_edits(edits)
            song.set_options(options)
            song.seek(position)

        song = self._playback = editor.remote.open_song(self.loaded.outline, lambda: editor.dispatcher.post(stopped))
        editor.remote.direct_song(set_up)
        return song

    def _when_kept(self, action: Callable[[], None], *, has_consent: bool) -> None:
        """The first song on a keyboard needs consent, and a copy of what it is about to overwrite."""

        def keep() -> None:
            self.held_before = self.held_before or self._keep_what_is_held()
            action()

        if self.held_before:
            action()
        elif has_consent or self.has_consent or self.agrees():
            self.has_consent = True
            self._editor.read_first.then("Play the song", self.names_to_keep, keep, key=self, overwrites=False)
            self.changed.emit()

    def _keep_what_is_held(self) -> HeldBefore:
        from app.files.writer import to_bytes

        document, editor, model = self._document, self._editor, self._editor.model
        document.audition.keep()
        document.last_sound.remember()
        held, copy = editor.setup(), None
        if held.values.keys() - model.local_names:
            content = to_bytes(held, ".syx", document.device_id)
            self.copied.emit(copy := save_safety_copy(model, "before-song", content))
        # Where the mode cannot be told, it is taken to be the one that the keyboard starts in.
        is_arranger = model.arranger is not None and editor.reach.mode is not KeyboardMode.GS
        reset = next((mode for mode in (EXIT_GS, GM_OFF) if is_arranger and mode in model.modes), GS_RESET)
        is_whole = editor.reach.has_bulk
        values = {
            name: data
            for name, data in held.values.items()
            if name not in model.local_names
            and editor.is_in_reach(name)
            and (is_whole or data != model.defaults.get(name) or name.endswith((".tone", ".rx-nrpn")))
        }
        return HeldBefore(Setup(model=model.id, values=values), reset, copy, bool(editor.changed_names()))

    def _own(self) -> Values:
        assert self.loaded
        return self._playback.own_values if self._playback else self.loaded.outline.opening

    def _follow_edits(self) -> None:
        song, edits = self._playback, self.edits
        self._tell_of_silent_reverb()
        if song:
            self._direct(lambda: song.set_edits(edits))
        elif not self._editor.remote:
            self._show_offline()
        self.changed.emit()

    def _tell_of_silent_reverb(self) -> None:
        chosen, self._reverb = self._reverb, self.edits.values.get("reverb.macro")
        sends = (
            [self._editor.values.get(f"{owner}.reverb") for owner in self.loaded.outline.passages]
            if self.loaded
            else []
        )
        if self._reverb not in (None, chosen) and set(sends) == {b"\x00"}:
            self._editor.notice.emit("No part is sent to the reverb here. Turn up a part's Reverb knob to hear it.")

    def _show_offline(self) -> None:
        """With no keyboard, the pages show the song as it is at its first note."""
        assert self.loaded
        outline, editor = self.loaded.outline, self._editor
        wanted, first = Wanted(outline, self.edits), outline.song.first_note or 0
        shown = {name: wanted.at(name, outline.opening, first) for name in song_names(editor.model)}
        editor.hold({name: data for name, data in shown.items() if data != editor.values.get(name)})

    def _follow_keyboard(self) -> None:
        remote, last = self._editor.remote, self._remote
        self._remote = remote
        if remote is last:
            return
        self._position, self._playback, self.is_playing = self.position, None, False
        if remote and not self._document.unsent.has_returned:
            self.held_before, self.has_consent = None, False
        if self.loaded and remote:
            # The edits reach it with the song, and are not offered by themselves.
            self._editor.give_up(song_names(self._editor.model))
            if self._plays_on_connecting:
                self._editor.dispatcher.post(self._play_on_arrival)
            else:
                self.keyboard_returned.emit()
        self.changed.emit()

    def _play_on_arrival(self) -> None:
        self.play()
        self._plays_on_connecting = False
