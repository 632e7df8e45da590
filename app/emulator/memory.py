"""The emulated keyboard's working memory, and what a write does to it."""

import threading
from collections.abc import Mapping
from functools import cache

from app.emulator import factory
from app.emulator.listener import Listener
from models.instruments.instrument import Instrument
from models.parameters import effects
from models.protocol.modes import GM2_ON, GM_ON, GS_RESET, ModeMessage

_SWITCHES_AFTER = {
    GS_RESET: {"rx-nrpn": 1, "rx-bank-select": 1},
    GM_ON: {"rx-nrpn": 0, "rx-bank-select": 0},
    GM2_ON: {"rx-nrpn": 0, "rx-bank-select": 1},
}


@cache
def _power_on_values(model: Instrument) -> dict[str, bytes]:
    return {one.name: one.default or bytes(one.size) for one in model.parameters.values() if not one.area.stored}


class Memory:
    def __init__(self, model: Instrument) -> None:
        self.model = model
        self.values: dict[str, bytes] = {}
        self.listeners: list[Listener] = []
        self._unannounced: dict[str, bytes] = {}
        # The window adds a listener while the transport thread is writing.
        self._announcing = threading.RLock()
        # The last reset, for a model whose Rx Bank Select has no address of its own.
        self.mode: ModeMessage | None = None
        self.reset(None)

    def byte(self, name: str, absent: int = 0) -> int:
        return self.values[name][0] if name in self.values else absent

    def receives(self, owner: str, switch: str) -> bool:
        after_reset = _SWITCHES_AFTER.get(self.mode, {}) if self.mode else {}
        return bool(self.byte(f"{owner}.{switch}", absent=after_reset.get(switch, 1)))

    def put(self, values: Mapping[str, bytes]) -> None:
        """With no side effects."""
        self.values.update(values)
        self._unannounced.update(values)

    def announce(self) -> None:
        with self._announcing:
            changed, self._unannounced = self._unannounced, {}
            for listener in self.listeners if changed else ():
                listener.values_changed(changed)

    def add_listener(self, listener: Listener) -> None:
        """It is told every value, and then every change."""
        with self._announcing:
            self.announce()
            listener.values_changed(dict(self.values))
            self.listeners = [*self.listeners, listener]

    def reset(self, mode: ModeMessage | None) -> None:
        self.mode = mode
        self.put(_power_on_values(self.model))
        self._choose_listed_tones()
        for number in self.model.drum_maps:
            self.put(factory.drum_map(self.model, number, 0))
        for key, raw in _SWITCHES_AFTER.get(mode, {}).items() if mode else ():
            self.put({f"{owner}.{key}": bytes([raw]) for owner in self.model.parts if f"{owner}.{key}" in self.values})

    def _choose_listed_tones(self) -> None:
        """As its own panel would: each tone with its bank LSB."""
        for owner in (owner for owner in self.model.parts if f"{owner}.tone-lsb" in self.values):
            tone = self.model.tones.find(self.values[f"{owner}.tone"], None, kit=bool(self.byte(f"{owner}.rhythm")))
            self.put({f"{owner}.tone-lsb": bytes([(tone and tone.lsb) or 0])})

    def write(self, name: str, data: bytes) -> None:
        """As the instrument takes it: a macro, an effect type or a kit reloads what belongs to it."""
        if name not in self.values:
            return
        self.put({name: data})
        owner, _, key = name.rpartition(".")
        if key == "macro":
            loaded = effects.macros(owner)[data[0] % 8].values
            self.put({f"{owner}.{key}": bytes([raw]) for key, raw in loaded.items() if f"{owner}.{key}" in self.values})
        elif name == "mfx.type":
            self._load_effect(data)
        elif key in ("tone", "rhythm"):
            self.load_kit(owner)
        elif isinstance(self.model.parameters[name].scale, effects.PartEfx):
            self._drive_effect(data)

    def load_kit(self, owner: str) -> None:
        number = self.byte(f"{owner}.rhythm")
        if number in self.model.drum_maps:
            self.put(factory.drum_map(self.model, number, self.values[f"{owner}.tone"][1] % 128))

    def _load_effect(self, data: bytes) -> None:
        kind = self.model.gs.mfx.types.get(data) if self.model.gs.mfx else None
        self.put({f"mfx.{number}": b"\x00" for number in effects.SLOTS})
        for slot in kind.slots.values() if kind else ():
            usual = slot.scale.high if slot.label == "Level" else (slot.scale.low + slot.scale.high + 1) // 2
            self.put({f"mfx.{slot.number}": bytes([usual if slot.default is None else slot.default])})
        self.put(dict.fromkeys(self.model.zeroed_by_mfx_type, b"\x00"))

    def _drive_effect(self, link: bytes) -> None:
        """A part that names the effect's type also sets its depth, and the two parameters that its controls drive."""
        kind = self.model.gs.mfx.types.get(link[:2]) if self.model.gs.mfx else None
        if kind is None or link[:2] == effects.THRU or link[:2] != self.values["mfx.type"]:
            return
        self.put({"mfx.depth": link[3:4]})
        for slot in kind.slots.values():
            if slot.control:
                span = slot.scale.high - slot.scale.low
                self.put({f"mfx.{slot.number}": bytes([slot.scale.low + round(link[3 + slot.control] * span / 127)])})

    def scramble(self, seed: int) -> None:
        """Every number to some other value in its range, for trying a restore."""
        self.put(factory.scrambled(self.model, seed))
        self._choose_listed_tones()
        self.announce()
