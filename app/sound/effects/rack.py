"""How the three effects are wired to the parts, to each other and to the output."""

from collections.abc import Collection

from app.sound.dsp import Audio, Gain
from app.sound.effects.echoes import LONGEST_DELAY
from app.sound.effects.insertion import Insertion
from app.sound.effects.system import SystemChorus, SystemReverb
from app.sound.memory import SoundState

_SENDS = ("mfx.reverb-send", "mfx.chorus-send", "chorus.send-to-reverb", "reverb.send-to-chorus")


class Rack:
    def __init__(self, memory: SoundState) -> None:
        self._memory = memory
        self._reverb, self._chorus, self._insertion = SystemReverb(), SystemChorus(), Insertion()
        # The reverb's send has a chorus of its own: with both sends up, one shared chorus would howl.
        self._late_chorus: SystemChorus | None = None
        self._sends = {name: Gain() for name in _SENDS}
        self._master = Gain()
        self.tune(("reverb", "chorus", "mfx"))

    @property
    def longest_pause(self) -> float:
        """No echo comes after a longer silence than this."""
        return 1 + (0 if self._insertion.is_through else LONGEST_DELAY)

    def tune(self, owners: Collection[str]) -> None:
        """Follows the values of those of "reverb", "chorus" and "mfx" that are named, and always the master's."""
        memory = self._memory
        for owner, effect in (("reverb", self._reverb), ("chorus", self._chorus), ("mfx", self._insertion)):
            if owner in owners:
                effect.tune(memory)
        if memory.raw("reverb.send-to-chorus"):
            self._late_chorus = self._late_chorus or SystemChorus()
            self._late_chorus.tune(memory)
        else:
            self._late_chorus = None
        for name, send in self._sends.items():
            send.set(memory.share(name))
        self._master.set(memory.share("master.volume") ** 2, memory.pan("master.pan"))

    def __call__(self, buses: Audio) -> Audio:
        dry, to_reverb, to_chorus, to_mfx = buses
        sends = self._sends
        inserted = self._insertion(to_mfx)
        chorus = self._chorus(to_chorus + sends["mfx.chorus-send"](inserted))
        reverb = self._reverb(to_reverb + sends["mfx.reverb-send"](inserted) + sends["chorus.send-to-reverb"](chorus))
        if self._late_chorus:
            chorus = chorus + self._late_chorus(sends["reverb.send-to-chorus"](reverb))
        return self._master(dry + inserted + chorus + reverb)
