"""An instrument: a short declaration, and the map that follows from it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from models import words
from models.errors import BadValue
from models.instruments.parameter_map import ParameterMap
from models.parameters import zones
from models.parameters.gs import bulk, drums, part, system
from models.parameters.gs.options import GsOptions, PartSet
from models.parameters.parameter import Area, Parameter
from models.parameters.stored import StoredMemory
from models.parameters.tones import ToneList
from models.parameters.zones import Hand
from models.protocol.arranger import Arranger
from models.protocol.modes import ModeMessage
from models.protocol.sysex import DEFAULT_DEVICE_ID
from models.remarks import Remark, Term

_ALIASES = {"split": zones.SPLIT, "reverb.type": "reverb.macro", "chorus.type": "chorus.macro"}


class Part(NamedTuple):
    owner: str  # part.4
    number: int
    title: str  # Part 4
    role: str  # Upper 1
    part_set: PartSet


class ArrangerMode(NamedTuple):
    """How a model's arranger mode differs from its GM/GS mode."""

    bulk: bool
    # The only parameters that have an address in it, where that is not all of them.
    addressed: frozenset[str] | None = None


def usual_hands(prefix: str) -> dict[Hand, str]:
    return {Hand.RIGHT: f"{prefix}.4", Hand.LAYER: f"{prefix}.6", Hand.LEFT: f"{prefix}.11"}


def _plain(typed: str) -> str:
    return typed.strip().casefold().replace("_", "-")


def hand_in(typed: str) -> Hand | None:
    """The hand whose part a name such as `right.level` is about."""
    first, _, rest = _plain(typed).partition(".")
    return next((hand for hand in Hand if hand == first and rest and rest not in zones.HAND_KEYS), None)


def own_name(typed: str, hands: Mapping[Hand, str]) -> str:
    """With `right`, `layer`, `left` and `split` as what they stand for."""
    name = _plain(typed)
    first, _, rest = name.partition(".")
    if first in tuple(Hand) and rest in zones.HAND_KEYS:
        name = Hand(first).setting(rest)
    elif (hand := hand_in(name)) and hand in hands:
        name = f"{hands[hand]}.{rest}"
    return _ALIASES.get(name) or part.stored_name(name)


@dataclass(frozen=True, eq=False)
class Instrument:
    id: str
    name: str
    gs: GsOptions
    tones: ToneList
    # Each mode message that it takes, with the seconds that it needs afterwards.
    modes: dict[ModeMessage, float]
    identity: bytes | None = None
    readable: bool = True
    sends_sensing: bool = True
    device_ids: range = range(DEFAULT_DEVICE_ID, DEFAULT_DEVICE_ID + 1)
    memory: StoredMemory | None = None
    arranger: Arranger | None = None
    # None for a model that has no modes.
    arranger_mode: ArrangerMode | None = None
    # The keys of the parameters whose addresses its manual does not list. One that is silent is only a remark.
    assumed_keys: frozenset[str] = frozenset()
    local_control: bool = False
    # The floppy disks that its drive takes, in KB, its usual one first.
    disk_sizes: tuple[int, ...] = ()
    # Whether it takes GM2's universal messages and sound controllers (CC 71 to 78).
    gm2: bool = False
    # Whether it takes the universal Master Volume message.
    universal_volume: bool = True
    # Whether a drum part takes a program change in a bank other than 0.
    kit_banks: bool = False
    # Bank LSBs that count even while a part's Rx Bank Select LSB is off.
    always_heard_lsbs: range = range(0)
    # Areas left out of a backup unless asked for, because they take minutes.
    slow_areas: frozenset[Area] = frozenset()
    # Groups of areas whose utter silence is a warning and no failure, because it depends on the keyboard's mode.
    optional_areas: tuple[frozenset[Area], ...] = ()
    # What to try when it does not answer.
    mode_advice: str = ""
    # Its page in docs/reference/instruments, where that is not named after it.
    docs_page: str = ""
    # Values that a change of the insertion effect's type sets to zero.
    zeroed_by_mfx_type: tuple[str, ...] = ()
    # The parts that the hands play, and the stored fields that put a hand on another channel. See `setups.hands`.
    hands: dict[Hand, str] = field(default_factory=lambda: usual_hands("part"))
    hand_channels: dict[Hand, str] = field(default_factory=dict)
    # The stored fields that give arranger mode's other parts their channels, each with its part's name.
    played_channels: dict[str, str] = field(default_factory=dict)
    accompaniment_channels: dict[str, str] = field(default_factory=dict)

    @cached_property
    def parameters(self) -> dict[str, Parameter]:
        """All of them, hidden ones too, in an order in which working memory can be sent.

        Built and validated on first use, so that a command pays only for its own instrument.
        """
        found = list(system.parameters(self.gs))
        for parts in self.gs.part_sets:
            found += part.parameters(self.gs, parts)
        found += drums.parameters(self.gs)
        found += zones.parameters()
        blocks: dict[str, int] = {}
        if self.gs.bulk:
            found += list(bulk.unnamed_parameters(found))
            blocks |= {key: block.length for key, block in bulk.BLOCKS.items()}
        if self.memory and not self.memory.opaque:
            found += self.memory.fields()
            blocks |= {item.key: item.size for item in self.memory.items}
        return {parameter.name: parameter for parameter in ParameterMap(parameters=found, blocks=blocks).parameters}

    @cached_property
    def visible(self) -> tuple[Parameter, ...]:
        return tuple(parameter for parameter in self.parameters.values() if not parameter.hidden)

    @cached_property
    def by_address(self) -> dict[int, Parameter]:
        return {parameter.address: parameter for parameter in self.visible if parameter.address is not None}

    @cached_property
    def by_owner(self) -> dict[str, list[Parameter]]:
        owners: dict[str, list[Parameter]] = {}
        for parameter in self.parameters.values():
            owners.setdefault(parameter.owner, []).append(parameter)
        return owners

    @cached_property
    def order(self) -> dict[str, int]:
        return {name: index for index, name in enumerate(self.parameters)}

    @cached_property
    def layout(self) -> bulk.Layout:
        return bulk.Layout(self.parameters.values())

    @cached_property
    def defaults(self) -> dict[str, bytes]:
        return {name: parameter.default for name, parameter in self.parameters.items() if parameter.default is not None}

    @cached_property
    def channel_defaults(self) -> dict[str, bytes]:
        """Those of the settings that go only by channel message, or are local. A setup holds these only once set."""
        return {name: data for name, data in self.defaults.items() if self.parameters[name].channel_only}

    @cached_property
    def local_names(self) -> frozenset[str]:
        return frozenset(one.name for one in self.by_owner[zones.OWNER])

    @cached_property
    def channel_names(self) -> frozenset[str]:
        """The settings that a channel message carries, and no SysEx."""
        return frozenset(self.channel_defaults) - self.local_names

    @cached_property
    def parts(self) -> dict[str, Part]:
        found = (
            Part(f"{parts.prefix}.{number}", number, f"{parts.title} {number}", role, parts)
            for parts in self.gs.part_sets
            for number, role in enumerate(parts.roles, start=1)
        )
        return {one.owner: one for one in found}

    @cached_property
    def drum_maps(self) -> dict[int, tuple[str, ...]]:
        """The names in each drum map."""
        return {
            number: tuple(name for name, found in self.parameters.items() if found.owner.startswith(f"drum.{number}"))
            for number in drums.MAPS
        }

    @cached_property
    def areas(self) -> tuple[Area, ...]:
        stored = {item.area for item in self.memory.items} if self.memory else set()
        return tuple(area for area in Area if not area.stored or area in stored)

    @property
    def default_areas(self) -> tuple[Area, ...]:
        return tuple(area for area in self.areas if area not in self.slow_areas)

    def is_assumed(self, parameter: Parameter) -> bool:
        return parameter.key in self.assumed_keys

    def has_hand(self, hand: Hand) -> bool:
        return hand in self.hands or hand in self.hand_channels

    def parameter(self, typed: str) -> Parameter:
        """By a name that a person typed."""
        if lacking := [one for one in Hand if _plain(typed).startswith(f"{one}.") and not self.has_hand(one)]:
            raise BadValue(f"{typed}: the {self.name} has no {lacking[0].label.lower()}. Name a part by its number.")
        if (hand := hand_in(typed)) and hand not in self.hands:
            raise BadValue(
                f"{typed}: the {self.name}'s globals say which part is its {hand.label.lower()}, and none is known"
                " here. Name a part by its number."
            )
        found = self.parameters.get(own_name(typed, self.hands))
        if found is None or found.hidden:
            names = [parameter.name for parameter in self.visible]
            close = words.nearest(own_name(typed, self.hands) if hand else typed, names)
            list_all = Term(f" `ekeys params --model {self.id}` lists all.")
            hint = f" The nearest are: {', '.join(close)}." if close else list_all
            raise BadValue(Remark(f"The {self.name} has no parameter {typed!r}.", hint))
        return found

    def __repr__(self) -> str:
        return f"<{self.name}>"
