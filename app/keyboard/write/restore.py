"""Restores a setup: a safety copy of what it will overwrite, then the write, then the read-back."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from app.keyboard.connect.mode import find_reach
from app.keyboard.keyboard import Keyboard
from app.keyboard.read import backup
from app.keyboard.read.read_result import ReadResult
from app.keyboard.read.reading import read
from app.keyboard.write.writing import Writer, Written
from app.storage import dated_name, save_in_data_folder
from models import words
from models.codecs.encode import channel_steps, working_steps
from models.errors import Cancelled, EKeysError, FileError, NoAnswer, PortLost
from models.instruments.reach import Reach
from models.parameters.parameter import Area
from models.planner import Step, plan, tones, unknown_routing
from models.protocol.modes import ModeMessage
from models.remarks import Line, Remark, Subject, listed
from models.setups import sounds
from models.setups.hands import hands
from models.setups.setup import Setup
from models.setups.side_effects import drum_map, is_trigger, reloaded_by

SAFETY_FOLDER = "safety-copies"


@dataclass
class Restored(Written):
    # What the user knows this job as.
    noun: str = "restore"
    safety_copy: Path | None = None
    # What was left alone, because what it would overwrite could not be saved first.
    withheld: list[Subject | Remark] = field(default_factory=list)
    stopped_by: EKeysError | None = None

    @property
    def has_failed(self) -> bool:
        return bool(self.stopped_by or self.withheld or self.different or self.unread or self.unsent)

    def account(self, keyboard: Keyboard) -> list[Line]:
        """What happened, the headline first."""
        model, sent = keyboard.model, words.counted(self.packets_sent, "message")
        if self.stopped_by:
            lines: list[Line] = [Remark(self.stopped_by, " ", self._how_far())]
        elif self.has_failed:
            lines = [f"The {self.noun} is incomplete: {sent} sent."]
        elif self.is_verified:
            resent = f", {self.packets_resent} of them again" if self.packets_resent else ""
            but = ", but for the tones' bank LSBs" if self.has_unconfirmed_lsbs else ""
            lines = [f"Restored and verified{but}: {sent} sent to the {model.name}{resent}."]
        else:
            reason = "as you asked" if keyboard.readable else "because it cannot be read"
            reason = "because some of it cannot be read back" if self.unconfirmed else reason
            lines = [f"Sent {sent} to the {model.name}. Not verified, {reason}."]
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
) -> Restored:
    """`resets` are sent first, so the user must have agreed to them.

    With `keep_drums`, a drum map whose kit stays the same is put back after the kit has reloaded it.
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
        keyboard.progress.expect(_seconds(keyboard, setup) * (1 + keyboard.readable * (verify + safety_copy)))
        before = ReadResult(model)
        if safety_copy and keyboard.readable:
            before = _read_what_is_overwritten(keyboard, setup, everything=bool(resets), is_sound=is_sound)
            setup = _covered(setup, before, result)
            result.safety_copy = None if setup.is_empty and result.withheld else _save_safety_copy(keyboard, before)
        elif verify and keyboard.readable and not resets:
            _read_routing(keyboard, setup, before)
        if result.safety_copy:
            on_safety_copy(result.safety_copy)
        if result.withheld:
            resets = ()
        # Without a bulk dump, a kit that stays the same is sent only for its bank LSB.
        if (keep_drums or not model.gs.bulk) and not resets:
            setup = setup.changed(_drums_to_keep(setup, before))
        reach = Reach(model, resets[-1].enters) if resets else keyboard.reach
        steps = _steps(setup, {} if resets else before.values, result, reach, is_sound=is_sound)
        writer = Writer(keyboard, steps, setup.stored, result)
        for mode in resets:
            keyboard.send_mode(mode)
            result.packets_sent += 1
            result.packets_to_send += 1
        writer.send()
        if verify and keyboard.readable:
            writer.verify()
    except (Cancelled, PortLost) as stop:
        result.stopped_by = stop
    return result


def _on_the_hands(keyboard: Keyboard, sound: Setup, result: Restored) -> Setup:
    """Where stored memory says which parts the hands play."""
    model = keyboard.model
    assert model.memory
    keys = {model.parameters[name].owner for name in model.hand_channels.values()}
    found = ReadResult(model, items=[model.memory.item(key) for key in keys])
    read(keyboard, found)
    values = found.setup().all_values()
    usual = hands(keyboard.reach, values)
    _read_also(keyboard, found, [f"{part}.rx-channel" for part in usual.values()])
    if any(data != model.defaults[name] for name, data in found.values.items()):
        _read_also(keyboard, found, [f"{part}.rx-channel" for part in model.parts])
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


def _steps(setup: Setup, held: dict[str, bytes], result: Restored, reach: Reach, *, is_sound: bool) -> list[Step]:
    model = setup.instrument
    # Even a tone that reads the same may have the wrong LSB.
    target = setup.values | tones.listed_lsbs(model, held | setup.values, _tone_owners(setup))
    if reach.has_bulk and not is_sound:
        # The safety copy has shown which channels the parts listen to, where the setup does not say.
        addressed = {name: data for name, data in target.items() if name not in model.channel_defaults}
        steps = working_steps(model, addressed, use_channel=True) + channel_steps(model, held | target)
    else:
        # Minutes are saved by leaving out what the safety copy has just shown to be there.
        reloading = [
            name for name in setup.values if is_trigger(name) and model.parameters[name].owner not in model.parts
        ]
        steps = plan(model, held, target, use_bulk=not is_sound, again=reloading, mode=reach.mode).steps
    sent = {name for step in steps for name in step.writes} | model.local_names
    unsent = [
        model.parameters[name] for name, data in setup.values.items() if name not in sent and held.get(name) != data
    ]
    if reach.is_limited:
        result.unsent = [one for one in unsent if not one.hidden]
    elif unsent := [one for one in unsent if reach.has_bulk or not (one.hidden and one.place)]:
        result.remarks.append(Remark(f"No message of the {model.name}'s can carry: ", listed(unsent), "."))
    if model.readable and (
        guessed := [owner for owner in _tone_owners(setup) if tones.is_ambiguous(model, held | target, owner)]
    ):
        result.has_unconfirmed_lsbs = True
        parameters = listed([model.parameters[f"{owner}.tone"] for owner in guessed])
        result.remarks.append(Remark("May be another variation, since its bank LSB is not known: ", parameters, "."))
    return steps


def _tone_owners(setup: Setup) -> list[str]:
    return [owner for owner in setup.instrument.parts if f"{owner}.tone" in setup.values]


def _read_also(keyboard: Keyboard, read_result: ReadResult, names: Collection[str]) -> None:
    known = {parameter.name for parameter in read_result.singles}
    visible = keyboard.model.visible
    read_result.singles += [one for one in visible if one.name in names and one.name not in known and one.address]
    read(keyboard, read_result)


def _read_routing(keyboard: Keyboard, setup: Setup, read_result: ReadResult) -> None:
    asked: set[str] = set()
    while unknown := set(unknown_routing(keyboard.reach, read_result.values, setup.values)) - asked:
        asked |= unknown
        _read_also(keyboard, read_result, unknown)


def _read_what_is_overwritten(keyboard: Keyboard, setup: Setup, *, everything: bool, is_sound: bool) -> ReadResult:
    model = keyboard.model
    keyboard.progress.begin("Making a safety copy")
    whole = everything or (keyboard.reach.has_bulk and bool(setup.values) and not is_sound)
    read_result = ReadResult.of_areas(
        model, (Area.SETUP, Area.DRUMS) if whole else (), singly=not keyboard.reach.has_bulk
    )
    read_result.items = [item for item in model.memory.items if item.key in setup.stored] if model.memory else []
    if whole:
        read(keyboard, read_result)
        return read_result
    _read_also(keyboard, read_result, {*setup.values, *(f"{owner}.rhythm" for owner in _tone_owners(setup))})
    _read_routing(keyboard, setup, read_result)
    after = read_result.values | setup.values
    steps = _steps(setup, read_result.values, Restored(), keyboard.reach, is_sound=is_sound)
    written = [name for step in steps for name in step.writes]
    if reloaded := {other for group in {reloaded_by(model, after, name) for name in written} for other in group}:
        _read_also(keyboard, read_result, reloaded)
    return read_result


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


def _save_safety_copy(keyboard: Keyboard, before: ReadResult) -> Path:
    copy = before.setup()
    if copy.is_empty:
        raise NoAnswer("No safety copy could be read, so nothing was changed.")
    try:
        name = dated_name(keyboard.model, "before-restore")
        return save_in_data_folder(SAFETY_FOLDER, name, backup.plain_sysex(copy, keyboard.device_id))
    except FileError as error:
        raise FileError(f"No safety copy could be saved, so nothing was changed. {error}") from error


def _drums_to_keep(setup: Setup, before: ReadResult) -> dict[str, bytes]:
    model, after = setup.instrument, before.values | setup.values
    held = before.values | tones.listed_lsbs(model, before.values, model.parts)
    changed = [name for name in setup.values if is_trigger(name) and held.get(name) != after[name]]
    new_kits = {
        drum_map(model, after, owner) for name in changed if (owner := model.parameters[name].owner) in model.parts
    }
    kept = [name for number, names in model.drum_maps.items() if number not in new_kits for name in names]
    return {name: before.values[name] for name in kept if name in before.values and name not in setup.values}
