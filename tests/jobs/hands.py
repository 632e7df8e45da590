from app.ui.widgets import Fader
from tests.ui.support import drag


def pull_fader(user, name, pixels=60):
    """Returns the value that it then shows."""
    user.press("Ctrl+1")
    # The E-09 opens on its other set of parts.
    user.editor.select_part(user.editor.model.parameters[name].owner)
    drag(next(one for one in user.window.findChildren(Fader) if one.name == name and one.isVisible()), 0, pixels)
    return user.editor.values[name]


def unplug(user, cable):
    cable.is_plugged, cable.port.vanished = False, True
    user.wait(lambda: "Not connected" in user.window.sidebar.indicator.state.text())


def plug_in(user, cable):
    cable.is_plugged = True
    user.wait(lambda: user.window.session.live)
    user.rest()
