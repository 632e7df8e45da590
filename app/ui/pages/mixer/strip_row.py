"""The sixteen strips, in one grid so that their rows line up with one set of captions."""

from collections.abc import Collection

from PySide6.QtCore import QCoreApplication, QPoint, QRectF, Signal
from PySide6.QtGui import QContextMenuEvent, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QSizePolicy, QWidget

from app.editing.document import Document
from app.editing.editor import Editor
from app.ui.pages.mixer.muting import Muting
from app.ui.pages.mixer.widgets import EffectLatch, Heading, Latch, ToneButton
from app.ui.theme import colours
from app.ui.widgets import Control, Fader, GroupHeadings, Knob, label, parts_in_view
from app.ui.widgets.paint import DIMMED, RIGHT, draw_box, smooth_painter
from models.instruments.instrument import Part

KNOBS = ("reverb", "chorus", "pan")
_PADDING, _GUTTER = 2, 2
_SHORTEST_FADER = 72
_SMALLEST_KNOB, _LARGEST_KNOB, _KNOB_VALUE = 30, 64, 16


class ChannelStrip:
    """One column's widgets. It shows the part in its place in whichever set is in view."""

    def __init__(self, editor: Editor, part: Part) -> None:
        owner = part.owner
        self.heading = Heading(editor.roles[owner])
        self.tone = ToneButton(editor, f"{owner}.tone")
        self.controls: dict[str, Control] = {"tone": self.tone}
        if f"{owner}.mfx" in editor.model.parameters:
            self.controls["mfx"] = EffectLatch(editor, f"{owner}.mfx", "")
        self.controls |= {key: Knob(editor, f"{owner}.{key}", "", 34) for key in KNOBS}
        self.controls["level"] = Fader(editor, f"{owner}.level", "")
        self.controls["level"].setMinimumHeight(_SHORTEST_FADER)
        self.mute, self.solo = (
            Latch(QCoreApplication.translate("Mixer", "M"), "danger"),
            Latch(QCoreApplication.translate("Mixer", "S"), "changed"),
        )

    @property
    def owner(self) -> str:
        return self.heading.role.part.owner

    @property
    def is_dimmed(self) -> bool:
        return bool(self.heading.property(DIMMED))

    def dim(self, is_dimmed: bool) -> None:
        for widget in (self.heading, *self.controls.values(), self.mute, self.solo):
            widget.setProperty(DIMMED, is_dimmed)


class StripRow(QWidget):
    # Each with the part's owner.
    tone_clicked = Signal(str)
    part_opened = Signal(str)
    menu_wanted = Signal(str, QPoint)

    def __init__(self, document: Document, muting: Muting, parent: QWidget) -> None:
        super().__init__(parent)
        editor = document.editor
        self._editor, self._song, self._muting = editor, document.song, muting
        self._captions: dict[str, QWidget] = {}
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, _PADDING, _PADDING + 2)
        self._grid.setHorizontalSpacing(2 * _PADDING + _GUTTER)
        self._grid.setVerticalSpacing(4)
        self.strips = [ChannelStrip(editor, part) for part in parts_in_view(editor)]
        self.headings = GroupHeadings(editor, self._grid.horizontalSpacing())
        self._grid.addWidget(self.headings, 0, 1, 1, len(self.strips))
        for row, (key, control) in enumerate(self.strips[0].controls.items(), start=2):
            self._captions[key] = caption = label(control.binding.label, "caption", "muted")
            caption.setAlignment(RIGHT)
            caption.setContentsMargins(0, 0, 0, _KNOB_VALUE if key in KNOBS else 0)
            self._grid.addWidget(caption, row, 0)
            self._grid.setRowStretch(row, int(key == "level"))
        for column, strip in enumerate(self.strips, start=1):
            self._add(strip, column)
        editor.part_selected.connect(self._show_parts)
        editor.roles_changed.connect(self._show_parts)
        document.song.replaced.connect(self._show_parts)
        editor.performer.note_seen.connect(self._note_seen)
        muting.changed.connect(self._show_muting)
        self._show_parts()

    def strip(self, owner: str) -> ChannelStrip:
        return next(strip for strip in self.strips if strip.owner == owner)

    def show_knobs(self, keys: Collection[str]) -> None:
        for key in KNOBS:
            for widget in (self._captions[key], *(strip.controls[key] for strip in self.strips)):
                widget.setVisible(key in keys)

    def full_height(self) -> int:
        """The least that it needs with every row of knobs, at their smallest."""
        knobs = [self.strips[0].controls[key] for key in KNOBS]
        gap = self._grid.verticalSpacing()
        shown = sum(knob.sizeHint().height() + gap for knob in knobs if not knob.isHidden())
        return self._grid.minimumSize().height() - shown + len(KNOBS) * (_SMALLEST_KNOB + _KNOB_VALUE + gap)

    def paintEvent(self, event: QPaintEvent) -> None:
        shades = colours()
        with smooth_painter(self) as painter:
            for strip in self.strips:
                is_silent = strip.owner in self._editor.silenced or strip.is_dimmed
                fill = shades.window if is_silent else shades.surface
                draw_box(
                    painter, self._panel(strip), fill, shades.accent if strip.heading.selected else shades.border, 8
                )

    def resizeEvent(self, event: QResizeEvent) -> None:
        side = min(max(min(self.width() // 30, self.height() // 14), _SMALLEST_KNOB), _LARGEST_KNOB)
        for strip in self.strips:
            for key in KNOBS:
                knob = strip.controls[key]
                assert isinstance(knob, Knob)
                knob.set_size(side)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        for strip in self.strips:
            if self._panel(strip).contains(event.pos()):
                self.menu_wanted.emit(strip.owner, event.globalPos())

    def _panel(self, strip: ChannelStrip) -> QRectF:
        top = strip.heading.y() - _PADDING
        return QRectF(strip.heading.x() - _PADDING, top, strip.heading.width() + 2 * _PADDING, self.height() - top)

    def _add(self, strip: ChannelStrip, column: int) -> None:
        widgets = (strip.heading, *strip.controls.values())
        for row, widget in enumerate(widgets, start=1):
            # Equal columns, whatever is in them.
            widget.setSizePolicy(QSizePolicy.Policy.Ignored, widget.sizePolicy().verticalPolicy())
            self._grid.addWidget(widget, row, column)
        self._grid.addLayout(latches := QHBoxLayout(), len(widgets) + 1, column)
        self._grid.setColumnStretch(column, 1)
        latches.setSpacing(2)
        for latch in (strip.mute, strip.solo):
            latch.setMinimumWidth(15)
            latches.addWidget(latch)
        strip.heading.clicked.connect(lambda: self._editor.select_part(strip.owner))
        strip.heading.double_clicked.connect(lambda: self.part_opened.emit(strip.owner))
        strip.tone.clicked.connect(lambda: self.tone_clicked.emit(strip.owner))
        strip.mute.clicked.connect(lambda: self._muting.toggle_mute(strip.owner))
        strip.solo.clicked.connect(lambda: self._muting.toggle_solo(strip.owner))

    def _show_parts(self) -> None:
        loaded = self._song.loaded
        has_names = any(self._editor.roles[part.owner].name for part in parts_in_view(self._editor))
        for strip, part in zip(self.strips, parts_in_view(self._editor), strict=True):
            if strip.owner != part.owner:
                for key, control in strip.controls.items():
                    control.bind(f"{part.owner}.{key}")
            strip.heading.role, strip.heading.selected = self._editor.roles[part.owner], part.owner == self._editor.part
            strip.heading.has_name_row = has_names
            strip.heading.updateGeometry()
            strip.dim(loaded is not None and part.owner not in loaded.outline.passages)
            strip.heading.setAccessibleName(strip.heading.role.title)
            strip.heading.setToolTip(
                self.tr("{0}\nDouble-click to edit it. Right-click to copy or swap it.").format(
                    strip.heading.accessibleName()
                )
            )
            for latch, text in ((strip.mute, self.tr("Mute {0}")), (strip.solo, self.tr("Solo {0}"))):
                latch.setAccessibleName(text.format(part.title))
                latch.setToolTip(latch.accessibleName())
        self._show_muting()

    def _show_muting(self) -> None:
        for strip in self.strips:
            strip.mute.setChecked(strip.owner in self._muting.muted)
            strip.solo.setChecked(strip.owner in self._muting.soloed)
        self.update()

    def _note_seen(self, channel: int, note: int, velocity: int) -> None:
        if self.isVisible():
            for strip in self.strips:
                if self._editor.performer.channel(strip.owner) == channel:
                    strip.heading.flash(velocity)
