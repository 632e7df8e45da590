"""Mute and solo, which together decide the parts that the editor silences."""

from PySide6.QtCore import QObject, Signal

from app.editing.editor import Editor


class Muting(QObject):
    changed = Signal()

    def __init__(self, editor: Editor, parent: QObject) -> None:
        super().__init__(parent)
        self._editor = editor
        self.muted: set[str] = set(editor.silenced)
        self.soloed: set[str] = set()
        editor.silenced_changed.connect(self._follow)

    def toggle_mute(self, owner: str) -> None:
        self.muted ^= {owner}
        self._apply()

    def toggle_solo(self, owner: str) -> None:
        self.soloed ^= {owner}
        self._apply()

    def clear(self) -> None:
        self.muted, self.soloed = set(), set()
        self._apply()

    def _silent(self) -> set[str]:
        """A solo is heard even if it is muted, and silences the other set of parts too."""
        return self._editor.model.parts.keys() - self.soloed if self.soloed else set(self.muted)

    def _apply(self) -> None:
        silent = self._silent()
        self._editor.silence(silent)
        # A level must be known before it is held at zero, or it could not be given back.
        self._editor.want([f"{owner}.level" for owner in self._editor.model.parts if owner in silent])

    def _follow(self) -> None:
        if self._editor.silenced != self._silent():
            self.muted, self.soloed = set(self._editor.silenced), set()
        self.changed.emit()
