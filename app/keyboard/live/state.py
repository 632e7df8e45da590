"""What a connected keyboard is known to hold, kept on the transport thread."""

from collections.abc import Callable, Collection, Mapping

from app.keyboard.live.remote import StateUpdate
from models.instruments.instrument import Instrument
from models.parameters.parameter import Parameter
from models.parameters.stored import Packets
from models.setups.arranger_channels import ArrangerChannels, arranger_channels
from models.setups.setup import record_fields

SILENT = b"\x00"


class DeviceState:
    def __init__(self, model: Instrument, has_bulk: bool, on_report: Callable[[StateUpdate], None]) -> None:
        self.model = model
        # What it holds, or will once the present plan has been sent. A silenced level is zero here.
        self.held: dict[str, bytes] = {}
        self.stored: dict[str, Packets] = {}
        # The true level of each silenced part.
        self.silenced: dict[str, bytes] = {}
        # Sent and not yet read back, with the number of times that it has been sent again.
        self.unverified: dict[str, int] = {}
        # Changed by a macro or on the panel, and due to be read.
        self.stale: dict[str, None] = {}
        # Of the last edit that was taken in.
        self.serial = 0
        self.trusts_bulk = has_bulk
        # The user's word, for a keyboard that cannot be asked.
        self.chosen_channels: ArrangerChannels | None = None
        self._on_report = on_report

    @property
    def arranger_channels(self) -> ArrangerChannels:
        held = self.stored.get("globals")
        fields = record_fields(self.model, "globals", held) if held else {}
        return self.chosen_channels or arranger_channels(self.model, fields)

    def report(
        self,
        values: Mapping[str, bytes | None],
        *,
        confirmed: bool = True,
        stored: Mapping[str, Packets] | None = None,
        unreadable: Collection[str] = (),
        lost: Collection[str] = (),
    ) -> None:
        told = {name: data for name, data in values.items() if not (data == SILENT and name in self.silenced)}
        if told or stored or unreadable or lost:
            self._on_report(StateUpdate(self.serial, told, confirmed, stored or {}, unreadable, lost))

    def learn(self, values: Mapping[str, bytes | None], *, confirmed: bool = True) -> None:
        news = dict(values)
        for name, data in values.items():
            # No reply says which bank LSB a tone has, so ours holds only for as long as the tone does.
            lsb = f"{name}-lsb"
            if name.endswith(".tone") and lsb in self.held and lsb not in values:
                news[lsb] = self.held[lsb] if self.held.get(name) == data else None
        for name, data in news.items():
            self.unverified.pop(name, None)
            self.stale.pop(name, None)
            if data is None:
                self.held.pop(name, None)
            else:
                self.held[name] = data
        self.report(news, confirmed=confirmed)

    def doubt_the_mix(self, can_read: Callable[[Parameter], bool], *, forget: bool) -> None:
        """A user program or a style brings its own tones and levels. With `forget`, what cannot be read is unknown."""
        names = (f"{owner}.{key}" for key in ("tone", "level", "pan", "reverb", "chorus") for owner in self.model.parts)
        held = [self.model.parameters[name] for name in names if name in self.held]
        self.stale |= {one.name: None for one in held if can_read(one)}
        blind = [one.name for one in held if not can_read(one) and one.name not in self.silenced]
        self.report({name: None for name in blind if forget})
        for name in blind:
            # So that the same value is sent again if it is chosen again.
            del self.held[name]

    def learn_stored(self, stored: Mapping[str, Packets]) -> None:
        self.stored |= stored
        self.report({}, stored=stored)

    def forget_working_memory(self, but: Collection[str] = ()) -> None:
        self.silenced = {}
        working = (name for name, parameter in self.model.parameters.items() if not parameter.area.stored)
        self.learn({name: None for name in working if name not in but})

    def forget_stored(self, keys: Collection[str]) -> None:
        for key in keys:
            self.stored.pop(key, None)
        self.report({field.name: None for key in keys for field in self.model.by_owner.get(key, ())}, lost=keys)
