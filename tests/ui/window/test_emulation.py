from PySide6.QtCore import QObject

from app.editing.session import Session
from app.keyboard.connect.connection import Connection
from app.sound.preview import Preview
from app.ui.dispatcher import MainThreadDispatcher
from app.ui.window import emulation
from models.instruments.catalog import E96
from tests.ui.window.conftest import SharedClock


def test_the_sound_starts_later_with_what_changed_meanwhile_unless_it_was_stopped(qtbot, monkeypatch):
    started, heard, parent = [], {}, QObject()
    monkeypatch.setattr(emulation, "_SOUND_DELAY_MS", 0)
    monkeypatch.setattr(Preview, "start", lambda preview: started.append(preview))
    monkeypatch.setattr(Preview, "values_changed", lambda preview, values: heard.update(values))
    sessions = [Session(E96, MainThreadDispatcher(parent), SharedClock()) for _ in range(2)]
    stopped, playing = (emulation.PreviewSound(parent, session, audible=True) for session in sessions)
    for session in sessions:
        session.connect_to(Connection(model=E96.id))
    stopped.stop()
    machine = sessions[1].emulator.machine
    machine.memory.write("part.1.level", b"\x21")
    assert not started
    qtbot.waitUntil(lambda: bool(started))
    assert (started, heard["part.1.level"]) == (machine.memory.listeners, b"\x21")
    playing.stop()
    for session in sessions:
        session.shut_down()
