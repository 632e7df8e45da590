"""What a player does on the Play page, and what the emulated keyboard's own keys then sound."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from app.ui.panels.tone_popup import TonePopup
from tests.ui.support import drag

HIGH_KEY, LOW_KEY = 72, 40
# Not that of the note which previews a tone, and which may come at any moment after it is chosen.
VELOCITY = 99


class Ear:
    """The notes that begin, by their parts: all, or those of one velocity."""

    def __init__(self, velocity=None):
        self.parts, self._velocity = [], velocity

    def values_changed(self, values):
        pass

    def performed(self, owner, message):
        if message[0] & 0xF0 == 0x90 and message[2] and self._velocity in (None, message[2]):
            self.parts.append(owner)


def by_hand(user, cable, action):
    """On the keyboard's own keys or panel."""
    done = []
    cable.rig.emulator.by_hand(action)
    cable.rig.emulator.by_hand(lambda panel: done.append(True) or [])
    user.wait(lambda: done)


def sounded_by(user, cable, note):
    """The parts that this key of the keyboard sounds."""
    user.rest()
    listeners, ear = cable.rig.machine.memory.listeners, Ear(VELOCITY)
    listeners.append(ear)
    by_hand(user, cable, lambda panel: panel.play(note, VELOCITY) + panel.play(note, 0))
    listeners.remove(ear)
    return ear.parts


def click(user, widget, at=None):
    assert widget.isVisible() and widget.isEnabled()
    user.actions += 1
    QTest.mouseClick(widget, Qt.MouseButton.LeftButton, pos=at or widget.rect().center())


def key(user, pressed):
    user.actions += 1
    QTest.keyClick(QApplication.focusWidget(), pressed)


def turn(user, knob, pixels):
    user.actions += 1
    drag(knob, 0, -pixels)


def pick(user, combo, text):
    click(user, combo)
    user.wait(combo.view().isVisible)
    user.actions += 2
    QTest.keyClicks(combo.view(), text)
    QTest.keyClick(combo.view(), Qt.Key.Key_Return)


def choose_tone(user, panel, name):
    click(user, panel.tone)
    search = next(one for one in user.window.findChildren(TonePopup) if one.isVisible()).browser.search
    user.actions += 2
    QTest.keyClicks(search, name)
    QTest.keyClick(search, Qt.Key.Key_Return)
