"""What a plan is made of."""

from collections.abc import Iterable
from typing import NamedTuple

from models.parameters.parameter import Parameter
from models.protocol import wire
from models.protocol.sysex import DEFAULT_DEVICE_ID, GS, Packet


class Step(NamedTuple):
    """A GS packet, or channel messages, and the values that the keyboard holds because of it."""

    content: Packet | tuple[bytes, ...]
    writes: dict[str, bytes]

    def messages(self, device_id: int = DEFAULT_DEVICE_ID) -> tuple[bytes, ...]:
        return (GS.dt1(self.content, device_id),) if isinstance(self.content, Packet) else self.content

    @property
    def seconds(self) -> float:
        if isinstance(self.content, Packet):
            return wire.wire_seconds(GS.overhead + len(self.content.data)) + wire.GAP_SECONDS
        return wire.wire_seconds(sum(map(len, self.content)))


def single(parameter: Parameter, data: bytes) -> Step:
    assert parameter.address is not None
    return Step(Packet(parameter.address, data), {parameter.name: data})


def can_go_singly(parameter: Parameter, data: bytes) -> bool:
    """A dump can hold bytes over 7F, which no individual message can."""
    return parameter.address is not None and data.isascii()


def seconds(steps: Iterable[Step]) -> float:
    return sum(step.seconds for step in steps)


class Plan(NamedTuple):
    steps: list[Step]
    # All that is known of the keyboard afterwards.
    result: dict[str, bytes]
    # Wanted values that no message can carry.
    unsent: list[str]
    warnings: list[str]

    def messages(self, device_id: int = DEFAULT_DEVICE_ID) -> list[bytes]:
        return [message for step in self.steps for message in step.messages(device_id)]

    @property
    def seconds(self) -> float:
        return wire.floor_seconds(self.messages())
