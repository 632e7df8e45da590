"""Edits on their way to the keyboard. They are planned at the last moment, so that only the newest value is sent."""

from collections import deque
from collections.abc import Callable, Collection

from app.keyboard.keyboard import TIMEOUTS, Keyboard
from app.keyboard.live.selected_program import SelectedProgram
from app.keyboard.live.state import SILENT, DeviceState
from models import words
from models.parameters.parameter import Area, Values
from models.parameters.stored import Packets, StoredItem, record_packets
from models.planner import Step, plan, unknown_routing
from models.planner.steps import can_go_singly, single
from models.protocol.sysex import Packet
from models.setups.setup import with_field
from models.setups.side_effects import driven_by, is_effect_link, is_trigger, predicted, reloaded_by

RESENDS = 2


class Outbox:
    def __init__(self, keyboard: Keyboard, state: DeviceState, notice: Callable[[str], None]) -> None:
        self._keyboard, self._model, self._state, self._notice = keyboard, keyboard.model, state, notice
        self.selected = SelectedProgram(keyboard, state, notice)
        self._pending: dict[str, bytes] = {}
        self._again: set[str] = set()
        # What waits for its routing to be read, while the steps that need none are sent.
        self._postponed: dict[str, bytes] = {}
        self._steps: deque[Step] = deque()
        # What the keyboard held before the present plan, less what its steps have touched so far.
        self._untouched: dict[str, bytes] = {}
        # Routing that the keyboard did not give, so that its defaults stand in.
        self._unanswered: set[str] = set()
        # Fields of stored records, by record.
        self.fields: dict[str, dict[str, bytes]] = {}
        # The keys of records whose write was not confirmed, the latest last.
        self.failed_records: list[str] = []

    def __bool__(self) -> bool:
        return bool(self._pending or self._steps)

    def __contains__(self, name: str) -> bool:
        return name in self._pending or name in self._postponed or any(name in step.writes for step in self._steps)

    @property
    def steps_left(self) -> int:
        return len(self._steps)

    def clear(self) -> None:
        """Levels stay, since one may be the way back from a mute."""
        self._take_back_steps()
        self._pending = {name: data for name, data in self._pending.items() if name.endswith(".level")}
        self._again, self.fields = set(), {}

    def forget_working_memory(self) -> None:
        self._steps.clear()
        self._pending, self._postponed, self._again = {}, {}, set()

    def add(self, changes: Values, again: Collection[str] = ()) -> None:
        state, parameters = self._state, self._model.parameters
        working = {name: data for name, data in changes.items() if not parameters[name].area.stored}
        for name in changes.keys() - working.keys():
            self.fields.setdefault(parameters[name].owner, {})[name] = changes[name]
        for name in working.keys() & state.silenced.keys():
            state.silenced[name], working[name] = working[name], SILENT
        if self._steps and self._disturbs_the_plan(working):
            self._take_back_steps()
        after = {**state.held, **self._pending, **working} if again else {}
        for overwritten in {reloaded_by(self._model, after, name) for name in again}:
            for name in overwritten:
                self._pending.pop(name, None)
        for name in again:
            self._pending.pop(f"{name}-lsb", None)
        self._pending |= working
        self._again.update(again)

    def silence(self, levels: Values) -> None:
        state = self._state
        lifted = {name: level for name, level in state.silenced.items() if name not in levels}
        state.silenced = dict(levels)
        due = {name: level for name, level in levels.items() if self._pending.get(name, state.held.get(name)) != SILENT}
        self.add(lifted | due)

    def _disturbs_the_plan(self, changes: Values) -> bool:
        """A lone, plain value may go ahead of a long plan that does not touch it."""
        if len(changes) != 1:
            return bool(changes)
        name, data = next(iter(changes.items()))
        parameter = self._model.parameters[name]
        has_address = can_go_singly(parameter, data) and self._keyboard.reach.by_sysex(parameter)
        if is_trigger(name) or is_effect_link(self._model, name) or not has_address:
            return True
        if parameter.key.startswith("rx-") and any(not isinstance(step.content, Packet) for step in self._steps):
            # Channel messages that are still waiting count on the channels and switches as they were.
            return True
        written = (other for step in self._steps for other in step.writes)
        return any(other == name or name in reloaded_by(self._model, self._state.held, other) for other in written)

    def _take_back_steps(self) -> None:
        unsent = {name: data for step in self._steps for name, data in step.writes.items()}
        self._steps.clear()
        for name in unsent:
            # A value of several bytes may lie across two packets, of which one has gone.
            if len(self._untouched.get(name, b"")) == 1:
                self._state.held[name] = self._untouched[name]
            else:
                self._state.held.pop(name, None)
        self._pending = unsent | self._pending
        self._resume_postponed()

    def send_next(self) -> None:
        """Call this when it is the wire's turn."""
        if self._steps or self._is_a_turned_knob():
            for name, data in self._pending.items():
                self._steps.appendleft(single(self._model.parameters[name], data))
                self._state.held[name] = data
                self._expect(name)
            self._pending = {}
        elif not (unknown := self._unknown_routing()):
            target, again, self._pending, self._again = self._pending, self._again, {}, set()
            self._plan(target, again)
        elif early := self._ahead_of_routing():
            self._send_ahead(early)
        else:
            self._read_routing(unknown)
        if self._steps:
            self._keyboard.send(self._steps[0])
            for name in self._steps.popleft().writes:
                held = self._state.held
                for touched in (name, *reloaded_by(self._model, held, name), *driven_by(self._model, held, name)):
                    self._untouched.pop(touched, None)
        if not self._steps:
            self._resume_postponed()

    def _is_a_turned_knob(self) -> bool:
        """One new, plain value needs no plan, and the wire is waiting."""
        is_new = any(self._state.held.get(name) != data for name, data in self._pending.items())
        return is_new and not self._again and not self._disturbs_the_plan(self._pending)

    def _unknown_routing(self) -> list[str]:
        """What a waiting channel message depends on, and has yet to be asked for."""
        keyboard = self._keyboard
        unknown = unknown_routing(keyboard.reach, self._state.held, self._pending) if keyboard.readable else []
        return [name for name in unknown if name not in self._unanswered]

    def _ahead_of_routing(self) -> dict[str, bytes]:
        """What SysEx can make heard meanwhile. Not with drum values, which a kit that came later would reload."""
        reach, waiting = self._keyboard.reach, [self._model.parameters[name] for name in self._pending]
        if reach.has_bulk or any(one.area is Area.DRUMS or one.key == "rhythm" for one in waiting):
            return {}
        addressed = (one for one in waiting if one.address is not None and reach.by_sysex(one))
        return {
            one.name: self._pending[one.name] for one in addressed if one.key != "tone" or self._is_new_tone(one.owner)
        }

    def _is_new_tone(self, owner: str) -> bool:
        """On a part that plays no kit, and has no bank LSB that only a channel message could take away."""
        held, name = self._state.held, f"{owner}.tone"
        is_plain = held.get(f"{owner}.rhythm") == b"\x00" and not any(held.get(f"{name}-lsb", b""))
        return is_plain and held.get(name) != self._pending[name]

    def _send_ahead(self, early: dict[str, bytes]) -> None:
        """A tone goes on waiting too, for its bank LSB."""
        tones = {name for name in early if name.endswith(".tone")}
        self._postponed = {name: data for name, data in self._pending.items() if name in tones or name not in early}
        again = self._again & early.keys()
        self._pending, self._again = {}, (self._again - again) | tones
        self._plan(early, again, use_channel=False)

    def _resume_postponed(self) -> None:
        self._pending, self._postponed = self._postponed | self._pending, {}

    def _read_routing(self, unknown: list[str]) -> None:
        name = unknown[0]
        replies = (self._keyboard.ask_single(self._model.parameters[name], timeout) for timeout in TIMEOUTS[:2])
        if found := next(filter(None, replies), None):
            self._state.learn(found)
        else:
            self._unanswered.update(unknown)

    def _plan(self, target: dict[str, bytes], again: set[str], *, use_channel: bool = True) -> None:
        model, state = self._model, self._state
        before, mode = state.held, self._keyboard.mode
        planned = plan(
            model, before, target, use_bulk=state.trusts_bulk, use_channel=use_channel, again=again, mode=mode
        )
        state.held, self._steps = planned.result, deque(planned.steps)
        self._untouched = {name: data for name, data in before.items() if name not in again}
        written = {name: data for step in planned.steps for name, data in step.writes.items()}
        triggers = [name for name in written if is_trigger(name)]
        reloaded = {name for group in {reloaded_by(model, state.held, name) for name in triggers} for name in group}
        for name, data in written.items():
            if before.get(name) != data or name in again or name in reloaded:
                self._expect(name)
        for name in reloaded - state.held.keys():
            state.unverified.pop(name, None)
        if self._keyboard.readable:
            unknown = sorted(reloaded - state.held.keys(), key=model.order.__getitem__)
            readable = (model.parameters[name] for name in unknown if self._keyboard.can_read(model.parameters[name]))
            state.stale |= {one.name: None for one in readable if one.area is Area.SETUP}
            doubted = state.unverified.keys() | state.stale.keys() | set(planned.unsent)
            state.report(
                {name: data for name, data in target.items() if name not in doubted and not self._is_blind(name)}
            )
        # What a macro loads by itself need not be sent.
        macros = (predicted(model, name, data) for name, data in target.items() if is_trigger(name))
        loaded = {name: data for one in macros for name, data in one.items()}
        lacking = [name for name in planned.unsent if name not in loaded or loaded[name] != target.get(name)]
        state.report({name: before.get(name) for name in lacking})
        if unsent := [model.parameters[name].full_label for name in lacking if not model.parameters[name].hidden]:
            advice = self._keyboard.reach.advice
            self._notice(f"The {model.name} has no way to receive: {words.listed(unsent)}. {advice}".strip())

    def _is_blind(self, name: str) -> bool:
        """Whether it goes by a channel message, which nothing can read back."""
        parameter = self._model.parameters[name]
        return not parameter.hidden and not self._keyboard.can_read(parameter)

    def _expect(self, name: str) -> None:
        if self._keyboard.readable and self._model.parameters[name].address is not None and not self._is_blind(name):
            self._state.unverified.setdefault(name, 0)
            self._state.stale.pop(name, None)

    def write_next_record(self) -> None:
        """Reads it afresh, changes the fields' own bits, writes it and reads it back."""
        model, (key, fields) = self._model, next(iter(self.fields.items()))
        assert model.memory
        item = model.memory.item(key)
        wanted = found = self._read(item)
        for name, data in fields.items() if wanted else ():
            wanted = with_field(model, wanted, model.parameters[name], data)
        for _ in range(RESENDS + 1):
            if found and wanted and found != wanted:
                self.selected.leave([key])
                self._keyboard.send_stored(wanted)
                found = self._read(item)
        if found is None or found != wanted:
            self.failed_records.append(key)
        del self.fields[key]
        if known := found or (None if wanted else self._state.stored.get(key)):
            self._state.learn_stored({key: known})
        if wanted is None:
            self._notice(
                f"{item.label} could not be read, so it was not changed. The keyboard's mode may be the cause."
            )
        elif found is None:
            self._notice(f"{item.label} was sent, but could not be read back.")
        elif found != wanted:
            self._notice(f"The {model.name} did not take the change to {item.label}. {model.memory.advice}")

    def _read(self, item: StoredItem) -> Packets | None:
        records = (self._keyboard.ask_record(item, timeout) for timeout in TIMEOUTS[:3])
        record = next(filter(None, records), None)
        return record_packets(item, record) if record else None
