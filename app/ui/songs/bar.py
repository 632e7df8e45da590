"""The transport bar, which is under every page while a song is open."""

from collections.abc import Callable
from html import escape
from typing import NamedTuple

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QFrame, QLabel, QMenu, QSizePolicy, QVBoxLayout

from app.editing.document import Document
from app.keyboard.live.remote import PlayOptions
from app.ui.songs.position import PositionSlider
from app.ui.theme import colours, font, icon
from app.ui.widgets import ChoiceBox, FreeValue, NumberField, Row, button, icon_button, label
from models import words
from models.parameters.scales import Linear
from models.songs.timing import minutes_and_seconds

_FOLLOW_MS = 50
_MOST_SEMITONES = 12
PLAY_KEYS = "Ctrl+P"


class SongActions(NamedTuple):
    save: Callable[[], object]
    close: Callable[[], object]
    fill_menu: Callable[[QMenu], None]


class SongBar(QFrame):
    def __init__(self, document: Document, actions: SongActions) -> None:
        super().__init__()
        self.setObjectName("songbar")
        self.setAccessibleName(self.tr("Song"))
        self._song = song = document.song
        self.play_button = button(self.tr("Play"), self.toggle, "play", primary=True)
        keys = QKeySequence(PLAY_KEYS)
        self.play_button.setToolTip(keys.toString(QKeySequence.SequenceFormat.NativeText))
        QShortcut(keys, self, self.toggle, autoRepeat=False)
        self.rewind = icon_button("rewind", self.tr("Back to the start"), lambda: song.seek(0))
        self.loop = icon_button("loop", self.tr("Play it over and over"), self._set_options)
        self.loop.setCheckable(True)
        self.slider, self.place = PositionSlider(), label(role="value")
        unsaved = self.tr("For listening and playing along. It is not saved in the song.")
        self.speed = FreeValue(self.tr("Tempo"), Linear(size=2, low=25, high=200, unit="%"), 100, unsaved)
        span = Linear(high=2 * _MOST_SEMITONES, zero=_MOST_SEMITONES, unit="st")
        self.transpose = FreeValue(self.tr("Transpose"), span, _MOST_SEMITONES, unsaved)
        self.name, self.lyrics = label(role="heading"), QLabel()
        self.lyrics.setAccessibleName(self.tr("Lyrics"))
        self.lyrics.setTextFormat(Qt.TextFormat.RichText)
        self.lyrics.setFont(font("title"))
        self.lyrics.setAlignment(Qt.AlignmentFlag.AlignCenter)
        for yielding in (self.name, self.lyrics):
            yielding.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.reverb = ChoiceBox(document.editor, "reverb.macro", "")
        self.more = button(self.tr("Song"), icon_name="song")
        self.more.setMenu(menu := QMenu(self.more))
        menu.aboutToShow.connect(lambda: actions.fill_menu(menu))
        self.save = button(self.tr("Save"), actions.save, "save")
        self.close_button = icon_button("close", self.tr("Close the song"), actions.close)
        self._lay_out()
        self.slider.moved_to.connect(song.seek)
        for value in (self.speed, self.transpose):
            value.edited.connect(self._set_options)
        self._timer = QTimer(self, interval=_FOLLOW_MS)
        self._timer.timeout.connect(self._show_position)
        song.changed.connect(self._follow)
        song.replaced.connect(self._show_song)
        document.changed.connect(self._follow)
        self._document = document

    def toggle(self) -> None:
        song = self._song
        song.pause() if song.is_playing or song.is_waiting else song.play()

    def _lay_out(self) -> None:
        column, top, bottom = QVBoxLayout(self), Row(), Row()
        column.setContentsMargins(14, 6, 10, 6)
        column.setSpacing(2)
        column.addWidget(self.lyrics)
        column.addLayout(top)
        column.addLayout(bottom)
        for widget in (self.play_button, self.rewind, self.loop, self.slider, self.place):
            top.addWidget(widget)
        bottom.addWidget(self.name, 1)
        self.speed_field, self.transpose_field = (
            NumberField(self.speed, label=""),
            NumberField(self.transpose, label=""),
        )
        for caption, control in (
            (self.speed.label, self.speed_field),
            (self.transpose.label, self.transpose_field),
            (self.tr("Reverb"), self.reverb),
        ):
            control.setFixedWidth(control.sizeHint().width())
            bottom.addSpacing(8)
            bottom.addWidget(label(caption, "caption", "muted"))
            bottom.addWidget(control)
        for widget in (self.more, self.save, self.close_button):
            bottom.addWidget(widget)
        texts = (self.tr("Play"), self.tr("Pause"))
        self.play_button.setMinimumWidth(max(map(self.fontMetrics().horizontalAdvance, texts)) + 48)
        self.place.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.place.setMinimumWidth(self.place.fontMetrics().horizontalAdvance(self._place_text(888, 600, 600)))

    def showEvent(self, event: object) -> None:
        self._show_song()

    def _show_song(self) -> None:
        loaded, options = self._song.loaded, self._song.options
        self.setVisible(loaded is not None)
        self._timer.start() if loaded else self._timer.stop()
        if loaded:
            self.slider.show_song(loaded.file.song)
            self.lyrics.setVisible(bool(loaded.lyrics))
            self.speed.set(round(options.speed * 100))
            self.transpose.set(options.transpose + _MOST_SEMITONES)
            self.loop.setChecked(options.loops)
            self._follow()

    def _set_options(self) -> None:
        shift = self.transpose.raw - _MOST_SEMITONES
        self._song.set_options(PlayOptions(self.speed.raw / 100, shift, self.loop.isChecked()))

    def _follow(self) -> None:
        is_on = self._song.is_playing or self._song.is_waiting
        if (text := self.tr("Pause") if is_on else self.tr("Play")) != self.play_button.text():
            self.play_button.setText(text)
            self.play_button.setIcon(icon("pause" if is_on else "play", "on_accent"))
        path = self._document.path
        anew = self.tr("Saves the song under a new name, beside the original.")
        self.save.setToolTip(self.tr("Saves the song as {0}.").format(escape(path.name)) if path else anew)
        self._show_position()

    def _place_text(self, bar: int | None, seconds: float, length: float) -> str:
        time = f"{minutes_and_seconds(seconds)} / {minutes_and_seconds(length)}"
        return self.tr("Bar {0}   {1}").format(bar, time) if bar else time

    def _show_position(self) -> None:
        if (loaded := self._song.loaded) is None:
            return
        song, name = loaded.file.song, words.printable(self._document.title)
        self.name.setText(self.name.fontMetrics().elidedText(name, Qt.TextElideMode.ElideMiddle, self.name.width()))
        self.slider.show_position(self._song.position)
        seconds = self.slider.seconds
        bar = self.slider.sliderPosition() if song.timing.has_bars else None
        is_waiting = self._song.is_preparing and not self.slider.isSliderDown()
        self.place.setText(self.tr("Setting up…") if is_waiting else self._place_text(bar, seconds, song.length))
        if loaded.lyrics:
            sung, coming, following = map(escape, loaded.lyrics.at(seconds))
            shades = colours()
            self.lyrics.setText(
                f"<span style='white-space: pre'><span style='color: {shades.accent.name()}'>{sung}</span>{coming}"
                f"<span style='color: {shades.muted.name()}; font-weight: 400'>    {following}</span></span>"
            )
