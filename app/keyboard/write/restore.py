"""Restores a setup: a safety copy of what it will overwrite, then a write of what differs, then the read-back."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from app.keyboard.connect.mode import find_reach
from app.keyboard.keyboard import Keyboard
from app.keyboard.read.read_result import ReadResult
from app.keyboard.read.reading import read
from app.keyboard.write.differences import (
    differing_steps,
    likely_loaded,
    shortened,
    tone_owners,
    whole_steps,
    with_lsbs,
)
from app.keyboard.write.safety_copy import read_also, read_routing, read_working_memory, save_safety_copy
from app.keyboard.write.slots import IfPartial, Slots, differing_items, read_for_lengths, read_slots, refreshed
from app.keyboard.write.writing import Writer, Written
from models import words
from models.codecs.encode import working_steps
from models.errors import Cancelled, EKeysError, PortLost
from models.instruments.reach import Reach
from models.parameters.parameter import Area, Values
from models.parameters.stored import StoredItem
from models.planner import Step, tones
from models.protocol.modes import ModeMessage
from models.remarks import Line, Remark, Subject, listed
from models.setups import sounds
from models.setups.hands import hands
from models.setups.partial_items import partial_items
from models.setups.setup import Setup
from models.setups.side_effects import drum_map, is_trigger

_PARTIAL_LISTED = 4


@dataclass
class Restored(Written):
    # What the user knows this job as.
    noun: str = "restore"
    safety_copy: Path | None = None
    # What was left alone, because what it would overwrite could not be saved first.
    withheld: list[Subject | Remark] = field(default_factory=list)
    stopped_by: EKeysError | None = None
    # The stored items of which the setup has only a part, each with the sign of that. None of them was sent.
    partial: dict[StoredItem, str] = field(default_factory=dict)
    # Whether they kept everything else from being sent too.
    is_refused: bool = False
    # Of the setup, what it set out to write; and whether it left out anything because the keyboard had it already.
    values_written: dict[str, bytes] = field(default_factory=dict)
    items_written: list[str] = field(default_factory=list)
    had_some: bool = False
    had_all: bool = False

    @property
    def has_failed(self) -> bool:
        return bool(self.stopped_by or self.partial or self.withheld or self.different or self.unread or self.unsent)

    def account(self, keyboard: Keyboard) -> list[Line]:
        """What happened, the headline first."""
        model, sent = keyboard.model, words.counted(self.packets_sent, "message")
        but = ", but for the tones' bank LSBs" if self.has_unconfirmed_lsbs else ""
        if self.is_refused:
            headline = f"Nothing was sent, because half a program or song would spoil the one on the {model.name}."
            return [headline, *self._about_partial("seems incomplete")]
        if self.stopped_by:
            lines: list[Line] = [Remark(self.stopped_by, " ", self._how_far())]
        elif self.has_failed:
            lines = [f"The {self.noun} is incomplete: {sent} sent."]
        elif self.had_all:
            lines = [f"Nothing differs, so nothing was sent: the {model.name} was read and verified{but}."]
        elif self.is_verified:
            resent = f", {self.packets_resent} of them again" if self.packets_resent else ""
            lines = [f"Restored and verified{but}: {sent} sent to the {model.name}{resent}."]
        else:
            reason = "as you asked" if keyboard.readable else "because it cannot be read"
            reason = "because some of it cannot be read back" if self.unconfirmed else reason
            lines = [f"Sent {sent} to the {model.name}. Not verified, {reason}."]
        if self.had_some and self.packets_sent and not self.has_failed:
            lines.append(f"The {model.name} had the rest already.")
        lines += self._about_partial("was not sent, because it seems incomplete")
        if self.partial and self.packets_sent and self.is_verified:
            lines.append("All that was sent has been read back and verified.")
        for heading, subjects in (
            ("Not sent, because no safety copy of it could be read", self.withheld),
            ("Not sent, because it cannot take it in its present mode", self.unsent),
            ("Sent by channel message, which cannot be read back", self.unconfirmed),
            ("Reads back differently", self.different),
            ("Sent, but could not be read back", self.unread),
        ):
            lines += [Remark(f"{heading}: ", listed(subjects, 12), ".")] if subjects else []
        if (self.withheld or self.unread or self.unsent) and (advice := keyboard.reach.advice or model.mode_advice):
            lines.append(advice)
        if model.memory and model.memory.advice and any(one.area.stored for one in self.different):
            lines.append(model.memory.advice)
        return lines + self.remarks

    def _about_partial(self, verdict: str) -> list[Line]:
        items = list(self.partial)
        lines: list[Line] = [f"{item.label} {verdict}: {self.partial[item]}." for item in items[:_PARTIAL_LISTED]]
        others = items[_PARTIAL_LISTED:]
        return lines + ([Remark("The same goes for ", listed(others), ".")] if others else [])

    def _how_far(self) -> str:
        if not self.packets_sent:
            return "Nothing on the keyboard was changed."
        if self.packets_sent < self.packets_to_send:
            sent = f"{self.packets_sent} of {self.packets_to_send} messages were sent"
            return f"{sent}, so the {self.noun} is incomplete."
        return f"All {self.packets_sent} messages were sent, but they were not verified."


def restore(
    keyboard: Keyboard,
    setup: Setup,
    *,
    verify: bool = True,
    safety_copy: bool = True,
    resets: Sequence[ModeMessage] = (),
    keep_drums: bool = False,
    on_safety_copy: Callable[[Path], None] = lambda path: None,
    on_slots: Callable[[list[str]], None] = lambda keys: None,
    slots: Slots | None = None,
    broken: Collection[StoredItem] = (),
    if_partial: IfPartial = IfPartial.STOP,
) -> Restored:
    """`resets` are sent first, so the user must have agreed to them.

    With `keep_drums`, a drum map whose kit stays the same is put back after the kit has reloaded it.
    `on_slots` is told which stored items will be written. `slots` is a read of them that has just been made.
    `broken` are the items that the file's reader left out for having holes.
    """
    result, model = Restored(), keyboard.model
    if keyboard.readable and (verify or safety_copy):
        keyboard.check_answers()
    try:
        if setup.values or resets:
            find_reach(keyboard)
        is_sound = sounds.fits_a_sound(setup) and not resets
        if model.hand_channels and keyboard.readable and sounds.is_sound(setup):
            setup = _on_the_hands(keyboard, setup, result)
        if is_sound:
            setup = _without_the_keys(setup, result)
        at_most = setup.with_items(differing_items(setup, slots.found)) if slots else setup
        keyboard.progress.expect(_seconds(keyboard, at_most) * (1 + keyboard.readable * (verify + safety_copy)))
        is_copied = safety_copy and keyboard.readable
        if is_copied:
            keyboard.progress.begin("Making a safety copy")
            found = refreshed(keyboard, slots, setup) if slots else read_slots(keyboard, setup.stored).found
        else:
            is_asked = verify and keyboard.readable and if_partial is not IfPartial.SEND
            found = read_for_lengths(keyboard, setup) if is_asked else ReadResult(model)
        setup = _whole_items(setup, found, broken, if_partial, result)
        if result.is_refused:
            return result
        before = ReadResult(model)
        if is_copied:
            before = read_working_memory(keyboard, setup, everything=bool(resets), is_sound=is_sound)
            before.items, before.stored, before.doubtful = found.items, found.stored, found.doubtful
            setup = _covered(setup, before, result)
            if not (setup.is_empty and result.has_failed) or (resets and not result.withheld):
                result.safety_copy = save_safety_copy(keyboard, before)
                on_safety_copy(result.safety_copy)
        elif verify and keyboard.readable and not resets:
            read_routing(keyboard, setup, before)
        if result.withheld:
            resets = ()
        asked = setup.values
        # Without a bulk dump, a kit that stays the same is sent only for its bank LSB.
        if (keep_drums or not model.gs.bulk) and not resets:
            setup = setup.changed(_drums_to_keep(setup, before))
        held = {} if resets else before.values
        writer = _writer(keyboard, setup, before, resets, result, is_sound=is_sound)
        had = [name for name in asked.keys() - writer.names if held.get(name) == asked[name]]
        result.had_some = bool(had) or len(result.items_written) < len(setup.stored)
        keyboard.progress.revise(writer.seconds * (1 + (verify and keyboard.readable)))
        if result.items_written:
            on_slots(result.items_written)
        for mode in resets:
            keyboard.send_mode(mode)
            result.packets_sent += 1
            result.packets_to_send += 1
        writer.send(likely_loaded(setup, held, writer.names) if verify else set())
        result.values_written = {
            name: asked[name] for name in asked.keys() & writer.names if held.get(name) != asked[name]
        }
        if (verify or result.had_all) and keyboard.readable:
            writer.verify()
    except (Cancelled, PortLost) as stop:
        result.stopped_by = stop
    return result


def _whole_items(
    setup: Setup, found: ReadResult, broken: Collection[StoredItem], if_partial: IfPartial, result: Restored
) -> Setup:
    result.partial = dict.fromkeys(broken, "some of its bytes are missing")
    if if_partial is not IfPartial.SEND:
        result.partial |= partial_items(setup, found.stored)
    if not result.partial:
        return setup
    result.is_refused = if_partial is IfPartial.STOP
    return setup.with_items(setup.stored.keys() - {item.key for item in result.partial})


def _writer(
    keyboard: Keyboard,
    setup: Setup,
    before: ReadResult,
    resets: Sequence[ModeMessage],
    result: Restored,
    *,
    is_sound: bool,
) -> Writer:
    """For all that the keyboard is not known to have. After a reset, none of its working memory is known."""
    held = {} if resets else before.values
    reach = Reach(keyboard.model, resets[-1].enters) if resets else keyboard.reach
    whole: list[Step] = []
    if not reach.has_bulk or is_sound:
        steps = differing_steps(setup, held, reach, use_bulk=False).steps
    elif before.blocks_read and not resets:
        whole = whole_steps(setup, held)
        steps = shortened(keyboard, setup, held, whole)
    else:
        steps = whole_steps(setup, held)
    sent = {name for step in steps for name in step.writes}
    is_all_carried = _note_what_is_not_carried(setup, held, sent, reach, result)
    _note_unknown_lsbs(setup, held, result)
    stored = differing_items(setup, before)
    result.items_written = list(stored)
    result.had_all = is_all_carried and not (setup.is_empty or steps or stored or resets or result.has_failed)
    return Writer(keyboard, steps, stored, result, whole)


def _on_the_hands(keyboard: Keyboard, sound: Setup, result: Restored) -> Setup:
    """Where stored memory says which parts the hands play."""
    model = keyboard.model
    assert model.memory
    keys = {model.parameters[name].owner for name in model.hand_channels.values()}
    found = ReadResult(model, items=[model.memory.item(key) for key in keys])
    read(keyboard, found)
    values = found.setup().all_values()
    usual = hands(keyboard.reach, values)
    read_also(keyboard, found, [f"{part}.rx-channel" for part in usual.values()])
    if any(data != model.defaults[name] for name, data in found.values.items()):
        read_also(keyboard, found, [f"{part}.rx-channel" for part in model.parts])
    values |= found.values
    placed, remarks = sounds.placed(sound, model, hands(keyboard.reach, values), values)
    result.remarks += remarks
    return placed


def _without_the_keys(sound: Setup, result: Restored) -> Setup:
    model = sound.instrument
    own = [name for name in sound.values if name in model.local_names]
    if chosen := [model.parameters[name] for name in own if sound.values[name] != model.defaults[name]]:
        result.remarks.append(Remark("These count only while E-Keys passes the keys through: ", listed(chosen), "."))
    return sound.changed(dict.fromkeys(own))


def _seconds(keyboard: Keyboard, setup: Setup) -> float:
    steps = working_steps(keyboard.model, setup.values, use_channel=True, use_bulk=keyboard.reach.has_bulk)
    return Writer(keyboard, steps, setup.stored, Written()).seconds


def _note_what_is_not_carried(setup: Setup, held: Values, sent: set[str], reach: Reach, result: Restored) -> bool:
    """Returns whether the keyboard will have it all."""
    model = setup.instrument
    unsent = [
        model.parameters[name]
        for name, data in setup.values.items()
        if name not in sent and name not in model.local_names and held.get(name) != data
    ]
    if reach.is_limited:
        unsent = [one for one in unsent if not one.hidden]
        result.unsent = [*unsent]
    elif unsent := [one for one in unsent if reach.has_bulk or not (one.hidden and one.place)]:
        result.remarks.append(Remark(f"The {model.name} has no way to receive: ", listed(unsent), "."))
    return not unsent


def _note_unknown_lsbs(setup: Setup, held: Values, result: Restored) -> None:
    model, after = setup.instrument, {**held, **with_lsbs(setup, held)}
    if model.readable and (guessed := [one for one in tone_owners(setup) if tones.is_ambiguous(model, after, one)]):
        result.has_unconfirmed_lsbs = True
        parameters = listed([model.parameters[f"{owner}.tone"] for owner in guessed])
        result.remarks.append(Remark("May be another variation, since its bank LSB is not known: ", parameters, "."))


def _covered(setup: Setup, before: ReadResult, result: Restored) -> Setup:
    """Only what the safety copy could undo."""
    touched = {Area.DRUMS} if setup.areas[:1] == [Area.DRUMS] else {Area.SETUP, Area.DRUMS}
    values = setup.values
    if values and (lacking := [one for one in before.missing() if one.area in touched]):
        result.withheld.append(Remark("the setup and drums (no answer for ", listed(lacking, 3), ")"))
        values = {}
    result.withheld += [item for item in before.items if not before.has_whole(item.key)]
    stored = {key: packets for key, packets in setup.stored.items() if before.has_whole(key)}
    return Setup(model=setup.model, values=values, stored=stored)


def _drums_to_keep(setup: Setup, before: ReadResult) -> dict[str, bytes]:
    model, after = setup.instrument, before.values | setup.values
    held = before.values | tones.listed_lsbs(model, before.values, model.parts)
    changed = [name for name in setup.values if is_trigger(name) and held.get(name) != after[name]]
    new_kits = {
        drum_map(model, after, owner) for name in changed if (owner := model.parameters[name].owner) in model.parts
    }
    kept = [name for number, names in model.drum_maps.items() if number not in new_kits for name in names]
    return {name: before.values[name] for name in kept if name in before.values and name not in setup.values}
