"""The strip that passes the keys through: consent, the check by ear, the controller, and the zones."""

import contextlib
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QHBoxLayout, QVBoxLayout, QWidget

from app.editing.document import Document
from app.editing.hands.passing import PassingStage, PassThrough
from app.midi.system_port import list_ports
from app.ui.settings import settings
from app.ui.widgets import Combo, FlowLayout, NumberField, Row, Switch, button, label, reveal, set_tone
from models.errors import EKeysError
from models.instruments.instrument import Instrument
from models.parameters.zones import OWNER, SPLIT, TRANSPOSE, Hand

_CONTROLLER = "through/controller"
_CHECK_STAGES = (PassingStage.LISTENING, PassingStage.LISTENING_MUTED)


def _checked_key(model: Instrument) -> str:
    return f"through/{model.id}/checked"


def has_been_checked(model: Instrument) -> bool:
    """Whether the user has passed this model's keys through, and heard that Local Control goes off."""
    return bool(settings().value(_checked_key(model), False, bool))


class ControllerChoice(Combo):
    def __init__(self, passing: PassThrough) -> None:
        super().__init__(self.tr("Controller"))
        self._passing = passing
        self.setToolTip(self.tr("Another keyboard or a pedal, on a MIDI input of its own. Its keys play the hands."))
        self.setMaximumWidth(170)
        self.activated.connect(self._choose)
        passing.use_controller(str(settings().value(_CONTROLLER, "")) or None)
        passing.changed.connect(self._fill)
        self._fill()

    def showPopup(self) -> None:
        with contextlib.suppress(EKeysError):
            self._fill(*list_ports().inputs)
        super().showPopup()

    def _fill(self, *names: str) -> None:
        chosen = self._passing.controller
        if not names and self.count() and self.currentData() == chosen:
            return
        self.clear()
        self.addItem(self.tr("No controller"))
        for name in dict.fromkeys([*names, *filter(None, [chosen])]):
            self.addItem(name, name)
        self.setCurrentIndex(self.findData(chosen) if chosen else 0)

    def _choose(self) -> None:
        name = self.currentData()
        settings().setValue(_CONTROLLER, name or "")
        self._passing.use_controller(name)


class ThroughBar(QFrame):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._editor, self._passing = editor, passing = document.editor, document.passing
        self.text = label(role="caption", tone="muted", wrap=True)
        self.start = button(self.tr("Play through E-Keys"), self._start, primary=not editor.model.readable)
        self.silent = button(self.tr("I hear nothing"), partial(self._answer, False), primary=True)
        self.sounding = button(self.tr("The keys still sound"), partial(self._answer, True))
        self.stop = button(self.tr("Stop"), passing.stop)
        self.stop.setToolTip(self.tr("Turns Local Control on again."))
        self.split, self.transpose = NumberField(editor, SPLIT, ""), NumberField(editor, TRANSPOSE)
        self.learn_split = button(
            self.tr("Set split by key"), lambda: passing.ask_for_split(not passing.is_asking_for_split)
        )
        self.learn_split.setCheckable(True)
        self.more = button(self.tr("More"), self._refresh)
        self.more.setCheckable(True)
        self.check = button(self.tr("Check by ear"), partial(passing.start, check=True))
        self.controller = ControllerChoice(passing)
        self._split_box, self._details = QWidget(), QWidget()
        self._lay_out()
        passing.changed.connect(self._refresh)
        self._refresh()

    def reveal(self, name: str) -> QWidget | None:
        if not name.startswith(f"{OWNER}."):
            return None
        self.more.setChecked(True)
        self._refresh()
        return reveal(self, name)

    def _lay_out(self) -> None:
        column, top, split, details = QVBoxLayout(self), Row(), QHBoxLayout(self._split_box), FlowLayout()
        self._details.setLayout(details)
        for layout in (column, split, details):
            layout.setContentsMargins(0, 0, 0, 0)
        column.addLayout(top)
        column.addWidget(self._details)
        for widget in (label(self.tr("Split"), "caption", "muted"), self.split, self.learn_split):
            split.addWidget(widget)
        for widget in (self.start, self.silent, self.sounding, self.stop):
            top.addWidget(widget)
        top.addWidget(self.text, 1)
        for last in (self._split_box, self.controller, self.more):
            top.addWidget(last)
        details.addWidget(self.transpose)
        for hand in Hand:
            # Together, so that a narrow window does not part a hand from its velocities.
            details.addWidget(group := QWidget())
            row = QHBoxLayout(group)
            row.setContentsMargins(12, 0, 0, 0)
            row.addWidget(Switch(self._editor, hand.setting("on")), 0, Qt.AlignmentFlag.AlignBottom)
            for key, words in (("velocity-low", self.tr("Softest")), ("velocity-high", self.tr("Hardest"))):
                row.addWidget(NumberField(self._editor, hand.setting(key), words))
        details.addWidget(self.check)

    def _start(self) -> None:
        self._passing.start(check=not has_been_checked(self._editor.model))

    def _answer(self, keys_sound: bool) -> None:
        self._passing.answer(keys_sound=keys_sound)
        settings().setValue(_checked_key(self._editor.model), self._passing.stage is PassingStage.PASSING)

    def _refresh(self) -> None:
        passing, editor = self._passing, self._editor
        is_checking, is_off = passing.stage in _CHECK_STAGES, passing.stage is PassingStage.OFF
        self.start.setVisible(is_off and editor.model.local_control)
        self.start.setEnabled(not passing.obstacle)
        self.check.setVisible(not passing.obstacle and not is_checking)
        self.stop.setVisible(not is_off)
        for answer in (self.silent, self.sounding):
            answer.setVisible(is_checking)
        for other in (self.controller, self.more):
            other.setVisible(not is_checking)
        self._split_box.setVisible(not is_checking and (editor.performer.is_passing or self.more.isChecked()))
        self._details.setVisible(not is_checking and self.more.isChecked())
        self.learn_split.setChecked(passing.is_asking_for_split)
        self.text.setText(self._words())
        set_tone(self.text, "" if is_checking or passing.is_asking_for_split else "muted")

    def _words(self) -> str:
        passing, model = self._passing, self._editor.model
        if passing.is_asking_for_split:
            return self.tr("Press the right hand's lowest key.")
        if passing.stage is PassingStage.LISTENING:
            came = self.tr("Your keys are coming in.") if passing.has_heard_keys else self.tr("No key has come in yet.")
            return f"{self.tr('A quick check: play a few keys on the instrument. They should be silent now.')} {came}"
        if passing.stage is PassingStage.LISTENING_MUTED:
            return self.tr("The right hand is muted for a moment. Play again. What do you hear now?")
        if passing.stage is not PassingStage.OFF and not passing.has_heard_keys:
            return self.tr("No key has come in yet. If your keys are silent, check the cable from MIDI OUT, or stop.")
        if passing.stage is not PassingStage.OFF:
            return self.tr("Your keys play through E-Keys.")
        if passing.controller and len(model.gs.part_sets) > 1:
            return self.tr("The controller plays whichever parts the {0} has listening to MIDI.").format(model.name)
        if passing.controller:
            return self.tr("The controller plays the hands.")
        if not model.local_control:
            return self.tr("Choose a controller to play these sounds from another keyboard.")
        if passing.obstacle:
            return passing.obstacle
        need = self.tr("For your own split, transposition and velocity ranges.")
        need = need if model.readable else self.tr("So that the piano's own keys sound these tones, layers and splits.")
        return f"{need} {self.tr('It turns Local Control off until you stop or quit.')}"
