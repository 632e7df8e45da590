"""The channels on which the arranger listens: its globals', or the manual's until the user says otherwise."""

from PySide6.QtWidgets import QHBoxLayout, QWidget

from app.editing.arranger_control import Purpose
from app.editing.editor import Editor
from app.ui.settings import settings
from app.ui.widgets import ChoiceBox, FreeValue, label
from app.ui.widgets.binding import watch
from models.instruments.instrument import Instrument
from models.parameters.scales import Linear
from models.protocol.arranger import CHANNELS
from models.setups.arranger_channels import FIELDS, arranger_channels

_PURPOSES: tuple[Purpose, ...] = ("basic", "style", "chord")
_NOT_SET = 0


def _key(model: Instrument, purpose: Purpose) -> str:
    return f"arranger/{model.id}/{purpose}-channel"


def recall_channels(editor: Editor) -> None:
    """Tells the editor which channels the user chose earlier."""
    for purpose in _PURPOSES if editor.model.arranger else ():
        saved = str(settings().value(_key(editor.model, purpose), ""))
        editor.performer.arranger.choose_channel(purpose, next((one for one in CHANNELS if str(one) == saved), None))


class ChannelChoice(QWidget):
    """For a card's header. A channel that the globals give is only shown."""

    def __init__(self, editor: Editor, purpose: Purpose) -> None:
        super().__init__()
        assert editor.model.arranger
        self._editor, self._purpose, self._control = editor, purpose, editor.performer.arranger
        self.caption = label(self.tr("Channel"), "caption", "muted")
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(self.caption)
        if editor.model.arranger.channels_in_globals:
            self.setToolTip(self.tr("From the keyboard's globals. Change it in Programs, under Arranger globals."))
            watch(editor, FIELDS, self, self._show_own)
            editor.remote_changed.connect(self._show_own)
            self._show_own()
        else:
            self._value = self._free_value()
            self._value.set(self._control.channel(purpose) or _NOT_SET)
            self._value.edited.connect(self._choose)
            self.box = ChoiceBox(self._value, label="")
            row.addWidget(self.box)

    def _free_value(self) -> FreeValue:
        """Its default is the manual's."""
        chart = arranger_channels(self._editor.model, {})
        default, title = {
            "basic": (chart.basic, self.tr("Basic channel")),
            "style": (chart.style, self.tr("Style channel")),
            "chord": (next(iter(chart.chords), None), self.tr("Chord channel")),
        }[self._purpose]
        meaning = self.tr("It must match the keyboard's own MIDI setting, which this does not change.")
        if default:
            return FreeValue(title, Linear(low=CHANNELS[0], high=CHANNELS[-1]), default, meaning)
        return FreeValue(title, Linear(high=CHANNELS[-1], named={_NOT_SET: self.tr("not set")}), _NOT_SET, meaning)

    def _choose(self, channel: int) -> None:
        settings().setValue(_key(self._editor.model, self._purpose), channel)
        self._control.choose_channel(self._purpose, channel or None)

    def _show_own(self) -> None:
        channel = self._control.channel(self._purpose)
        self.caption.setText(self.tr("Channel {0}").format(channel) if channel else "")
