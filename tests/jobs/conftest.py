import pytest

from app.keyboard.connect.connection import Connection
from tests.keyboard.rig import Rig
from tests.ui.window.conftest import cable as cable
from tests.ui.window.conftest import user as user


@pytest.fixture
def owner(user, cable):
    """Starts the window on the user's own keyboard, which is at its power-on state."""

    def start(model, mode=None):
        cable.rig = Rig(model, mode=mode)
        user.open(model, Connection(input="UM-ONE in", output="UM-ONE out", model=model))
        user.wait(lambda: user.window.session.live)
        user.rest()
        return cable.rig.machine

    return start
