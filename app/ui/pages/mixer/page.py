"""The mixer page: the channel strips, with the tone browser that opens over them."""

from PySide6.QtCore import QEvent, QObject, QPoint, Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from app.editing.document import Document
from app.ui.page import Page, Shell
from app.ui.pages.mixer.muting import Muting
from app.ui.pages.mixer.strip_row import KNOBS, StripRow
from app.ui.panels.part_actions import PartActions
from app.ui.panels.tone_popup import TonePopup
from app.ui.panels.unplayed_line import UnplayedLine
from app.ui.widgets import (
    FreeValue,
    NumberField,
    PageHeader,
    PageScroll,
    PartSetSwitch,
    Segmented,
    bring_into_view,
    button,
    label,
    page_layout,
    parts_in_view,
    set_tone,
    show_menu,
)
from models.parameters.scales import choice

_MASTER = "master.volume"
# The order of reading, for a keyboard that answers one value at a time.
_READ_FIRST = ("level", "tone", "rhythm", "pan", "reverb", "chorus", "mfx", "rx-channel")


class MixerPage(Page):
    tallest = 820

    def __init__(self, document: Document, shell: Shell) -> None:
        super().__init__(document, shell)
        editor = self.editor
        self.muting = Muting(editor, self)
        self.part_actions = PartActions(editor, self)
        self.header = PageHeader(self.tr("Mixer"))
        set_tone(self.header.subtitle, "warning")
        self.clear_button = button(self.tr("Hear all"), self.muting.clear)
        self.clear_button.setToolTip(self.tr("Turns off every mute and solo."))
        self.master = NumberField(editor, _MASTER, "")
        caption = label(self.tr("Master volume"), "caption", "muted")
        caption.setIndent(10)
        caption.setAlignment(Qt.AlignmentFlag.AlignVCenter | Qt.AlignmentFlag.AlignLeft)
        titles = (editor.parameter(f"{editor.part}.{key}").label for key in KNOBS)
        self._knob = FreeValue(self.tr("Row of knobs"), choice(*titles), KNOBS.index("pan"))
        self.knob_choice = Segmented(self._knob, label="")
        self.knob_choice.hide()
        self.header.add(self.clear_button, self.knob_choice, PartSetSwitch(editor), caption, self.master)
        column, scroll = page_layout(self), PageScroll()
        column.setSpacing(8)
        column.addWidget(self.header)
        column.addWidget(scroll, 1)
        # Below, so that the strips do not move under the pointer.
        self.unplayed = UnplayedLine(document, column, shell.show_song_tones)
        # Made in its place: a widget is styled again each time that it gets a new parent.
        self.strip_row = StripRow(document, self.muting, scroll.content)
        scroll.body.addWidget(self.strip_row)
        self._scroll = scroll
        scroll.installEventFilter(self)
        self._knob.changed.connect(self._fit)
        self.strip_row.tone_clicked.connect(self.open_browser)
        self.strip_row.part_opened.connect(self._open_part)
        self.strip_row.menu_wanted.connect(self._show_part_menu)
        self.muting.changed.connect(self._show_silence)
        editor.part_selected.connect(self._want)
        editor.remote_changed.connect(self._want)
        self._show_silence()

    def reveal(self, name: str) -> QWidget | None:
        parameter = self.editor.model.parameters.get(name)
        if name == _MASTER:
            bring_into_view(self.master)
            return self.master
        if (
            not parameter
            or parameter.owner not in self.editor.model.parts
            or parameter.key not in self.strip_row.strips[0].controls
        ):
            return None
        self.editor.select_part(parameter.owner)
        if parameter.key in KNOBS:
            self._knob.set(KNOBS.index(parameter.key))
        control = self.strip_row.strip(parameter.owner).controls[parameter.key]
        bring_into_view(control)
        return control

    def open_browser(self, owner: str) -> TonePopup:
        self.editor.select_part(owner)
        self.editor.want([f"{owner}.{key}" for key in ("tone", "rhythm", "rx-channel")])
        popup = TonePopup(self.document, owner, self.strip_row.strip(owner).tone)
        popup.show()
        popup.browser.search.setFocus()
        return popup

    def showEvent(self, event: QShowEvent) -> None:
        self._want()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self._fit()
        return False

    def _fit(self) -> None:
        """A low page shows one row of knobs at a time, so that the faders stay in sight."""
        is_low = self._scroll.height() < self.strip_row.full_height()
        self.knob_choice.setVisible(is_low)
        self.strip_row.show_knobs([KNOBS[self._knob.raw]] if is_low else KNOBS)

    def _want(self) -> None:
        if self.isVisible():
            names = (f"{part.owner}.{key}" for key in _READ_FIRST for part in parts_in_view(self.editor))
            self.editor.want([name for name in (*names, _MASTER) if name in self.editor.model.parameters])

    def _open_part(self, owner: str) -> None:
        self.editor.select_part(owner)
        self.shell.show_page("part")

    def _show_part_menu(self, owner: str, at: QPoint) -> None:
        show_menu(self.part_actions.menu(owner, self), at)

    def _show_silence(self) -> None:
        count = len(self.editor.silenced)
        text = self.tr("1 part is silenced.") if count == 1 else self.tr("{0} parts are silenced.").format(count)
        self.header.subtitle.setText(f"{text} {self.tr('Mute and solo are never saved.')}" if count else "")
        self.clear_button.setVisible(bool(self.muting.muted or self.muting.soloed))
