"""The channels on which the arranger listens: the manual's, until the user says otherwise."""

from typing import Literal

from PySide6.QtCore import QCoreApplication

from app.ui.settings import settings
from app.ui.widgets import Card, ChoiceBox, FreeValue, label
from models.instruments.instrument import Instrument
from models.parameters.scales import Steps
from models.protocol.arranger import CHANNELS

Kind = Literal["basic", "style"]


def _key(model: Instrument, kind: Kind) -> str:
    return f"arranger/{model.id}/{kind}-channel"


def _from_chart(model: Instrument, kind: Kind) -> int:
    assert model.arranger
    channel = model.arranger.basic_channel if kind == "basic" else model.arranger.style_channel
    assert channel
    return channel


def remembered_channel(model: Instrument, kind: Kind) -> int:
    saved = str(settings().value(_key(model, kind), ""))
    return next((channel for channel in CHANNELS if str(channel) == saved), _from_chart(model, kind))


class Channel(FreeValue):
    """Its default is the manual's."""

    def __init__(self, model: Instrument, kind: Kind) -> None:
        titles = {
            "basic": QCoreApplication.translate("Channel", "Basic channel"),
            "style": QCoreApplication.translate("Channel", "Style channel"),
        }
        chart = _from_chart(model, kind)
        meaning = QCoreApplication.translate(
            "Channel", "It must match the keyboard's own MIDI setting, which this does not change. The default is {0}."
        )
        super().__init__(titles[kind], Steps(low=CHANNELS[0], high=CHANNELS[-1]), chart, meaning.format(chart))
        self.set(remembered_channel(model, kind))
        key = _key(model, kind)
        self.edited.connect(lambda channel: settings().setValue(key, channel))

    def add_to(self, card: Card) -> ChoiceBox:
        card.header.addWidget(label(self.label, "caption", "muted"))
        card.header.addWidget(box := ChoiceBox(self, label=""))
        return box
