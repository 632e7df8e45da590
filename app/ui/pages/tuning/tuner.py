"""The scale being edited: whose it is, which other parts share its edits, and what it is called."""

from collections.abc import Collection, Sequence
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from app.editing.editor import Editor
from app.files.scala import read_scala
from app.ui.widgets.binding import locked_text, watch
from models import words
from models.errors import EKeysError
from models.parameters import tunings
from models.parameters.scales import NOTE_NAMES


def tuning_of(owner: str) -> str:
    return f"{owner}.scale-tuning"


class Named(NamedTuple):
    """A preset or a Scala file, in a key."""

    name: str
    tonic: int


class Tuner(QObject):
    # The part, its tuning or the linked parts changed.
    changed = Signal()
    # A Scala file joined `scales`, under this name.
    scale_added = Signal(str)

    def __init__(self, editor: Editor, parent: QObject) -> None:
        super().__init__(parent)
        self.editor = editor
        self.scales: dict[str, Sequence[int]] = dict(tunings.PRESETS)
        self.linked: frozenset[str] = frozenset()
        # Several maqams tune the same keys, so the latest choices decide what a tuning is called.
        self._chosen: dict[bytes, Named] = {}
        self._tonic: int | None = None
        names = [f"{owner}.{key}" for owner in editor.model.parts for key in ("scale-tuning", "rhythm")]
        watch(editor, names, self, self._announce)
        editor.part_selected.connect(self._announce)
        editor.remote_changed.connect(self._announce)

    @property
    def name(self) -> str:
        return tuning_of(self.editor.part)

    @property
    def targets(self) -> list[str]:
        return [owner for owner in self.editor.model.parts if owner == self.editor.part or owner in self.linked]

    def data(self, owner: str = "") -> bytes:
        return self.editor.shown(tuning_of(owner or self.editor.part)) or b""

    def named(self, owner: str = "") -> Named | None:
        if not self.editor.is_editable(tuning_of(owner or self.editor.part)):
            return None
        data = self.data(owner)
        found = self._chosen.get(data) or tunings.identify(data)
        return Named(*found) if found else None

    def title(self, name: str) -> str:
        return self.tr(name.capitalize()) if name in tunings.PRESETS else name

    def description(self, owner: str = "") -> str:
        if not self.editor.is_editable(name := tuning_of(owner or self.editor.part)):
            return locked_text(self.editor, name)
        if (named := self.named(owner)) is None:
            return self.tr("Own tuning")
        if not any(self.scales[named.name]):
            return self.title(named.name)
        return self.tr("{0} in {1}").format(self.title(named.name), NOTE_NAMES[named.tonic])

    def link(self, owners: Collection[str]) -> None:
        """It changes no tuning by itself."""
        self.linked = frozenset(owners)
        self.changed.emit()

    def write(self, data: bytes, text: str = "", gesture: object = None) -> bool:
        """To the part and those linked with it, as one undo step."""
        editor, names = self.editor, [tuning_of(owner) for owner in self.targets]
        if len(names) > 1:
            text = self.tr("{0}, {1} parts").format(text or self.tr("Scale tuning"), len(names))
        taken = editor.edit(dict.fromkeys(names, data), text, gesture=gesture)
        self.changed.emit()
        return taken

    def set_note(self, note: int, cents: int, gesture: object = None) -> None:
        def change() -> None:
            offsets = tunings.to_cents(self.editor.shown(name) or b"")
            offsets[note] = cents
            self.write(tunings.to_data(offsets), gesture=gesture)

        # The other eleven notes have to be known, or they would be set to their defaults.
        name = self.name
        self.editor.read_first.then(
            self.tr("Scale tuning"), lambda: [name], change, key=self, in_order=True, seen=[name]
        )

    def toggle_quarter(self, note: int) -> None:
        is_flat = tunings.is_quarter_flat(tunings.to_cents(self.data())[note])
        self.set_note(note, 0 if is_flat else tunings.QUARTER_FLAT)

    def choose(self, name: str, gesture: object = None) -> bool:
        """In the key that the user has picked, or else in its own."""
        tonic = tunings.home_key(name) if self._tonic is None else self._tonic
        data = tunings.to_data(tunings.in_key(self.scales[name], tonic))
        self._chosen[data] = Named(name, tonic)
        return self.write(data, self.tr("{0} tuning").format(self.title(name)), gesture)

    def move_to(self, tonic: int, gesture: object = None) -> None:
        if named := self.named():
            self._tonic = tonic
            self.choose(named.name, gesture)

    def load(self, path: Path) -> None:
        """Raises EKeysError for a file that does not fit."""
        cents, name, copy = read_scala(path), words.printable(path.name), 1
        while name in tunings.PRESETS or self.scales.get(name, cents) != cents:
            copy += 1
            name = f"{words.printable(path.name)} ({copy})"
        if name not in self.scales:
            self.scales[name] = cents
            self.scale_added.emit(name)
        self.choose(name)

    def enter(self, typed: str) -> str:
        """Twelve numbers or a preset. Returns why it was refused, or nothing."""
        parameter = self.editor.parameter(self.name)
        try:
            data = parameter.scale.parse(typed)
        except EKeysError as fault:
            self.editor.notice.emit(f"{parameter.full_label}: {fault}")
            return str(fault)
        self.write(data)
        return ""

    def _announce(self) -> None:
        self.changed.emit()
