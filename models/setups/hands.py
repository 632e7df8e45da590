"""Which parts the hands play, and what each of the others is for."""

from enum import Enum
from typing import NamedTuple

from models.errors import BadValue
from models.instruments.instrument import Instrument, Part, hand_in, own_name
from models.instruments.reach import Reach
from models.parameters.parameter import Values
from models.parameters.zones import Hand
from models.protocol.modes import KeyboardMode
from models.setups.side_effects import assumed


class Group(Enum):
    HANDS = "Hands"
    ACCOMPANIMENT = "Accompaniment"
    SONG = "Song"
    OTHER = "Other"


class Role(NamedTuple):
    part: Part
    group: Group
    name: str = ""  # Right hand, Acc Bass
    hand: Hand | None = None

    @property
    def title(self) -> str:
        """A hand by its name first, any other part by its number first."""
        words = (self.name, self.part.title) if self.hand else (self.part.title, self.name)
        return " · ".join(filter(None, words))


def hands(reach: Reach, values: Values) -> dict[Hand, str]:
    """Each hand's part, as far as the model has that hand and `values` tell which it is."""
    model = reach.model
    found = dict(model.hands)
    for hand, field in model.hand_channels.items():
        if field in values and (hand not in found or reach.mode is KeyboardMode.ARRANGER):
            owner = _listening_to(model, values, values[field][0])
            if owner not in (part for other, part in found.items() if other is not hand):
                found[hand] = owner
    return {hand: found[hand] for hand in Hand if hand in found}


def role_names(model: Instrument) -> frozenset[str]:
    """The values that `roles` rests on."""
    fields = [*model.hand_channels.values(), *model.played_channels, *model.accompaniment_channels]
    return frozenset([*fields, *(f"{owner}.rx-channel" for owner in model.parts if fields)])


def roles(reach: Reach, values: Values) -> dict[str, Role]:
    """Every part's, in the order in which they are shown: by group, and the three hands first."""
    model, parts = reach.model, reach.model.parts
    found = {owner: Role(parts[owner], Group.HANDS, hand.label, hand) for hand, owner in hands(reach, values).items()}
    by_field = ((Group.HANDS, model.played_channels), (Group.ACCOMPANIMENT, model.accompaniment_channels))
    for group, fields in by_field if reach.mode is KeyboardMode.ARRANGER else ():
        for field in filter(values.__contains__, fields):
            owner = _listening_to(model, values, values[field][0])
            found.setdefault(owner, Role(parts[owner], group, fields[field]))
    for owner, part in parts.items():
        found.setdefault(owner, _usual_role(reach, part))
    order = list(Group)
    return dict(sorted(found.items(), key=lambda item: order.index(item[1].group)))


def in_a_song(model: Instrument, usual: dict[str, Role]) -> dict[str, Role]:
    """The parts that a song plays are all its own, and go by their numbers."""
    own = (part for part in model.parts.values() if part.part_set is model.gs.part_sets[0])
    found = {part.owner: Role(part, Group.SONG, hand=usual[part.owner].hand) for part in own}
    return found | {owner: role for owner, role in usual.items() if owner not in found}


def _usual_role(reach: Reach, part: Part) -> Role:
    parts = part.part_set
    if part.number in parts.played:
        return Role(part, Group.HANDS, part.role)
    if reach.mode is KeyboardMode.GS or not (parts.accompaniment or reach.mode):
        return Role(part, Group.SONG)
    return Role(part, Group.ACCOMPANIMENT if part.number in parts.accompaniment else Group.OTHER, part.role)


def by_part(model: Instrument, found: dict[Hand, str], typed: str) -> str:
    """A name such as `right.level` as its part's own, where `found` has that hand. Any other stays as it is."""
    name = own_name(typed, found)
    if hand_in(typed) not in found:
        return typed
    if name not in model.parameters:
        # It raises, with the nearest names.
        model.parameter(typed if hand_in(typed) in model.hands else name)
    return name


def by_part_in_file(model: Instrument, values: Values, typed: str) -> str:
    """Like `by_part`. A file does not say which mode it is for, so both must agree."""
    if hand_in(typed) is None:
        return typed
    in_gs, in_arranger = (hands(Reach(model, mode), values) for mode in (KeyboardMode.GS, KeyboardMode.ARRANGER))
    if (hand := hand_in(typed)) and hand in in_gs and in_gs[hand] != in_arranger.get(hand, in_gs[hand]):
        raise BadValue(
            f"{typed}: the {hand.label.lower()} is {in_gs[hand]} in GM/GS mode, and by this file's globals"
            f" {in_arranger[hand]} in arranger mode. Name the part that you mean."
        )
    return by_part(model, in_gs, typed)


def _listening_to(model: Instrument, values: Values, channel: int) -> str:
    """The part of that number, unless only another one is on the channel."""
    usual = list(model.parts)[channel]
    listening = (one for one in (usual, *model.parts) if assumed(model, values, f"{one}.rx-channel") == channel)
    return next(listening, usual)
