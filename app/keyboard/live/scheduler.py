"""Chooses what to read next: read-backs, then what is on screen, then the rest."""

from collections import Counter
from collections.abc import Callable, Collection
from typing import NamedTuple

from app.keyboard.assembler import BlockAssembler
from app.keyboard.keyboard import TIMEOUTS, Keyboard
from app.keyboard.live.outbox import RESENDS, Outbox
from app.keyboard.live.state import DeviceState
from app.keyboard.read import layout_check
from models import words
from models.errors import PortLost
from models.parameters.gs import bulk
from models.parameters.parameter import Parameter, Values
from models.parameters.stored import record_packets
from models.protocol.sysex import GS
from models.setups.arranger_channels import FIELDS
from models.setups.side_effects import is_trigger, reloaded_by

# A dump stops the keyboard's notes, so none is asked for this soon after one was played.
_PLAYING_SECONDS = 3.0
# A block takes as long as about this many single values.
_WORTH_A_BLOCK = 4
_FEW_READ_BACKS = 40
_TRIES = 3
_SINGLE_TIMEOUT, _HURRIED_TIMEOUT = 0.3, 0.06
_SILENCES_BEFORE_A_CHECK, _SILENCES_BEFORE_GIVING_UP = 3, 9


class _ReadRequest(NamedTuple):
    names: dict[str, None]
    done: Callable[[], None] | None


class ReadScheduler:
    def __init__(
        self,
        keyboard: Keyboard,
        state: DeviceState,
        outbox: Outbox,
        notice: Callable[[str], None],
        look_at_mode: Callable[[], bool],
    ) -> None:
        """`look_at_mode` returns whether the mode has changed, and has then started the reading over."""
        self._look_at_mode = look_at_mode
        self._keyboard, self._model, self._state = keyboard, keyboard.model, state
        self._outbox, self._notice = outbox, notice
        self._requests: list[_ReadRequest] = []
        self._background: dict[str, None] = {}
        # By the name of a value, a block or a record.
        self._failures: Counter[str] = Counter()
        # The names of values that the keyboard would not take, the latest last.
        self.refused: list[str] = []
        self._silences = 0
        self._layout_is_checked = False
        self.total = 0
        self.start_over()

    @property
    def remaining(self) -> int:
        return len(self._background)

    def start_over(self) -> None:
        readable = [one for one in self._model.visible if one.address is not None and self._keyboard.can_read(one)]
        self._background = {one.name: None for one in readable if one.name not in self._state.held}
        self.total, self._silences = len(self._background), 0
        self._failures.clear()

    def want(self, names: Collection[str], done: Callable[[], None] | None) -> None:
        """The newest wish comes first, since it is what the user is looking at."""
        self._requests.insert(0, _ReadRequest(dict.fromkeys(names), done))

    def read_next(self, *, edits_have_paused: bool) -> bool:
        """Makes one request. False if there is nothing to ask for now."""
        state, requested = self._state, self._first_request()
        doubted = (state.unverified or state.stale) if edits_have_paused else {}
        if doubted and not (requested and len(doubted) > _FEW_READ_BACKS):
            self._read_first(doubted)
        elif requested:
            self._read_first(requested)
        elif edits_have_paused and self._still_unknown(self._background) and not self._would_disturb():
            self._read_first(self._background)
        else:
            return False
        return True

    def read_back(self) -> None:
        """Makes one request for what has been sent."""
        self._read_first(self._state.unverified)

    def _first_request(self) -> dict[str, None]:
        for request in list(self._requests):
            if not self._still_unknown(request.names):
                self._requests.remove(request)
                if request.done:
                    request.done()
        # Without the arranger's channels, a style from the panel would be taken for a tone.
        has_channels = self._keyboard.readable and self._keyboard.reach.has_arranger
        channels = dict.fromkeys(name for name in FIELDS if has_channels and name in self._model.parameters)
        if self._still_unknown(channels):
            return channels
        return self._requests[0].names if self._requests else {}

    def _still_unknown(self, names: dict[str, None]) -> bool:
        """Drops those at the front that need no request."""
        while names and not self._needs_reading(self._model.parameters[first := next(iter(names))]):
            del names[first]
        return bool(names)

    def _needs_reading(self, parameter: Parameter) -> bool:
        if parameter.area.stored:
            return parameter.owner not in self._state.stored and self._failures[parameter.owner] < _TRIES
        is_unknown = parameter.name not in self._state.held and self._failures[parameter.name] < _TRIES
        return is_unknown and parameter.address is not None and self._keyboard.can_read(parameter)

    def _is_played(self) -> bool:
        link = self._keyboard.link
        return link.is_passing_keys or link.is_playing or link.clock.now() - link.last_note_at < _PLAYING_SECONDS

    def _would_disturb(self) -> bool:
        """The rest of a dump is not worth minutes of single requests: it waits for a pause in the playing.

        While keys are passed through there is no safe pause.
        """
        return self._state.trusts_bulk and self._is_played() and not self._keyboard.link.is_passing_keys

    def _read_first(self, names: Collection[str]) -> None:
        parameter = self._model.parameters[next(iter(names))]
        if parameter.area.stored:
            heard = self._read_record(parameter.owner)
        elif block := self._block_for(parameter, names):
            heard = self._read_block(block)
        else:
            heard = self._read_single(parameter)
        if not heard and self._model.is_assumed(parameter):
            self._give_up_assumed(parameter)
            return
        if not heard and not self._silences and not parameter.area.stored and self._look_at_mode():
            return
        self._silences = 0 if heard else self._silences + 1
        if self._silences % _SILENCES_BEFORE_GIVING_UP == _SILENCES_BEFORE_A_CHECK and not self._keyboard.answers():
            raise PortLost(f"The {self._model.name} stopped answering. Was it switched off, or a cable pulled out?")
        if self._silences == _SILENCES_BEFORE_GIVING_UP:
            self._state.report({}, unreadable=list(self._background))
            self._background = {}
            advice = self._keyboard.reach.advice or self._model.mode_advice
            self._notice(f"The {self._model.name} does not give all of its settings. {advice}".strip())

    def _give_up_assumed(self, parameter: Parameter) -> None:
        """One that stays silent speaks for all of them, and says nothing of the rest of the map."""
        state, model = self._state, self._model
        if self._failures[parameter.name] < _TRIES or not self._keyboard.answers():
            return
        names = [one.name for one in model.visible if model.is_assumed(one)]
        for name in names:
            self._failures[name] = _TRIES
            state.unverified.pop(name, None)
            state.stale.pop(name, None)
        state.report({}, unreadable=names)

    def _block_for(self, parameter: Parameter, names: Collection[str]) -> bulk.Block | None:
        if not (self._state.trusts_bulk and parameter.place) or self._is_played():
            return None
        key = parameter.place.block
        is_first_read = parameter.name in self._background and parameter.name not in self._state.held
        is_worth_it = is_first_read or sum(name in names for name in self._model.layout.names(key)) > _WORTH_A_BLOCK
        return bulk.BLOCKS[key] if is_worth_it and self._failures[key] < _TRIES else None

    def _read_single(self, parameter: Parameter) -> bool:
        name, is_hopeless = parameter.name, self._silences >= _SILENCES_BEFORE_GIVING_UP
        found = self._keyboard.ask_single(parameter, _HURRIED_TIMEOUT if is_hopeless else _SINGLE_TIMEOUT)
        self._failures[name] = 0 if found else _TRIES if is_hopeless else self._failures[name] + 1
        if self._failures[name] >= _TRIES:
            self._state.unverified.pop(name, None)
            self._state.stale.pop(name, None)
            self._state.report({}, unreadable=[name])
        self._take(found)
        return bool(found)

    def _read_block(self, block: bulk.Block) -> bool:
        assembler = BlockAssembler.of_block(block)
        heard = self._keyboard.ask_block(GS, block.address, block.size, assembler)
        if assembler.content is None:
            self._failures[block.key] += 1
            # One that has never given a block is in a mode that gives none, and would not take one either.
            if self._failures[block.key] == _TRIES and not self._layout_is_checked:
                self._state.trusts_bulk = False
            return heard
        self._failures[block.key] = 0
        decoded = self._model.layout.decode(block.key, assembler.content)
        if self._layout_holds(block, decoded):
            self._take(decoded)
        return True

    def _layout_holds(self, block: bulk.Block, decoded: Values) -> bool:
        """Checked on the first part that is read, and on the blocks that come before it."""
        if self._layout_is_checked:
            return True
        same, different = layout_check.compare(self._keyboard, decoded, layout_check.spot_checks(self._model, block))
        self._layout_is_checked = bool(same) and block.key in self._model.parts
        if different:
            self._state.trusts_bulk = False
            self._state.forget_working_memory(but=self._model.channel_defaults)
            self.start_over()
            self._notice(
                f"This {self._model.name}'s bulk dump is not laid out as assumed ({words.listed(different)}), so values"
                " are read and sent one by one. Backups are not affected. A hardware report would help."
            )
        return not different

    def _read_record(self, key: str) -> bool:
        assert self._model.memory
        item = self._model.memory.item(key)
        record = self._keyboard.ask_record(item, TIMEOUTS[0] if self._silences < _TRIES else _SINGLE_TIMEOUT)
        if record:
            self._state.learn_stored({key: record_packets(item, record)})
        else:
            self._failures[key] += 1 if self._silences < _SILENCES_BEFORE_GIVING_UP else _TRIES
        return bool(record)

    def _take(self, found: Values) -> None:
        state, model = self._state, self._model
        wrong = [
            name for name in found if name in state.unverified and state.held.get(name, found[name]) != found[name]
        ]
        if len(wrong) > _WORTH_A_BLOCK and self._look_at_mode():
            return
        again = [name for name in wrong if state.unverified[name] < RESENDS]
        tries = {name: state.unverified[name] + 1 for name in again}
        resent = {name: state.held[name] for name in self._with_what_they_reload(again)}
        self.refused += [name for name in wrong if name not in resent and not model.parameters[name].hidden]
        if refused := [model.parameters[name].full_label for name in wrong if name not in resent]:
            self._notice(f"The {model.name} did not take: {words.listed(refused, 4)}. Shown is what it has.")
        state.learn({name: data for name, data in found.items() if name not in resent})
        if resent:
            state.held |= {name: found[name] for name in again}
            state.unverified |= tries
            self._outbox.add(
                {name: state.silenced.get(name, data) for name, data in resent.items()},
                [name for name in again if is_trigger(name)],
            )

    def _with_what_they_reload(self, names: Collection[str]) -> set[str]:
        """A macro or kit that is sent again would undo the edits that followed it."""
        state = self._state
        reloaded = {other for name in names for other in reloaded_by(self._model, state.held, name)}
        along = (reloaded & state.unverified.keys()) | {f"{name}-lsb" for name in names}
        return {*names, *(along & state.held.keys())}
