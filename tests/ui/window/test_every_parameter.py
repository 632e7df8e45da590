"""Every parameter of every model has a control, and the control writes the parameter's own bytes."""

import pytest
from PySide6.QtCore import QCoreApplication, QEvent

from app.editing.document import Document
from app.keyboard.live.remote import StateUpdate
from app.library.store import Library
from app.ui.window.pages import PageStack, page_for
from models.instruments.catalog import INSTRUMENTS
from models.parameters import effects
from models.parameters.parameter import Area
from models.parameters.scales import Series, Steps, Text
from models.parameters.tones import ToneNumber
from models.planner import plan
from models.protocol.sysex import Packet
from models.setups import values
from tests.keyboard.rig import ALL, Rig
from tests.ui.support import FakeShell, connected, show


def another_value(editor, name):
    """Text for some value other than the one that it has."""
    scale, held = editor.parameter(name).scale, editor.values[name]
    if isinstance(scale, ToneNumber):
        return "0:9"
    if isinstance(scale, effects.PartEfx):
        return "on"
    if isinstance(scale, Text):
        return "Mine"
    if isinstance(scale, Series):
        return ",".join(["1"] * scale.size)
    if not isinstance(scale, Steps):
        return " ".join(["01"] * scale.size) if name != "mfx.type" else "Phaser"
    near = scale.raw(held) - 1, scale.raw(held) + 1, *range(scale.low, scale.high + 1)
    steps = (scale.pack(raw) for raw in near if scale.low <= raw <= scale.high)
    return next(scale.text(data) for data in steps if scale.holds(data) and scale.parse(scale.text(data)) != held)


def untried(model):
    """Where an earlier model has the very same parameters, a sample will do: the pages know no model by name."""
    earlier = [INSTRUMENTS[name] for name in ALL[: ALL.index(model.id)]]
    if any((one.gs, one.tones, one.memory) == (model.gs, model.tones, model.memory) for one in earlier):
        return [one for at, one in enumerate(model.visible) if not at % 23 or one.name == "mfx.type"]
    drums = [one for one in model.visible if one.area is Area.DRUMS]
    known = {one.name for one in drums if any(other.parameters.get(one.name) == one for other in earlier)}
    return [one for at, one in enumerate(model.visible) if one.name not in known or not at % 23]


@pytest.mark.exhaustive
@pytest.mark.parametrize("model", ALL)
def test_every_parameter_has_a_control_that_writes_its_bytes(qtbot, model):
    editor, machine = connected(model), Rig(model).machine
    model, sent = editor.model, editor.remote.sent
    pages = show(qtbot, PageStack(Document(editor), FakeShell(library := Library())))
    editor.receive(StateUpdate(0, machine.values, stored=machine.stored))
    # Drums first, while no new kit has made them unknown.
    for parameter in sorted(untried(model), key=lambda one: (not one.name.startswith("drum"), one.key == "rhythm")):
        name = parameter.name
        if name not in editor.values:
            editor.receive(StateUpdate(editor.remote.serial, {name: machine.values[name]}))
        typed = another_value(editor, name)
        expected = values.parse_value(model, editor.values, parameter, typed)[name]
        sent.clear()
        QCoreApplication.sendPostedEvents(None, QEvent.DeferredDelete)
        pages.show_page(page_for(model, parameter)).reveal(name).enter(typed)
        assert ([editor.values[name]] if parameter.local else [one[name] for one in sent]) == [expected], name
        assert not (parameter.local and any(sent)), name
        if parameter.address is not None and not isinstance(parameter.scale, ToneNumber):
            step = plan(model, {}, {name: expected}).steps[0]
            assert step.content == Packet(parameter.address, expected), name
    editor.attach(None)
    pages.leave()
    pages.hide()
    library.close()
