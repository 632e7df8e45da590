from PySide6.QtCore import QObject

from app.sound.preview import Preview
from app.ui.window import emulation
from models.instruments.catalog import E96


def test_the_sound_starts_later_with_what_changed_meanwhile_unless_it_was_hushed(qtbot, monkeypatch):
    started, heard, parent = [], {}, QObject()
    monkeypatch.setattr(emulation, "_SOUND_DELAY_MS", 0)
    monkeypatch.setattr(Preview, "start", lambda preview: started.append(preview))
    monkeypatch.setattr(Preview, "values_changed", lambda preview, values: heard.update(values))
    hushed, playing = (emulation.Emulation(parent, audible=True) for _ in range(2))
    for one in (hushed, playing):
        one.switch_on(E96, 0x10)
    hushed.hush()
    playing.keyboard.machine.memory.write("part.1.level", b"\x21")
    assert not started
    qtbot.waitUntil(lambda: bool(started))
    assert started == playing.keyboard.machine.memory.listeners
    assert heard["part.1.level"] == b"\x21"
    playing.hush()
