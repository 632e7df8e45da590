"""A switch for each thing that goes wrong on real cables."""

import random
from dataclasses import dataclass, field, fields

from models import words
from models.errors import BadValue
from models.protocol import sysex

_LATE_SECONDS = 0.7
_LONG_MESSAGE = 64


@dataclass
class Faults:
    """The numbers are chances from 0 to 1, for each packet."""

    drop: float = 0
    repeat: float = 0
    reorder: float = 0
    late: float = 0
    bad_checksum: float = 0
    lose_zeros: float = 0
    never_end: float = 0
    fragment: float = 0
    clock_inside: float = 0
    ignore_write: float = 0
    # An interface that cuts every long SysEx short.
    mangle_long: float = 0
    echo: float = 0
    silent: float = 0
    no_sensing: float = 0
    # Seconds added to the gaps in its own dumps, and to the gap that it needs.
    slow: float = 0
    extra_gap: float = 0
    # Seconds after each dump in which it takes nothing.
    deaf_after_dump: float = 0
    # After this many SysEx messages in either direction it is switched off.
    off_after: float = 0
    # Replies from these addresses never come.
    never: list[range] = field(default_factory=list)
    chance: random.Random = field(default_factory=lambda: random.Random(0))

    @classmethod
    def names(cls) -> list[str]:
        return [one.name.replace("_", "-") for one in fields(cls) if one.name != "chance"]

    def switch_on(self, typed: str) -> None:
        """`NAME` or `NAME=NUMBER`; for `never`, an address such as `never=48 03 00`."""
        name, _, amount = typed.partition("=")
        if name not in self.names():
            raise BadValue(f"There is no fault {name!r}. Choose from: {', '.join(self.names())}.")
        try:
            if name == "never":
                self.never.append(range(sysex.address(amount), sysex.address(amount) + 1))
                return
        except ValueError:
            raise BadValue(f"{amount!r} is not an address such as 48 03 00.") from None
        number = words.number(amount or "1")
        if number is None or number < 0:
            raise BadValue(f"{amount!r} is not a number from 0 up.")
        setattr(self, name.replace("-", "_"), number)

    def strikes(self, chance: float) -> bool:
        return chance > 0 and self.chance.random() < chance

    def delay(self) -> float:
        return _LATE_SECONDS if self.strikes(self.late) else 0.0

    def corrupt(self, replies: list[bytes]) -> list[bytes]:
        """A lost packet becomes zeros of the same length: it still takes its time, and `arrives` drops it."""
        spoilt = []
        for reply in replies:
            spoilt += [self._damaged(reply)] * (2 if self.strikes(self.repeat) else 1)
        for index in range(len(spoilt) - 1):
            if self.strikes(self.reorder):
                spoilt[index], spoilt[index + 1] = spoilt[index + 1], spoilt[index]
        return spoilt

    def _damaged(self, reply: bytes) -> bytes:
        message = sysex.parse_valid(reply) if self.never else None
        if self.strikes(self.drop) or (message and any(message.address in lost for lost in self.never)):
            return bytes(len(reply))
        if self.strikes(self.bad_checksum):
            return reply[:-2] + bytes([reply[-2] ^ 1, 0xF7])
        zeros = [index for index in range(5, len(reply) - 2) if reply[index] == 0] if self.lose_zeros else []
        if zeros and self.strikes(self.lose_zeros):
            lost = self.chance.sample(zeros, min(len(zeros), self.chance.randint(1, 4)))
            return bytes(byte for index, byte in enumerate(reply) if index not in lost)
        if len(reply) > _LONG_MESSAGE and self.strikes(self.mangle_long):
            return reply[:_LONG_MESSAGE] + b"\xf7"
        return reply[: self.chance.randrange(2, len(reply))] if self.strikes(self.never_end) else reply

    def arrives(self, reply: bytes) -> list[bytes]:
        """The pieces in which a reply comes."""
        if reply[0] != 0xF0:
            return []
        if self.strikes(self.clock_inside):
            at = self.chance.randrange(1, len(reply))
            reply = reply[:at] + self.chance.choice((b"\xf8", b"\xfe\xf8")) + reply[at:]
        cuts = sorted({self.chance.randrange(1, len(reply)) for _ in range(3)}) if self.strikes(self.fragment) else []
        return [reply[start:end] for start, end in zip([0, *cuts], [*cuts, len(reply)], strict=True)]
