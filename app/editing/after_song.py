"""Two ways from a song back to the player's own settings: a checked restore, and the quickest way to a next step."""

from collections.abc import Callable, Collection

from app.editing import transfers
from app.editing.session import Session
from app.editing.songs.open_song import HeldBefore
from app.editing.transfers import Failed, RestoreOrder
from models.parameters.parameter import Area, Values
from models.setups import side_effects


def put_back_order(held: HeldBefore) -> RestoreOrder:
    order = RestoreOrder(held.setup, "What it held before the song", [held.reset], safety_copy=False)
    return order._replace(first_safety_copy=held.copy)


class StepFromSong:
    """Sends the reset, and at once what the step changes from the defaults. The song must have been closed.

    The rest of the step, and of what the keyboard held before the song, follows as it is found to differ.
    """

    def __init__(self, session: Session, step: Callable[[], Values], heard: Callable[[], object]) -> None:
        self._session, self._document, self._editor = session, session.document, session.editor
        self._step, self._heard, self._model = step, heard, session.editor.model
        assert self._document.song.held_before
        self._held, parameters = self._document.song.held_before, self._model.parameters
        self._before = {
            name: data
            for name, data in self._held.setup.values.items()
            if self._is_telling(name, data) and not parameters[name].hidden
        }

    def start(self, failed: Failed) -> None:
        transfers.send_mode(self._session, self._held.reset, self._send_step, failed)

    def _send_step(self) -> None:
        document, editor = self._document, self._editor
        # The player must be in tune from the first note.
        values = {name: data for name, data in self._before.items() if name.startswith("master.")} | dict(self._step())
        unread = set(editor.unread(values))
        self._send({name: data for name, data in values.items() if name not in unread or self._is_telling(name, data)})
        document.passing.resume()
        self._heard()
        setup = [name for name in self._before if self._model.parameters[name].area is Area.SETUP]
        self._when_read([*document.sounds.names(), *values, *setup], self._send_rest)
        # Last, since the newest wish is read first.
        if document.part_switcher:
            document.part_switcher.follow_sound()

    def _send_rest(self) -> None:
        """The drums come last, since they take minutes to read while the keys are played."""
        newer, model = set(self._editor.own), self._model
        rest = side_effects.applied(self._before, side_effects.outcome(model, self._before, self._step()))
        drums = {name: data for name, data in rest.items() if model.parameters[name].area is Area.DRUMS}
        self._send({name: data for name, data in rest.items() if name not in newer and name not in drums})
        # A sound means the default by what it leaves out, but sets only what is known to differ from that.
        self._send({name: data for name, data in self._step().items() if name not in newer})
        self._when_read(drums, lambda: self._send_drums(drums))

    def _send_drums(self, drums: Values) -> None:
        self._send({name: data for name, data in drums.items() if name not in self._editor.own})
        self._document.song.held_before = None

    def _when_read(self, names: Collection[str], action: Callable[[], None]) -> None:
        """Not if another song has come meanwhile."""
        song = self._document.song
        self._editor.read_first.ahead(
            lambda: names, lambda: None if song or song.held_before is not self._held else action()
        )

    def _is_telling(self, name: str, data: bytes) -> bool:
        """An arranger's panel sets its tones, so their defaults say nothing."""
        return data != self._model.defaults.get(name) or name.endswith((".tone", ".tone-lsb"))

    def _send(self, values: Values) -> None:
        """A piano has no arranger to change the defaults that its reset has left."""
        editor, is_all = self._editor, self._model.arranger is not None
        needed = (name for name in values if is_all or name in editor.values or self._is_telling(name, values[name]))
        editor.revert({name: values[name] for name in needed if editor.is_in_reach(name)})
        editor.mark_saved(values)
