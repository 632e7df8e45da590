"""Reads and writes parameters by name."""

from collections.abc import Collection, Iterable, Sequence

from app.keyboard.connect.mode import find_limits, find_reach
from app.keyboard.keyboard import Keyboard
from app.keyboard.read.read_result import ReadResult
from app.keyboard.read.reading import read
from app.keyboard.write.writing import Writer, Written
from models.errors import BadValue, EKeysError, NoAnswer
from models.instruments.reach import Reach
from models.parameters.parameter import Parameter
from models.planner import plan, unknown_routing
from models.protocol.modes import KeyboardMode
from models.remarks import Remark, Term, listed
from models.setups.setup import Setup
from models.setups.values import assign, context_names


def _refuse_local(parameters: Iterable[Parameter]) -> None:
    if local := [one for one in parameters if one.local]:
        raise BadValue(
            Remark(
                listed(local),
                " is not on the keyboard: it says how keys are passed through",
                Term(" by `ekeys perform`"),
                ".",
            )
        )


def read_values(keyboard: Keyboard, names: Collection[str]) -> Setup:
    """All of them, or NoAnswer. A field brings its whole record."""
    model = keyboard.model
    parameters = [model.parameters[name] for name in dict.fromkeys(names)]
    _refuse_local(parameters)
    if never := [one for one in parameters if one.channel_only]:
        reason = f" cannot be read: the {model.name} takes that by channel message, and has no way to report it."
        raise NoAnswer(Remark(listed(never), reason))
    keyboard.check_readable()
    keyboard.check_answers()
    if any(not Reach(model, KeyboardMode.ARRANGER).by_sysex(one) for one in parameters if not one.hidden):
        find_reach(keyboard)
    records = {parameter.owner for parameter in parameters if parameter.area.stored}
    read_result = ReadResult(model, singles=[parameter for parameter in parameters if parameter.address is not None])
    read_result.items = [item for item in model.memory.items if item.key in records] if model.memory else []
    read(keyboard, read_result)
    if missing := [*read_result.missing(), *read_result.absent]:
        advice = f". {keyboard.reach.advice}".strip()
        raise NoAnswer(Remark(f"The {model.name} does not answer for ", listed(missing), advice))
    return read_result.setup()


def set_values(keyboard: Keyboard, assignments: Sequence[tuple[str, str]]) -> tuple[Setup, list[str], Written]:
    """Validates all, then writes and reads back. Returns what is known afterwards, and the names that were set."""
    model = keyboard.model
    known = Setup(model=model.id)

    def learn(names: Collection[str]) -> Setup:
        unknown = [name for name in names if name not in known.values and keyboard.can_read(model.parameters[name])]
        found = read_values(keyboard, unknown) if unknown else Setup(model=model.id)
        return Setup(model=model.id, values=known.values | found.values, stored=known.stored | found.stored)

    if keyboard.readable:
        keyboard.check_answers()
    find_limits(keyboard)
    known = learn(context_names(model, [name for name, _ in assignments]))
    changes = assign(model, known.values, assignments)
    _refuse_local(model.parameters[name] for name in changes)
    working = {name: data for name, data in changes.items() if not model.parameters[name].area.stored}
    fields = [name for name in changes if name not in working]
    if fields:
        keyboard.check_readable()
    known = learn(fields)
    while keyboard.readable and (unknown := unknown_routing(keyboard.reach, known.values, working)):
        known = learn(unknown)

    after, written = known.changed(changes), Written()
    planned = plan(model, known.values, working, use_bulk=False, again=working, mode=keyboard.mode)
    if unsent := [model.parameters[name] for name in planned.unsent if name in working]:
        refusal = Remark(f"Nothing was sent, because the {model.name} cannot now take ", listed(unsent))
        raise EKeysError(Remark(refusal, f". {keyboard.reach.advice}".strip()))
    writer = Writer(keyboard, planned.steps, after.stored, written)
    writer.send()
    if keyboard.readable:
        writer.verify()
    return after, list(changes), written
