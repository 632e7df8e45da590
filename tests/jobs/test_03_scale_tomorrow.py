"""Tomorrow, after power-on, get back the Arabic scale on all that I play, in one action."""

import pytest

from app.ui.pages.play.sounds import SoundsBar
from models.parameters import tunings
from tests.keyboard.rig import ALL
from tests.ui.support import show

RAST = tunings.to_data(tunings.preset("rast", None))


@pytest.mark.parametrize("model", ALL)
def test_the_scale_comes_back_with_one_click(qtbot, user, owner, model):
    owner(model)
    user.editor.want(user.editor.hand_names)
    user.rest()
    if model == "e-86":
        # Its arranger mode has no message for a scale.
        changes = {f"{part}.cutoff": b"\x30" for part in user.editor.hands.values()}
    else:
        changes = {f"{part}.scale-tuning": RAST for part in user.editor.hands.values()}
    assert user.editor.edit(changes)
    user.rest()
    user.window.shut_down(keep_work=False)

    machine = owner(model)
    bar = show(qtbot, SoundsBar(user.window.session.document, user.window), None)
    user.wait(bar.last.isVisible)
    user.rest()
    assert all(machine.values[name] != data for name, data in changes.items())
    user.actions = 0
    user.click(bar, "Bring back last sound")
    user.wait(lambda: changes.items() <= machine.values.items())
    assert (user.actions, bar.last.isVisible(), machine.breaches) == (1, False, {})


def test_a_pianos_layer_comes_back_with_the_same_click(user, owner):
    owner("dp90e")
    for text in ("Play through E-Keys", "I hear nothing"):
        user.click(user.window, text)
    user.editor.edit({"keys.layer.on": b"\x01", "part.4.scale-tuning": RAST})
    user.window.shut_down(keep_work=False)

    machine = owner("dp90e")
    user.wait(user.window.pages.page.sounds.last.isVisible)
    assert machine.arranger.local_control and "Rast tuning" in user.window.pages.page.sounds.last.toolTip()
    user.click(user.window, "Bring back last sound")
    user.rest()
    assert (machine.values["part.4.scale-tuning"], machine.arranger.local_control) == (RAST, False)
    assert not user.window.isWindowModified()
