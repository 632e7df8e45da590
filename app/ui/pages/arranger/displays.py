"""What the keyboard tells: the chord that is held, and a song's lyrics."""

from functools import partial

from PySide6.QtCore import QPointF, QRectF, QSize, Qt, QTimer
from PySide6.QtGui import QFont, QFontMetricsF, QHideEvent, QPaintEvent, QShowEvent
from PySide6.QtWidgets import QCheckBox, QSizePolicy, QWidget
from shiboken6 import isValid

from app.editing.editor import Editor
from app.ui.theme import colours, font
from app.ui.widgets import Card, button, label
from app.ui.widgets.paint import pen, smooth_painter
from models.protocol.arranger import LYRIC_LINES, Lyric, sung_length

POLL_MILLISECONDS = 200
# An unanswered request holds up edits, so a silent keyboard is asked seldom.
RETRY_MILLISECONDS = 3000


class BigText(QWidget):
    """Lines as large as fit, to be read from the keys. The first `sung` characters of each are lit and underlined."""

    def __init__(self, name: str, count: int, largest: int) -> None:
        super().__init__()
        self.lines, self.sung, self._largest = [""] * count, [0] * count, largest
        self.setAccessibleName(name)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)

    def put(self, line: int, text: str, sung: int = 0) -> None:
        self.lines[line], self.sung[line] = text, sung
        self.setAccessibleDescription("\n".join(self.lines).strip())
        self.update()

    def minimumSizeHint(self) -> QSize:
        return QSize(160, 48)

    def paintEvent(self, event: QPaintEvent) -> None:
        face = self._fitting_font()
        metrics = QFontMetricsF(face)
        step = metrics.height() * 1.4
        with smooth_painter(self) as painter:
            painter.setFont(face)
            for place, (text, sung) in enumerate(zip(self.lines, self.sung, strict=True)):
                middle = self.height() / 2 + step * (place - (len(self.lines) - 1) / 2)
                start = QPointF((self.width() - metrics.horizontalAdvance(text)) / 2, middle + metrics.capHeight() / 2)
                turn = start + QPointF(metrics.horizontalAdvance(text[:sung]), 0)
                painter.setPen(colours().text)
                painter.drawText(turn, text[sung:])
                if sung:
                    below = QPointF(0, metrics.descent())
                    painter.setPen(pen(colours().accent, 2))
                    painter.drawText(start, text[:sung])
                    painter.drawLine(start + below, turn + below)

    def _fitting_font(self) -> QFont:
        face, room = font("title"), QRectF(self.rect()).adjusted(8, 0, -8, 0)
        face.setPixelSize(self._largest)
        widest = max(QFontMetricsF(face).horizontalAdvance(line) for line in self.lines)
        tallest = QFontMetricsF(face).height() * 1.4 * len(self.lines)
        face.setPixelSize(max(int(self._largest * min(1, room.width() / max(widest, 1), room.height() / tallest)), 6))
        return face


class ChordDisplay(Card):
    """Asks only while it is on the screen, and never again before the last request has ended."""

    def __init__(self, editor: Editor) -> None:
        super().__init__(self.tr("Chord on the keyboard"))
        self._editor = editor
        self._request: object = None
        self.display = BigText(self.tr("Chord"), 1, 130)
        self.status = label("", tone="muted", wrap=True)
        self.status.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.follow = QCheckBox(self.tr("Follow"))
        self.follow.setToolTip(self.tr("Asks the keyboard for its chord several times a second while this page shows."))
        self.follow.setChecked(True)
        self.header.addWidget(self.follow)
        self.body.addWidget(self.display, 1)
        self.body.addWidget(self.status)
        self.timer = QTimer(self, singleShot=True)
        self.timer.timeout.connect(self._ask)
        self.follow.toggled.connect(self._restart)
        editor.remote_changed.connect(self._reconnected)
        editor.performer.sync.changed.connect(self._restart)

    def showEvent(self, event: QShowEvent) -> None:
        self._restart()

    def hideEvent(self, event: QHideEvent) -> None:
        self.timer.stop()

    def _is_following(self) -> bool:
        remote = self._editor.remote
        on_screen = self.isVisible() and not self.window().isMinimized()
        # The keyboard hears nothing while it answers, so it would miss clocks.
        is_free = self._editor.reach.has_arranger and not self._editor.performer.sync.is_clocking
        return on_screen and is_free and self.follow.isChecked() and remote is not None and remote.readable

    def _reconnected(self) -> None:
        self._request = None
        self._restart()

    def _restart(self) -> None:
        remote = self._editor.remote
        deaf = remote is not None and not remote.readable
        paused = self.tr("Not read while the clock is sent.") if self._editor.performer.sync.is_clocking else ""
        self._show("", self.tr("With no MIDI input the chord cannot be read.") if deaf else paused)
        self._ask()

    def _ask(self) -> None:
        self.timer.stop()
        if self._request is None and self._is_following():
            self._request = object()
            self._editor.performer.read_chord(partial(self._answered, self._request))

    def _answered(self, request: object, name: str | None) -> None:
        if not isValid(self) or request is not self._request:
            return
        self._request = None
        if not self._is_following():
            return
        if name is None:
            self._show("", self.tr("No answer. The keyboard may give its chord only in arranger mode."))
        else:
            self._show(name, "" if name else self.tr("Play a chord with your left hand."))
        self.timer.start(RETRY_MILLISECONDS if name is None else POLL_MILLISECONDS)

    def _show(self, name: str, status: str) -> None:
        self.display.put(0, name or "–")
        self.status.setText(status)


class LyricsDisplay(Card):
    def __init__(self, editor: Editor) -> None:
        super().__init__(self.tr("Lyrics"))
        self.display = BigText(self.tr("Lyrics"), LYRIC_LINES, 72)
        self.hint = label(
            self.tr("Play a song with lyrics on the keyboard, and they appear here."), tone="muted", wrap=True
        )
        self.hint.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.clear_button = button(self.tr("Clear"), self._clear)
        self.header.addWidget(self.clear_button)
        self.body.addWidget(self.hint, 1)
        self.body.addWidget(self.display, 1)
        editor.performer.lyric.connect(self._heard)
        self._clear()

    def _heard(self, lyric: Lyric) -> None:
        text, sung = self.display.lines[lyric.line], self.display.sung[lyric.line]
        if lyric.highlight:
            self.display.put(lyric.line, text, sung_length(text, lyric.text, sung))
        else:
            self.display.put(lyric.line, lyric.text.rstrip())
        if any(self.display.lines):
            self.hint.hide()
            self.display.show()

    def _clear(self) -> None:
        for line in range(LYRIC_LINES):
            self.display.put(line, "")
        self.display.hide()
        self.hint.show()
