"""The picture of the keys, under a band that shows which hand plays where."""

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPaintEvent
from PySide6.QtWidgets import QVBoxLayout, QWidget

from app.editing.editor import Editor
from app.editing.hands.edits import is_on
from app.editing.hands.passing import PassThrough
from app.ui.theme import colours
from app.ui.widgets import PianoStrip
from app.ui.widgets.binding import watch
from app.ui.widgets.paint import draw_box, draw_text, smooth_painter
from models.parameters.scales import note_name
from models.parameters.zones import SPLIT, Hand


class RangeBand(QWidget):
    def __init__(self, piano: PianoStrip) -> None:
        super().__init__()
        self._piano = piano
        # Each range's words, and its lowest and highest key.
        self.ranges: list[tuple[str, int, int]] = []
        self.setFixedHeight(18)

    def paintEvent(self, event: QPaintEvent) -> None:
        shades, piano = colours(), self._piano
        with smooth_painter(self) as painter:
            for text, low, high in self.ranges:
                right = self.width() if high == piano.high else piano.key_rect(high + 1).left() - 2
                box, is_top = QRectF(0, 0, right, self.height()), high == piano.high
                box.setLeft(piano.key_rect(low).left())
                draw_box(painter, box, shades.accent if is_top else shades.accent_soft, shades.accent, 4)
                draw_text(painter, box, text, shades.on_accent if is_top else shades.text, "value")


class Keys(QWidget):
    def __init__(self, editor: Editor, passing: PassThrough) -> None:
        super().__init__()
        self._editor, self._passing = editor, passing
        # The part that each clicked note began on.
        self._owners: dict[int, str] = {}
        self.piano = PianoStrip()
        self.piano.setMinimumHeight(60)
        self.piano.setMaximumHeight(120)
        self.piano.setToolTip(self.tr("Lights as you play. Click a key to hear it."))
        self.band = RangeBand(self.piano)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(2)
        column.addWidget(self.band)
        column.addWidget(self.piano)
        self.piano.pressed.connect(self._press)
        self.piano.released.connect(self._release)
        editor.performer.key_seen.connect(self._light)
        editor.performer.stopped.connect(self._darken)
        watch(editor, [SPLIT, *(hand.setting("on") for hand in Hand)], self, self.refresh)

    def refresh(self) -> None:
        self.band.ranges = self._ranges() if self._editor.performer.is_passing else []
        self.band.setAccessibleName(", ".join(text for text, _, _ in self.band.ranges))
        self.band.setVisible(self._editor.performer.is_passing)
        self.band.update()

    def _ranges(self) -> list[tuple[str, int, int]]:
        editor, low, high = self._editor, self.piano.low, self.piano.high
        upper = " + ".join(self.tr(hand.label) for hand in (Hand.RIGHT, Hand.LAYER) if is_on(editor, hand))
        if not is_on(editor, Hand.LEFT):
            return [(upper, low, high)] if upper else []
        split = (editor.shown(SPLIT) or b"\x00")[0]
        ranges = [(self.tr("Left hand, below {0}").format(note_name(split)), low, min(split - 1, high))]
        ranges += [(upper, max(split, low), high)] if upper else []
        return [one for one in ranges if one[1] <= one[2]]

    def _light(self, note: int, velocity: int) -> None:
        self.piano.light(note, velocity > 0)

    def _darken(self) -> None:
        """A key that was down when the keyboard went is never seen to rise."""
        self.piano.set_lit(())

    def _press(self, note: int, velocity: int) -> None:
        editor = self._editor
        if editor.performer.is_passing or self._passing.is_asking_for_split:
            self._passing.play_key(note, velocity)
            return
        self._owners[note] = owner = editor.hands[Hand.RIGHT]
        if reason := editor.performer.why_silent(owner):
            editor.notice.emit(reason)
        elif editor.model.parts[owner].part_set is not editor.model.gs.part_sets[0]:
            doubt = self.tr("The {0} may play these notes on a song part. Its own keys always play the right hand.")
            editor.notice.emit(doubt.format(editor.model.name))
        editor.performer.note_on(owner, note, velocity)

    def _release(self, note: int) -> None:
        if owner := self._owners.pop(note, None):
            self._editor.performer.note_off(owner, note)
        else:
            self._passing.play_key(note, 0)
