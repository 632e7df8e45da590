"""Two ways from a song back to the player's own settings: a checked restore, and the quickest way to a next step."""

from collections.abc import Callable

from app.editing import transfers
from app.editing.session import Session
from app.editing.songs.open_song import HeldBefore
from app.editing.transfers import Failed, RestoreOrder
from models.parameters.parameter import Values
from models.setups import side_effects


def put_back_order(held: HeldBefore) -> RestoreOrder:
    order = RestoreOrder(held.setup, "What it held before the song", [held.reset], safety_copy=False)
    return order._replace(first_safety_copy=held.copy)


def step_from_song(session: Session, step: Callable[[], Values], heard: Callable[[], object], failed: Failed) -> None:
    """The song must have been closed. What the step changes from the defaults is sent first, with nothing read.

    The rest of the step, and of what the keyboard held before the song, follows as it is found to differ.
    """
    document, editor = session.document, session.editor
    song, held = document.song, document.song.held_before
    assert held
    model = editor.model

    def is_telling(name: str, data: bytes) -> bool:
        """An arranger's panel sets its tones, so their defaults say nothing."""
        return data != model.defaults.get(name) or name.endswith((".tone", ".tone-lsb"))

    def send(values: Values) -> None:
        """A piano has no arranger to change the defaults that its reset has left."""
        needed = (name for name in values if model.arranger or name in editor.values or is_telling(name, values[name]))
        editor.revert({name: values[name] for name in needed})
        editor.mark_saved(values)

    def begin() -> None:
        values = step()
        unread = set(editor.unread(values))
        send({name: data for name, data in values.items() if name not in unread or is_telling(name, data)})
        document.passing.resume()
        if document.part_switcher:
            document.part_switcher.follow_sound()
        heard()
        editor.read_first.ahead(lambda: [*document.sounds.names(), *step(), *before], finish)

    def finish() -> None:
        if song or song.held_before is not held:
            return
        newer = set(editor.own)
        rest = side_effects.applied(before, side_effects.outcome(model, before, step()))
        send({name: data for name, data in rest.items() if name not in newer})
        # A sound means the default by what it leaves out, but sets only what is known to differ from that.
        send({name: data for name, data in step().items() if name not in newer})
        song.held_before = None

    before = {
        name: data
        for name, data in held.setup.values.items()
        if is_telling(name, data) and not model.parameters[name].hidden
    }
    transfers.send_mode(session, held.reset, begin, failed)
