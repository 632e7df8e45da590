"""Edits to the selected drums. Each is one undo step, and first reads what it overwrites."""

from collections.abc import Callable

from PySide6.QtCore import QObject

from app.editing.editor import Editor
from models.errors import BadValue
from models.parameters.scales import SWITCH, Linear, Note, Scale, Steps
from models.parameters.scales.stops import stops_of

_MIDDLE_C = 60


def is_switch(scale: Scale) -> bool:
    return scale == SWITCH


def _is_amount(scale: Scale) -> bool:
    """A mute group's number is only a name."""
    return not (isinstance(scale, Linear) and scale.named)


class DrumEdits(QObject):
    def __init__(self, editor: Editor, parent: QObject) -> None:
        super().__init__(parent)
        self.editor = editor
        # Owners such as drum.1.36, which an edit of any one of them reaches too.
        self.selected: list[str] = []
        self._turn: tuple[object, list[str]] | None = None
        self._origins: dict[str, int | None] = {}

    def position(self, name: str) -> int:
        """The raw number that turning starts from. For an unknown one it is the middle, and not silence."""
        scale = self.editor.parameter(name).scale
        stops = stops_of(scale)
        if (raw := self._raw(name)) is not None and raw in stops:
            return raw
        return _MIDDLE_C if isinstance(scale, Note) else stops[len(stops) // 2 if _is_amount(scale) else 0]

    def enter(self, name: str, typed: str, gesture: object = None) -> str:
        """The same value for all. Returns why it was refused, or nothing."""
        parameter, names = self.editor.parameter(name), self._names(name)
        try:
            data = parameter.scale.parse(typed)
        except BadValue as fault:
            self.editor.notice.emit(f"{parameter.full_label}: {fault}")
            return str(fault)
        self._submit(names, lambda: dict.fromkeys(names, data), gesture)
        return ""

    def toggle(self, name: str) -> None:
        if self.editor.is_editable(name):
            self.enter(name, "off" if self._raw(name) else "on")

    def turn(self, name: str, raw: int, gesture: object = None) -> None:
        """Moves `name` to `raw`, and the others as far, so that their balance is kept. An unknown one joins it."""
        names, scale = self._names(name), self.editor.parameter(name).scale
        assert isinstance(scale, Steps)
        stops = stops_of(scale)

        def moved(other: str) -> int:
            origin, lead = self._origins[other], self._origins[name] or 0
            wanted = raw if origin is None or not _is_amount(scale) else origin + raw - lead
            return min(max(wanted, stops[0]), stops[-1])

        def work_out() -> dict[str, bytes]:
            # From where the gesture began, so that meeting the end of the range and coming back loses nothing.
            if gesture is None or self._turn != (gesture, names):
                self._turn = (gesture, names)
                self._origins = {other: self._raw(other) for other in names} | {name: self.position(name)}
            # A random pan has no place to be moved from.
            placed = (other for other, origin in self._origins.items() if origin is None or origin >= stops[0])
            return {other: scale.pack(moved(other)) for other in placed}

        if self.editor.is_editable(name):
            self._submit(names, work_out, gesture)

    def _raw(self, name: str) -> int | None:
        data = self.editor.values.get(name)
        return data[0] if data else None

    def _names(self, name: str) -> list[str]:
        parameter = self.editor.parameter(name)
        owners = self.selected if parameter.owner in self.selected else [parameter.owner]
        return [f"{owner}.{parameter.key}" for owner in owners]

    def _submit(self, names: list[str], work_out: Callable[[], dict[str, bytes]], gesture: object) -> None:
        editor, label = self.editor, self.editor.parameter(names[0]).label

        def make() -> None:
            changes = work_out()
            text = self.tr("{0} of {1} drums").format(label, len(changes)) if len(changes) > 1 else ""
            editor.edit(changes, text, gesture=gesture)

        editor.read_first.then(label, lambda: names, make, key=self, in_order=True, seen=names)
