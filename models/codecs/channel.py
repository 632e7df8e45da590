"""Control changes, NRPNs, RPNs and program changes as writes to GS parameters."""

from models.codecs import universal
from models.instruments.instrument import Instrument
from models.parameters import controllers
from models.parameters.parameter import Values
from models.parameters.tones import Tone
from models.protocol.arranger import Selection
from models.setups.arranger_channels import ArrangerChannels
from models.setups.side_effects import assumed, drum_map
from models.setups.values import tone_changes

_CONTROLS = {number: key for key, number in (controllers.CONTROLS | controllers.PEDALS).items()}
_TUNINGS = {(0, number): key for key, number in controllers.TUNINGS.items()}
_DRUM_NRPNS = {number: key for key, number in controllers.DRUM_NRPNS.items()}
_FIRST_MODE_MESSAGE = 120
_RESET_ALL_CONTROLLERS = 121


class ChannelDecoder:
    """Follows one stream of channel messages, which latch banks and parameter numbers."""

    def __init__(self, model: Instrument, *, obey_switches: bool = False, from_panel: bool = False) -> None:
        """What a keyboard's panel sends has happened already; what we send it must pass its receive switches.

        Of two sets of parts, what comes `from_panel` is about the one that the keys play.
        """
        self._part_set = model.gs.part_sets[-1 if from_panel else 0]
        # In arranger mode, what is sent on these is the arranger's.
        self.arranger = ArrangerChannels()
        self._model = model
        self._obey_switches = obey_switches
        self._controls: list[dict[int, int]] = [{} for _ in range(16)]
        self._selected: list[str] = [""] * 16

    def selection(self, message: bytes) -> Selection | None:
        """The style or user program that this message chooses, if it does."""
        if (message[0] & 0xF0, len(message)) != (0xC0, 2):
            return None
        banks = self._controls[message[0] & 0x0F]
        chosen = Selection("", banks.get(0, 0), banks.get(32, 0), message[1])
        return chosen if self.arranger.is_selection((message[0] & 0x0F) + 1, chosen.msb) else None

    def nrpn(self, channel: int) -> tuple[int | None, int | None] | None:
        """The one that data entry now sets. `channel` counts from 0."""
        controls = self._controls[channel]
        return (controls.get(99), controls.get(98)) if self._selected[channel] == "nrpn" else None

    def writes(self, values: Values, message: bytes, owners: list[str] | None = None) -> dict[str, bytes]:
        """`owners` are the parts on its channel, for a caller that knows them already."""
        kind, channel = message[0] & 0xF0, message[0] & 0x0F
        if (kind, len(message)) not in ((0xB0, 3), (0xC0, 2)) or self.selection(message):
            return {}
        if kind == 0xB0:
            self._controls[channel][message[1]] = message[2]
            if message[1] in (98, 99, 100, 101):
                self._selected[channel] = "nrpn" if message[1] < 100 else "rpn"
            elif message[1] == _RESET_ALL_CONTROLLERS:
                self._selected[channel] = ""
        found: dict[str, bytes] = {}
        for owner in universal.listening(self._model, values, channel, self._part_set) if owners is None else owners:
            if kind == 0xC0 and self._receives(values, owner, "rx-program-change"):
                found |= self._tone(values, owner, channel, message[1])
            elif kind == 0xB0 and (
                message[1] >= _FIRST_MODE_MESSAGE or self._receives(values, owner, "rx-control-change")
            ):
                found |= self._control(values, owner, channel, message[1], message[2])
        return {name: data for name, data in found.items() if name in self._model.parameters}

    def _receives(self, values: Values, owner: str, switch: str | None) -> bool:
        name = f"{owner}.{switch}"
        return not self._obey_switches or name not in self._model.parameters or bool(assumed(self._model, values, name))

    def _tone(self, values: Values, owner: str, channel: int, program: int) -> dict[str, bytes]:
        model, hears_bank = self._model, self._receives(values, owner, "rx-bank-select")
        banks = self._controls[channel] if hears_bank and self._receives(values, owner, "rx-control-change") else {}
        msb = banks.get(0, values.get(f"{owner}.tone", b"\x00")[0])
        if self._obey_switches and msb and drum_map(model, values, owner) and not model.kit_banks:
            return {}
        lsb = banks.get(32)
        if lsb and lsb not in model.always_heard_lsbs and not self._receives(values, owner, "rx-bank-lsb"):
            lsb = 0
        return tone_changes(model, owner, Tone(program + 1, msb, lsb), values)

    def _control(self, values: Values, owner: str, channel: int, number: int, value: int) -> dict[str, bytes]:
        if (key := _CONTROLS.get(number)) and self._receives(values, owner, controllers.SWITCHES.get(key)):
            # As a controller, pan 0 is hard left and not random.
            return {f"{owner}.{key}": bytes([value >= 64 if key in controllers.PEDALS else max(value, key == "pan")])}
        if number == _RESET_ALL_CONTROLLERS:
            # Most songs begin with one on every channel, which should not count as sixteen settings.
            return {name: b"\x00" for key in controllers.PEDALS if any(values.get(name := f"{owner}.{key}", b""))}
        if number in (126, 127):
            return {f"{owner}.mono-poly": bytes([number - 126])}
        if (
            number in (6, 38)
            and self._selected[channel]
            and self._receives(values, owner, f"rx-{self._selected[channel]}")
        ):
            return self._data_entry(values, owner, channel, number)
        modify = [key for key, (_, control) in controllers.TONE_MODIFY.items() if control == number and self._model.gm2]
        return {f"{owner}.{key}": bytes([value]) for key in modify}

    def _data_entry(self, values: Values, owner: str, channel: int, number: int) -> dict[str, bytes]:
        controls = self._controls[channel]
        value = controls.get(6, 64)
        rpn = (controls.get(101, 127), controls.get(100, 127)) if self._selected[channel] == "rpn" else None
        if rpn and rpn in _TUNINGS:
            tuning = self._model.parameters[f"{owner}.{_TUNINGS[rpn]}"]
            data = bytes([value, controls[38] if number == 38 else 0])[: tuning.size]
            return {tuning.name: data} if tuning.scale.holds(data) and (number == 6 or tuning.size > 1) else {}
        if number == 38:
            return {}
        if rpn:
            return {f"{owner}.bend.pitch": bytes([64 + value])} if rpn == (0, 0) and value <= 24 else {}
        high, low = controls.get(99), controls.get(98)
        if high in _DRUM_NRPNS and low is not None:
            return {f"drum.{drum_map(self._model, values, owner)}.{low}.{_DRUM_NRPNS[high]}": bytes([value])}
        return {
            f"{owner}.{key}": bytes([value])
            for key, (lsb, _) in controllers.TONE_MODIFY.items()
            if (high, low) == (1, lsb)
        }
