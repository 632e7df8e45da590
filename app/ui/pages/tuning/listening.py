"""Hearing the tuning: the keys under the bars, and a button that plays the scale."""

from PySide6.QtCore import QObject

from app.midi.player import Loop
from app.ui.pages.tuning.bars import MIDDLE_C
from app.ui.pages.tuning.tuner import Tuner
from app.ui.theme import icon
from app.ui.widgets import PianoStrip, button
from models.parameters import tunings

_STEP_SECONDS, _CHORD_SECONDS = 0.32, 1.8
_TRIAD = (0, 4, 7, 12)
_VELOCITY = 90


def scale_run(channel: int, tonic: int, keys: list[int], chord: tuple[int, ...]) -> Loop:
    """Up through the keys to the octave, and then the chord."""
    notes = [(key, place * _STEP_SECONDS, _STEP_SECONDS * 0.9) for place, key in enumerate([*keys, 12])]
    run_seconds = len(notes) * _STEP_SECONDS
    notes += [(key, run_seconds, _CHORD_SECONDS) for key in chord]
    events = []
    for key, start, length in notes:
        note = MIDDLE_C + tonic + key
        events.append((start, bytes([0x90 + channel, note, _VELOCITY])))
        events.append((start + length, bytes([0x80 + channel, note, 0])))
    return Loop(tuple(sorted(events)), run_seconds + _CHORD_SECONDS, repeat=False)


class Listening(QObject):
    def __init__(self, tuner: Tuner, piano: PianoStrip, parent: QObject) -> None:
        super().__init__(parent)
        self._tuner, self._editor, self._piano = tuner, tuner.editor, piano
        self._performer = performer = tuner.editor.performer
        self._playing: Loop | None = None
        self._sounding = self._editor.part
        self.button = button("", self._toggle, primary=True)
        piano.pressed.connect(self._pressed)
        piano.released.connect(self._released)
        performer.note_seen.connect(self._note_seen)
        performer.stopped.connect(self._ended)
        self._editor.part_selected.connect(self.stop)
        self._show(None)

    def stop(self) -> None:
        if self._playing:
            self._performer.loop(None)
            self._show(None)

    def _channel(self) -> int | None:
        """None, with a notice, if the part cannot be heard."""
        if reason := self._performer.why_silent(self._editor.part):
            self._editor.notice.emit(reason)
            return None
        return self._performer.channel(self._editor.part)

    def _toggle(self) -> None:
        if self._playing:
            self.stop()
        elif (channel := self._channel()) is not None:
            name, tonic = self._tuner.named() or ("", 0)
            keys = tunings.scale_keys(name) if name in tunings.PRESETS else list(range(12))
            has_quarter_tones = any(map(tunings.is_quarter_flat, tunings.to_cents(self._tuner.data())))
            run = scale_run(channel, tonic, keys, (0, 12) if has_quarter_tones else _TRIAD)
            self._show(run)
            self._performer.loop(run, lambda: self._ended() if self._playing is run else None)

    def _ended(self) -> None:
        self._show(None)

    def _show(self, playing: Loop | None) -> None:
        self._playing = playing
        self.button.setText(self.tr("Stop") if playing else self.tr("Play the scale"))
        self.button.setIcon(icon("stop" if playing else "play", "on_accent"))

    def _pressed(self, note: int, velocity: int) -> None:
        if self._channel() is not None:
            self._sounding = self._editor.part
            self._performer.note_on(self._sounding, note, velocity)

    def _released(self, note: int) -> None:
        self._performer.note_off(self._sounding, note)

    def _note_seen(self, channel: int, note: int, velocity: int) -> None:
        if self._piano.isVisible() and channel == self._performer.channel(self._editor.part):
            self._piano.flash(MIDDLE_C + note % 12)
