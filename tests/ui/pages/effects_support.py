"""The Effects page with no sound process, on a recording keyboard or on the emulator in virtual time."""

from types import SimpleNamespace

from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from app.emulator.keyboard import EmulatedKeyboard, EmulatorPort
from app.emulator.machine import Machine
from app.keyboard.keyboard import Keyboard
from app.keyboard.live.live_keyboard import LiveKeyboard
from app.midi.clock import VirtualClock
from app.midi.link import Link
from app.ui.pages.effects import EffectsPage, plotter
from models.instruments.catalog import instrument
from models.parameters.effects import SLOTS
from models.setups.setup import Setup
from tests.ui.support import answer, editor_of, on_part_1, open_page


class RecordedResponses:
    def __init__(self):
        self.requests, self.closed = [], 0

    def request(self, model, values, effect, done):
        self.requests.append((effect, values, done))

    def close(self):
        self.closed += 1


def opener(qtbot, monkeypatch):
    def open_effects(editor="e-96", shell=None):
        responses = RecordedResponses()
        monkeypatch.setattr(plotter, "Responses", lambda: responses)
        page = open_page(qtbot, EffectsPage, fully_read(editor) if isinstance(editor, str) else editor, shell)
        page.responses = responses
        page.setFocus()
        return page

    return open_effects


def fully_read(model):
    editor = on_part_1(model)
    if editor.model.readable and editor.model.gs.mfx:
        answer(editor, {f"mfx.{slot}": b"\x00" for slot in SLOTS})
    return editor


def press(*keys):
    for key in keys:
        QTest.keyClick(QApplication.focusWidget(), key)
        QApplication.processEvents()


def listed(page):
    return [setting.name for setting in page.panel.browser.settings]


def pick(page, effect, name):
    page.show_effect(effect)
    page.setFocus()
    page.panel.browser.list.chosen.emit(listed(page).index(name))
    QApplication.processEvents()


class Wired:
    """An editor on the emulator, through the real link. Time passes only in `run`."""

    def __init__(self, model):
        found, self.clock = instrument(model), VirtualClock()
        self.machine, self.editor, self.sent = Machine(found), editor_of(Setup(model=found.id)), []
        self.link = Link(EmulatorPort(EmulatedKeyboard(self.machine), self.clock), self.clock)
        self.link.on_traffic = lambda traffic: traffic.outgoing and self.sent.append(traffic.message)
        events = SimpleNamespace(
            report=self.editor.receive, notice=self.editor.notice.emit, lyric=None, dump=None, played=len
        )
        self.live = LiveKeyboard(Keyboard(self.link, found), events)
        self.editor.attach(self.live)
        self.editor.select_part("part.1")

    def run(self, seconds):
        end = self.clock.now() + seconds
        while self.clock.now() < end:
            self.live.step()
            QApplication.processEvents()

    def sounding(self):
        notes = set()
        for status, *data in self.sent:
            if status & 0xE0 == 0x80:
                (notes.add if status & 0x10 and data[1] else notes.discard)((status & 0x0F, data[0]))
        return notes
