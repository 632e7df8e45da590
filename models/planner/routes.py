"""The choice between individual messages and bulk packets."""

from collections.abc import Collection, Iterator
from typing import NamedTuple

from models.instruments.instrument import Instrument
from models.parameters.gs import bulk
from models.parameters.parameter import Values
from models.planner.steps import Step, can_go_singly, seconds, single
from models.setups.side_effects import assumed, drum_map, is_effect_link, reloaded_by


class Route(NamedTuple):
    steps: list[Step]
    unsent: list[str]
    # Values outside their range that go singly. A keyboard may refuse those, and take them in a dump.
    doubtful: int = 0

    @property
    def cost(self) -> tuple[int, int, float]:
        return len(self.unsent), self.doubtful, seconds(self.steps)


def joined(routes: Collection[Route]) -> Route:
    return Route(
        [step for route in routes for step in route.steps],
        [name for route in routes for name in route.unsent],
        sum(route.doubtful for route in routes),
    )


class Router:
    """Routes to the state `after`, in which each value is either known or may be left as it falls."""

    def __init__(self, model: Instrument, current: Values, after: Values) -> None:
        self._model, self._current, self._after = model, current, after
        self._contents: dict[str, tuple[bytes, bytes]] = {}

    def singly(self, names: Collection[str]) -> Route:
        parameters = [self._model.parameters[name] for name in sorted(names, key=self._position)]
        after = self._after
        going = [one for one in parameters if can_go_singly(one, after[one.name])]
        return Route(
            [single(one, after[one.name]) for one in going],
            [one.name for one in parameters if not can_go_singly(one, after[one.name])],
            sum(not one.scale.holds(after[one.name]) for one in going),
        )

    def block(self, key: str, needed: Collection[str], reloadable: Collection[int]) -> Route:
        """The best for one block, reloading no drum map but those in `reloadable`."""
        may_go_in_bulk = self.maps_reloaded(key) <= set(reloadable)
        places = self._model.layout.places[key]
        is_all_needed = len(needed) >= len(places) > 1 and {name for name, _ in places} <= set(needed)
        if may_go_in_bulk and is_all_needed and all(self._content(key)[1]):
            # Nothing beats the block's own packets, and weighing thousands of single messages takes time.
            *_, steps = self._leading_packets(key)
            return self._with_the_rest(key, steps, needed)
        routes = [self.singly(needed)]
        is_plain = len(needed) == 1 and not routes[0].unsent and not routes[0].doubtful
        if not is_plain and may_go_in_bulk:
            routes += [self._with_the_rest(key, steps, needed) for steps in self._leading_packets(key)]
        return min(routes, key=lambda route: route.cost)

    def whole_setup(self) -> Route | None:
        """Area 48 as a keyboard sends it: 30 packets that ignore block borders, where block by block takes 34."""
        contents = [self._content(block.key) for block in bulk.SETUP_BLOCKS]
        if not all(all(known) for _, known in contents):
            return None
        steps = [Step(packet, {}) for packet in bulk.WHOLE_SETUP.packets(b"".join(content for content, _ in contents))]
        for block in bulk.SETUP_BLOCKS:
            for name, place in self._model.layout.places[block.key]:
                last_value = (block.address - bulk.SETUP_START) // 2 + place.offset + place.length - 1
                steps[last_value // bulk.PACKET_VALUES].writes[name] = self._after[name]
        displaced = [name for block in bulk.SETUP_BLOCKS for name in self._displaced(block.key)]
        return joined([Route(steps, []), self.singly(displaced)])

    def maps_reloaded(self, key: str) -> set[int]:
        """A part's block holds its tone, and so reloads the kit that it had or gets."""
        if key not in self._model.parts:
            return set()
        return {drum_map(self._model, values, key) for values in (self._current, self._after)} - {0}

    def _leading_packets(self, key: str) -> Iterator[list[Step]]:
        content, known = self._content(key)
        steps: list[Step] = []
        sent: set[str] = set()
        for count, packet in enumerate(bulk.BLOCKS[key].packets(content), start=1):
            length = count * bulk.PACKET_VALUES
            if not all(known[:length]):
                return
            names = [name for name in self._model.layout.names(key, length) if name not in sent]
            steps = [*steps, Step(packet, {name: self._after[name] for name in names})]
            sent.update(names)
            yield steps

    def _with_the_rest(self, key: str, steps: list[Step], needed: Collection[str]) -> Route:
        rest = set(needed).difference(*(step.writes for step in steps)) | set(self._displaced(key))
        return joined([Route(steps, []), self.singly(rest)])

    def _displaced(self, key: str) -> list[str]:
        """Rx Bank Select has no sure place in the dump, so a part's block may overwrite it."""
        return [name for name in [f"{key}.rx-bank-select"] if name in self._after]

    def _content(self, key: str) -> tuple[bytes, bytes]:
        if key not in self._contents:
            self._contents[key] = self._model.layout.encode(key, self._after)
        return self._contents[key]

    def _position(self, name: str) -> tuple[int, int]:
        """Map order, but voices are given up before they are taken, to stay within the limit throughout.

        A piano's parts are connected first, since that overwrites some of the effect's settings.
        """
        if is_effect_link(self._model, name):
            return -1, self._model.order[name]
        is_reserve = name.startswith("part.") and name.endswith(".voice-reserve")
        takes_voices = is_reserve and self._after[name][0] > assumed(self._model, self._current, name)
        return int(takes_voices), self._model.order[name]


def with_dependents(model: Instrument, after: Values, names: Collection[str]) -> set[str]:
    """`names`, and each known value that sending them overwrites."""
    rhythms = (name.removesuffix("rhythm") + "tone" for name in names if name.endswith(".rhythm"))
    found = {*names, *(tone for tone in rhythms if tone in after)}
    reloaded = {reloaded_by(model, after, name) for name in found}
    return found | {other for group in reloaded for other in group if other in after}
