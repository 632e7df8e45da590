"""Long jobs on a keyboard that is being edited. Each leaves the device state true."""

from collections.abc import Collection, Sequence

from app.keyboard.live.live_keyboard import LiveKeyboard
from app.keyboard.read import backup
from app.keyboard.read.read_result import ReadResult
from app.keyboard.read.reading import read
from app.keyboard.write import pasted
from app.keyboard.write.restore import Restored
from app.keyboard.write.restore import restore as restore_keyboard
from app.keyboard.write.slots import IfPartial, Slots
from models.codecs.explain import MessageKind, kind_of
from models.parameters.parameter import Area
from models.parameters.stored import StoredItem
from models.protocol import sysex
from models.protocol.modes import ModeMessage, mode_of
from models.setups import side_effects
from models.setups.setup import Setup


def back_up(live: LiveKeyboard, areas: Collection[Area]) -> backup.Backup:
    made = backup.back_up(live.keyboard, areas)
    _learn(live, made.read_result)
    return made


def read_stored(live: LiveKeyboard, keys: Collection[str]) -> Setup:
    live.keyboard.check_readable()
    read_result = ReadResult(live.model, items=_items(live, keys))
    live.keyboard.progress.begin(f"Reading the {live.model.name}")
    read(live.keyboard, read_result)
    _learn(live, read_result)
    return Setup(
        model=live.model.id, stored={key: read_result.stored[key] for key in keys if read_result.has_whole(key)}
    )


def _items(live: LiveKeyboard, keys: Collection[str]) -> list[StoredItem]:
    return [item for item in live.model.memory.items if item.key in keys] if live.model.memory else []


def _learn(live: LiveKeyboard, read_result: ReadResult) -> None:
    if live.state.trusts_bulk or not read_result.blocks:
        live.state.learn(read_result.values)
    live.state.learn_stored({key: held for key, held in read_result.stored.items() if read_result.has_whole(key)})


def restore(
    live: LiveKeyboard,
    setup: Setup,
    *,
    resets: Sequence[ModeMessage] = (),
    safety_copy: bool = True,
    keep_drums: bool = False,
    slots: Slots | None = None,
    broken: Collection[StoredItem] = (),
    if_partial: IfPartial = IfPartial.STOP,
) -> Restored:
    state = live.state
    if setup.values:
        live.mode_watch.look()
    result = restore_keyboard(
        live.keyboard,
        setup,
        resets=resets,
        safety_copy=safety_copy,
        keep_drums=keep_drums,
        on_slots=live.outbox.selected.leave,
        slots=slots,
        broken=broken,
        if_partial=if_partial,
    )
    if not (result.packets_sent or result.had_all):
        return result
    is_certain = not result.has_failed and (state.trusts_bulk or not live.reach.has_bulk)
    if resets:
        live.enter_mode(live.keyboard.mode)
    elif setup.values and not is_certain:
        state.forget_working_memory()
    if is_certain:
        altered = side_effects.outcome(live.model, state.held, setup.values, again=True)
        # What a macro loads is only the tables' word, so a keyboard that can be asked is asked.
        known = {
            name: setup.values.get(name) if live.keyboard.can_read(live.model.parameters[name]) else data
            for name, data in altered.items()
        }
        parameters = live.model.parameters
        blind = {name for name in known if not (parameters[name].hidden or live.keyboard.can_read(parameters[name]))}
        state.learn({name: data for name, data in known.items() if name not in blind}, confirmed=result.is_checked)
        state.learn({name: known[name] for name in blind}, confirmed=False)
    if result.is_verified and not result.has_failed:
        state.learn_stored(setup.stored)
    else:
        state.forget_stored(setup.stored)
    live.scheduler.start_over()
    return result


def send_mode(live: LiveKeyboard, mode: ModeMessage) -> None:
    live.keyboard.send_mode(mode)
    live.enter_mode(live.keyboard.mode)


def read_again(live: LiveKeyboard) -> None:
    live.mode_watch.look()
    live.state.trusts_bulk = live.reach.has_bulk
    live.state.forget_stored(list(live.state.stored))
    # Reading would never bring these back.
    live.forget(but=live.model.channel_defaults)


def send_pasted(live: LiveKeyboard, messages: list[bytes]) -> None:
    pasted.send(live.keyboard.link, messages)
    if any(map(may_change_settings, messages)):
        live.outbox.selected.forget()
        live.state.forget_stored(list(live.state.stored))
        modes = [mode.enters for raw in messages if (mode := mode_of(raw)) in live.model.modes and mode]
        live.enter_mode(modes[-1]) if modes else live.forget()


def may_change_settings(raw: bytes) -> bool:
    if raw[0] != 0xF0:
        return kind_of(raw) is MessageKind.CONTROLS and raw[0] & 0xF0 in (0xB0, 0xC0)
    message = sysex.parse_valid(raw)
    return message.command == sysex.DT1 if message else raw[1:2] + raw[3:4] != b"\x7e\x06"
