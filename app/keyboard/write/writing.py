"""Sends, reads back, and sends again what differs."""

from collections.abc import Collection, Mapping, Sequence, Set
from dataclasses import dataclass, field
from itertools import groupby

from app.keyboard.keyboard import Keyboard
from app.keyboard.read.read_result import ReadResult
from app.keyboard.read.reading import read
from models.codecs.encode import working_steps
from models.parameters.gs import bulk
from models.parameters.stored import Packets, same_contents
from models.planner import Step
from models.planner.routes import with_dependents
from models.protocol.sysex import Packet
from models.remarks import Line, Remark, Subject, listed

_RESENDS = 4
_WIDEST_GAP = 0.32


@dataclass
class Written:
    """What is known of a write so far. It outlives a cancelled or broken one."""

    packets_sent: int = 0
    packets_to_send: int = 0
    packets_resent: int = 0
    is_checked: bool = False
    # Whether a tone depends on a bank LSB, which no reply shows.
    has_unconfirmed_lsbs: bool = False
    # What read back differently, and what could not be read back.
    different: list[Subject] = field(default_factory=list)
    unread: list[Subject] = field(default_factory=list)
    # What went by channel message, which nothing can read back; and what its mode has no way for.
    unconfirmed: list[Subject] = field(default_factory=list)
    unsent: list[Subject] = field(default_factory=list)
    remarks: list[Line] = field(default_factory=list)

    @property
    def is_verified(self) -> bool:
        return self.is_checked and not (self.different or self.unread or self.unconfirmed or self.unsent)


def is_bulk(step: Step) -> bool:
    return isinstance(step.content, Packet) and bulk.is_bulk_address(step.content.address)


def _is_switch(step: Step) -> bool:
    return not is_bulk(step) and any(".rx-" in name and not name.startswith("drum.") for name in step.writes)


class Writer:
    def __init__(
        self,
        keyboard: Keyboard,
        steps: list[Step],
        stored: Mapping[str, Packets],
        written: Written,
        whole: Sequence[Step] = (),
    ) -> None:
        """`steps` may be a shorter way to the state that `whole` gives. Then each block that they touch is compared
        with `whole`'s, and is sent as that if it differs."""
        self._keyboard, self._model = keyboard, keyboard.model
        self._first, self._stored, self._written = steps, dict(stored), written
        covered = {name for step in whole for name in step.writes}
        self._steps = [*whole, *(step for step in steps if not step.writes or step.writes.keys() - covered)]
        self._target = {name: data for step in (*whole, *steps) for name, data in step.writes.items()}
        # A value is read back in the form that it was given, which needs no trust in the dump's assumed layout.
        self._by_bulk = {name for step in (*whole, *steps) if is_bulk(step) for name in step.writes}
        written.packets_to_send = len(steps) + sum(map(len, stored.values()))

    @property
    def seconds(self) -> float:
        stored = [Step(packet, {}) for packets in self._stored.values() for packet in packets]
        return sum(step.seconds for step in (*self._first, *stored))

    @property
    def names(self) -> set[str]:
        """The values that it sends."""
        return {name for step in self._first for name in step.writes}

    def send(self, may_be_loaded: Set[str] = frozenset()) -> None:
        """`may_be_loaded` are values that the other steps may well bring about. They are read, and sent if need be."""
        late = [step for step in self._first if step.writes and step.writes.keys() <= may_be_loaded]
        self._first = [step for step in self._first if not (step.writes and step.writes.keys() <= may_be_loaded)]
        self._send_steps(self._first)
        if late:
            names = {name for step in late for name in step.writes}
            found, _ = self._read(names, set())
            lacking = self._with_their_blocks({name for name in names if found.get(name) != self._target[name]})
            needed = [step for step in late if step.writes.keys() & lacking]
            self._written.packets_to_send -= len(late) - len(needed)
            self._first += needed
            self._send_steps(needed)
        for packets in self._stored.values():
            for packet in packets:
                self._keyboard.send_stored([packet])
                self._written.packets_sent += 1

    def _send_steps(self, steps: list[Step]) -> None:
        self._keyboard.progress.begin(f"Sending to the {self._model.name}")
        self._keyboard.link.let_recover()
        for step in steps:
            self._keyboard.send(step)
            self._written.packets_sent += 1

    def verify(self) -> None:
        link, usual_gap = self._keyboard.link, self._keyboard.link.gap
        touched = self._with_their_blocks(self.names)
        sent = [self._model.parameters[name] for name in self._target if name in touched]
        self._written.unconfirmed = [one for one in sent if not one.hidden and not self._keyboard.can_read(one)]
        names, keys = {one.name for one in sent if one.hidden or self._keyboard.can_read(one)}, set(self._stored)
        try:
            for attempt in range(_RESENDS + 1):
                names, keys = self._read_back(names, keys)
                only_unnamed = not keys and all(self._model.parameters[name].hidden for name in names)
                if attempt == _RESENDS or not (names or keys) or (only_unnamed and attempt):
                    break
                if attempt:
                    link.gap = max(min(link.gap * 2, _WIDEST_GAP), usual_gap)
                names = self._resend(names, keys)
        finally:
            link.gap = usual_gap
        self._conclude(names, keys)

    def _with_their_blocks(self, names: set[str]) -> set[str]:
        model = self._model
        blocks = {place.block for name in names & self._by_bulk if (place := model.parameters[name].place)}
        return names | {name for key in blocks for name in model.layout.names(key) if name in self._by_bulk}

    def _read(self, names: set[str], keys: set[str]) -> tuple[dict[str, bytes], tuple[ReadResult, ReadResult]]:
        """Their values, and the reads by block and by name that those came from."""
        model, parameters = self._model, self._model.parameters
        block_keys = {place.block for name in names & self._by_bulk if (place := parameters[name].place)}
        singles = sorted(names - self._by_bulk, key=model.order.__getitem__)
        by_block = ReadResult(model, blocks=[block for key, block in bulk.BLOCKS.items() if key in block_keys])
        by_name = ReadResult(
            model, singles=[parameters[name] for name in singles if parameters[name].address is not None]
        )
        by_name.items = [item for item in model.memory.items if item.key in keys] if model.memory else []
        self._keyboard.progress.begin("Reading back")
        for read_result in (by_block, by_name):
            read(self._keyboard, read_result, self._stored)
        found = {name: data for name, data in by_block.values.items() if name in self._by_bulk} | by_name.values
        return found, (by_block, by_name)

    def _read_back(self, names: set[str], keys: set[str]) -> tuple[set[str], set[str]]:
        """Returns those that differ."""
        found, (by_block, by_name) = self._read(names, keys)
        for read_result in (by_block, by_name):
            # An item that came in some other shape differs, and is sent again.
            partly = [item for item in read_result.items if item.key in read_result.stored]
            self._written.unread += [one for one in read_result.missing() if one not in partly]
            said = list(map(str, self._written.remarks))
            self._written.remarks += [one for one in read_result.remarks if read_result.absent and str(one) not in said]
        return (
            {name for name in names if found.get(name, self._target[name]) != self._target[name]},
            {key for key, packets in by_name.stored.items() if not same_contents(packets, self._stored[key])},
        )

    def _resend(self, names: set[str], keys: Collection[str]) -> set[str]:
        """Returns all that was sent again, with what a macro or a kit took along."""
        model, target = self._model, self._target
        self._keyboard.progress.begin("Sending again what did not arrive")
        again = set(names)
        while True:
            blocks = {place.block for name in again & self._by_bulk if (place := model.parameters[name].place)}
            more = {
                name for key in blocks for name in (*model.layout.names(key), f"{key}.rx-bank-select") if name in target
            }
            more = with_dependents(model, target, again | more)
            if more == again:
                break
            again = more
        steps = self._steps_for(again)
        self._keyboard.link.let_recover()
        for step in steps:
            self._keyboard.send(step)
        for key in keys:
            self._keyboard.send_stored(self._stored[key])
        self._written.packets_resent += len(steps) + sum(len(self._stored[key]) for key in keys)
        return again

    def _steps_for(self, names: set[str]) -> list[Step]:
        """Bulk blocks whole, each by itself, and then the single messages as they first went."""
        in_bulk = {name: self._target[name] for name in names & self._by_bulk}
        # A part that was on the wrong channel, or shut, has missed what cannot be read back.
        parameters = self._model.parameters
        deaf = {
            parameters[name].owner
            for name in names
            if name.endswith(".rx-channel") or (".rx-" in name and self._target[name] == b"\x01")
        }
        names.update(
            name for name in self._model.channel_defaults.keys() & self._target if parameters[name].owner in deaf
        )
        names.update(self._switches_around(names))
        singles = [step for step in self._steps if not is_bulk(step) and names & step.writes.keys()]
        blocks = working_steps(self._model, in_bulk, use_channel=False) if in_bulk else []
        return sorted([*blocks, *singles], key=self._stage)

    def _switches_around(self, names: set[str]) -> set[str]:
        """Those that were turned to let these names' channel messages in, and so must go again with them."""
        runs = [list(run) for _, run in groupby(self._steps, _is_switch)]
        return {
            name
            for at, run in enumerate(runs)
            if any(not isinstance(step.content, Packet) and names & step.writes.keys() for step in run)
            for beside in runs[max(at - 1, 0) : at + 2]
            for step in filter(_is_switch, beside)
            for name in step.writes
        }

    def _stage(self, step: Step) -> tuple[bool, bool]:
        """Drums after the tones that reload them; otherwise packets before the single values that follow them."""
        return any(name.startswith("drum.") for name in step.writes), not is_bulk(step)

    def _conclude(self, names: set[str], keys: set[str]) -> None:
        model, written = self._model, self._written
        ordered = [model.parameters[name] for name in sorted(names, key=model.order.__getitem__)]
        written.different = [one for one in ordered if not one.hidden]
        written.different += [item for item in model.memory.items if item.key in keys] if model.memory else []
        if unnamed := [one for one in ordered if one.hidden]:
            written.remarks.append(Remark("Bytes that no manual names read back differently: ", listed(unnamed), "."))
        if any(name.endswith(".tone-lsb") and any(step.writes[name]) for step in self._first for name in step.writes):
            written.has_unconfirmed_lsbs = True
            written.remarks.append("A tone's bank LSB cannot be read back; its MSB and program were.")
            if len(model.gs.part_sets) > 1:
                written.remarks.append(
                    f"The LSB reaches only the parts that hear channel messages in the {model.name}'s present mode."
                    " A part of the other set that was given a new tone has LSB 0, and may sound different."
                )
        if written.unconfirmed and len(model.gs.part_sets) > 1:
            written.remarks.append(
                f"Channel messages reach only one of the {model.name}'s two sets of parts at a time."
            )
        written.is_checked = True
