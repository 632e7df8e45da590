"""Import a folder, find a sound, try it, put back what I had, and step through a set list on stage."""

import pytest
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QInputDialog

from app.emulator.panel import FrontPanel
from app.files.writer import write_file
from app.ui.pages.library import LibraryPage
from app.ui.pages.library.workspace import SET_LISTS
from models.instruments.catalog import instrument
from models.parameters.zones import Hand
from models.setups.sounds import sound_of
from models.setups.values import assign, tone_of
from tests.keyboard.rig import ALL
from tests.ui.pages.library_support import choose, click, listed, press, wait_for_jobs

TONES = {"Gig one": "Flute", "Gig two": "Vibraphone"}


def write_sounds(folder, model):
    folder.mkdir()
    right = model.hands[Hand.RIGHT]
    for name, tone in TONES.items():
        values = model.defaults | assign(model, {}, [(f"{right}.tone", tone)])
        write_file(folder / f"{name}.json", sound_of(model, values, {Hand.RIGHT: right}))


@pytest.mark.parametrize("model", ALL)
def test_from_a_folder_to_the_stage(qtbot, user, cable, owner, model, tmp_path, monkeypatch):
    machine = owner(model)
    [right] = FrontPanel(machine).right_hand

    def heard():
        return tone_of(machine.model, {f"{right}.tone": machine.values[f"{right}.tone"]}, right).name

    had = heard()
    write_sounds(tmp_path / "gig", instrument("e-56"))
    user.window.show_page("library")
    page = user.window.findChild(LibraryPage)
    space, browser = page.workspace, page.workspace.browser
    page.take_files([tmp_path / "gig"])
    wait_for_jobs(qtbot, space)
    user.window.activateWindow()
    user.wait(user.window.isActiveWindow)

    QTest.keyClicks(browser.filters.words, "gig")
    user.wait(lambda: listed(browser.list) == ["Gig two", "Gig one"])
    click(browser.list, 1)
    click(browser.try_button)
    user.wait(lambda: heard() == "Flute")
    click(browser.put_back)
    user.wait(lambda: heard() == had)

    monkeypatch.setattr(QInputDialog, "getText", lambda *args, **options: ("Friday", True))
    browser.list.select_rows([0, 1])
    choose(browser.more, "New set list")
    space.tabs.setCurrentIndex(SET_LISTS)
    stage = space.set_lists
    user.wait(lambda: stage.now.text() == "Ready")
    for name in listed(stage.steps):
        press("Space")
        # Nothing is left to read, so the step is made at once. test_sounds.py has its time on the wire.
        assert stage.now.text() == name
        user.wait(lambda name=name: heard() == TONES[name])
    assert (stage.position, machine.breaches) == (1, {})
