"""The page's title, with a line on what can be done now, and Keep and Cancel."""

from collections.abc import Callable

from app.editing.audition import Audition
from app.ui.pages.effects.looper import Looper
from app.ui.widgets import PageHeader, button


class Header(PageHeader):
    def __init__(self, keep: Callable[[], None], cancel: Callable[[], None]) -> None:
        super().__init__("")
        self.title.setText(self.tr("Effects"))
        self.keep_button = button(self.tr("Keep"), keep, "check", primary=True)
        self.keep_button.setToolTip(self.tr("Keeps what you are trying, as one step of Undo (K)"))
        self.cancel_button = button(self.tr("Cancel"), cancel, "close")
        self.cancel_button.setToolTip(self.tr("Puts the keyboard back as it was (Esc)"))
        self.add(self.cancel_button, self.keep_button)

    def refresh(self, audition: Audition, looper: Looper, sides: str) -> None:
        """`sides` says what A and B are, where their buttons cannot."""
        self.subtitle.setText(self._status(audition, looper, sides))
        self.keep_button.setEnabled(audition.is_on)
        self.cancel_button.setEnabled(audition.is_on)

    def _status(self, audition: Audition, looper: Looper, sides: str) -> str:
        if audition.is_waiting:
            return self.tr("Reading the keyboard first…")
        if audition.is_dry:
            return self.tr("The effects are off for now. Press D to bring them back.")
        if audition.is_on:
            keys = self.tr("↑ ↓ step  ·  C compares  ·  D is dry  ·  S stars  ·  K keeps  ·  Esc cancels")
            return f"{sides}      {keys}" if sides else self.tr("Trying out:  {0}").format(keys)
        return looper.why_silent() or self.tr("Press Play, then step through the list with ↑ and ↓.")
