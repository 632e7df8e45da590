"""A song played from start to end with no document, as the command line does it."""

from collections.abc import Callable

from app import storage
from app.keyboard.connect.mode import find_reach
from app.keyboard.keyboard import Keyboard
from app.keyboard.live.live_keyboard import LiveKeyboard
from app.keyboard.live.remote import PlayOptions, StateUpdate
from app.keyboard.read.backup import back_up
from models.codecs import encode
from models.parameters.parameter import Area
from models.protocol.arranger import Lyric
from models.remarks import Line, Remark, Term
from models.songs.outline import Outline


class _Notices:
    """Of all that a connection tells, only its notices matter here."""

    def __init__(self, notice: Callable[[str], None]) -> None:
        self._notice = notice

    def notice(self, text: str) -> None:
        self._notice(text)

    def report(self, report: StateUpdate) -> None: ...

    def mode_changed(self, *, is_reset: bool) -> None: ...

    def lyric(self, lyric: Lyric) -> None: ...

    def played(self, message: bytes) -> None: ...

    def dump(self, content: bytes) -> None:
        self._notice("The keyboard sent a dump during the song, and it was not kept.")


def save_safety_copy(keyboard: Keyboard) -> Line:
    """Of working memory, where a dump brings it in moments. Returns a sentence on what was done."""
    model = keyboard.model
    if not (keyboard.readable and find_reach(keyboard).has_bulk):
        reason = "takes minutes to read" if keyboard.readable and not keyboard.reach.is_limited else "cannot be read"
        return f"No safety copy is made, since the {model.name}'s setup {reason}. Its stored memory is not touched."
    made = back_up(keyboard, (Area.SETUP, Area.DRUMS))
    if made.stopped_by:
        raise made.stopped_by
    if made.setup.is_empty:
        return f"No safety copy is made, since the {model.name} did not give its setup."
    content = b"".join(encode.saved_messages(made.setup, keyboard.device_id))
    path = storage.save_safety_copy(model, "before-song", content)
    held = f"What the {model.name} {'held' if made.is_complete else 'gave'} is in {path}"
    return Remark(held, Term("\n`ekeys restore` with that file puts it back."))


def play_song(
    keyboard: Keyboard, outline: Outline, options: PlayOptions, *, reset: bool, notice: Callable[[str], None]
) -> None:
    """Closing the link ends any notes that an error or Ctrl+C leaves."""
    live, stops = LiveKeyboard(keyboard, _Notices(notice)), list[None]()
    song = live.open_song(outline, lambda: stops.append(None))
    song.resets_first = reset
    song.set_options(options)
    live.direct_song(song.play)
    while not stops:
        live.step()
