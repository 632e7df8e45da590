"""One hand: its switch, its tone and its knobs."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QPushButton, QSizePolicy, QVBoxLayout, QWidget

from app.editing.document import Document
from app.editing.hands.edits import Switching, along_with_tone, is_on, octave_name, switching
from app.ui.pages.play.bindings import Octaves, Quiet, bound
from app.ui.pages.play.display import ToneDisplay
from app.ui.panels.part_controls import EffectSwitch
from app.ui.panels.tone_popup import TonePopup
from app.ui.widgets import Card, Control, Knob, Switch, label
from app.ui.widgets.binding import watch
from app.ui.widgets.lamps import lamp_button, light
from models.effects.effect_routing import send_name
from models.effects.effect_settings import effect_title
from models.parameters.zones import Hand

_COLUMNS = 4
_SMALLEST_DIAL, _TALLEST_KNOB = 36, 90


class HandPanel(Card):
    def __init__(self, document: Document, hand: Hand, owner: str) -> None:
        super().__init__(self.tr(hand.label))
        self._document, self._editor, self.hand, self.owner = document, document.editor, hand, owner
        editor = self._editor
        self._part = editor.model.parts[owner]
        self.tone = bound(ToneDisplay(editor, f"{owner}.tone"))
        self.switch = Switch(editor, hand.setting("on"), "")
        # The arranger's switches cannot be read, so neither button is lit until one has been sent.
        self.lamps: dict[bool, QPushButton] = {}
        self.note = label("", "caption", "muted")
        self.controls: dict[str, Control] = {}
        self._lay_out()
        self._add_knobs()
        self.tone.clicked.connect(self.open_browser)
        watch(editor, [self.switch.name], self, self.refresh)
        watch(editor, [f"{owner}.mfx", "mfx.type"], self, self._follow_sends)
        self._follow_sends()
        self.refresh()

    @property
    def names(self) -> list[str]:
        """What has to be read for it, the most wanted first."""
        return [self.tone.name, f"{self.owner}.rhythm", *(control.name for control in self.controls.values())]

    def open_browser(self) -> None:
        self._editor.select_part(self.owner)
        self._editor.want([f"{self.owner}.{key}" for key in ("tone", "rhythm", "rx-channel")])
        popup = TonePopup(self._document, self.owner, self.tone)
        popup.browser.along = partial(along_with_tone, self._editor, self.hand)
        popup.show()
        popup.browser.search.setFocus()

    def refresh(self) -> None:
        editor, way, switcher = self._editor, switching(self._editor), self._document.part_switcher
        sent = switcher.sent.get(self._part.role) if switcher and way is Switching.ARRANGER else None
        self.switch.setVisible(way is Switching.LOCAL)
        for on, lamp in self.lamps.items():
            lamp.setVisible(way is Switching.ARRANGER)
            lamp.setEnabled(editor.remote is not None)
            light(lamp, sent is on)
        self.tone.is_lit = is_on(editor, self.hand) if way is Switching.LOCAL else sent is not False
        self.tone.update()
        self.note.setText(self._remark(way))
        self.note.setToolTip(self.note.text())

    def _follow_sends(self) -> None:
        """A hand that goes through the insertion effect reaches the reverb and the chorus by that effect's sends."""
        editor = self._editor
        for effect in ("reverb", "chorus"):
            knob, name = self.controls[effect], send_name(editor.model, editor.values, self.owner, effect)
            if name != knob.name:
                knob.bind(name)
                bound(knob)
                editor.want([name])

    def _remark(self, way: Switching) -> str:
        editor = self._editor
        if self.hand is not Hand.RIGHT and not editor.performer.is_passing:
            if self.hand not in editor.model.hands and not editor.reach.has_arranger:
                return self.tr("Plays only in arranger mode")
            if way is Switching.PANEL:
                real, own = self.tr("Switched on a real keyboard only"), self.tr("Switched on the keyboard's panel")
                return real if editor.is_emulated else own
            if way is Switching.LOCAL:
                return self.tr("Press Play through E-Keys to hear it")
        if way is Switching.LOCAL and not editor.performer.is_passing:
            return self.tr("No change? Press Play through E-Keys")
        return " · ".join(filter(None, (self._part.title, self._part.role)))

    def _lay_out(self) -> None:
        self.title.setMinimumHeight(24)
        self.header.setSpacing(3)
        self.header.addWidget(self.switch)
        if switcher := self._document.part_switcher:
            for on, text in ((True, self.tr("On")), (False, self.tr("Off"))):
                self.lamps[on] = lamp = lamp_button(text, partial(switcher.switch_hand, self.hand, on))
                lamp.setProperty("compact", True)
                lamp.setFixedSize(max(42, lamp.sizeHint().width()), 24)
                lamp.setAccessibleName(f"{self.title.text()}: {text}")
                self.header.addWidget(lamp)
        self.note.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.body.setSpacing(5)
        self.body.addWidget(self.tone, 5)
        self.body.addWidget(self.note)

    def _add_knobs(self) -> None:
        editor, grid = self._editor, QGridLayout()
        captions = {
            "level": self.tr("Level"),
            "octave": self.tr("Octave"),
            "reverb": self.tr("Reverb"),
            "chorus": self.tr("Chorus"),
            "cutoff": self.tr("Brightness"),
            "attack": self.tr("Attack"),
            "release": self.tr("Release"),
        }
        self.body.addStretch(1)
        self.body.addLayout(grid, 12)
        self.body.addStretch(1)
        grid.setHorizontalSpacing(0)
        grid.setVerticalSpacing(6)
        for place, (key, caption) in enumerate(captions.items()):
            name, kind = (
                (octave_name(editor, self.owner), Octaves) if key == "octave" else (f"{self.owner}.{key}", Quiet)
            )
            self.controls[key] = knob = bound(Knob(editor, name, caption, _SMALLEST_DIAL), kind)
            knob.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.MinimumExpanding)
            knob.setMaximumHeight(_TALLEST_KNOB)
            grid.addWidget(knob, *divmod(place, _COLUMNS))
            grid.setRowStretch(place // _COLUMNS, 1)
            grid.setColumnStretch(place % _COLUMNS, 1)
            grid.setColumnMinimumWidth(place % _COLUMNS, 50)
        if (name := f"{self.owner}.mfx") in editor.model.parameters:
            self.controls["mfx"] = switch = bound(EffectSwitch(editor, name, ""))
            grid.addWidget(holder := QWidget(), *divmod(len(captions), _COLUMNS))
            holder.setMaximumHeight(_TALLEST_KNOB)
            cell = QVBoxLayout(holder)
            cell.setContentsMargins(0, 1, 0, 14)
            cell.setSpacing(0)
            cell.addWidget(
                label(effect_title(editor.model, "mfx"), "caption", "muted"), 0, Qt.AlignmentFlag.AlignHCenter
            )
            cell.addWidget(switch, 1, Qt.AlignmentFlag.AlignCenter)
