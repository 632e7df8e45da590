import random

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from app.keyboard.diagnostics.trace import KEPT_MESSAGES
from app.midi.link import Traffic
from app.ui.window.pages import pages_of
from tests.keyboard.rig import ALL, readable
from tests.ui.support import unnamed

LEVEL = "part.1.level"


def test_a_keyboard_with_no_dump_is_read_value_by_value(user):
    user.reads_every_value = True
    user.open("e-09")
    assert user.editor.values == readable(user.machine.model, user.machine.values) and not user.machine.breaches


def test_undoing_a_macro_or_a_kit_brings_back_all_that_it_overwrote(user):
    window = user.open()
    user.machine.scramble(3)
    user.machine.memory.put({f"part.{n}.rhythm": bytes([n == 10]) for n in range(1, 17)})
    before = dict(user.machine.values)
    window.transfers.read_again()
    user.wait(lambda: user.editor.values == readable(user.machine.model, before))
    user.enter("reverb.macro", "Delay" if before["reverb.macro"] == b"\x05" else "Plate")
    user.enter("part.10.tone", "Jazz")
    user.rest()
    assert user.machine.values["drum.1.38.level"] != before["drum.1.38.level"]
    for _ in range(2):
        user.press("Ctrl+Z")
    user.rest()
    assert (user.machine.values, user.machine.breaches) == (before, {})


def test_undo_takes_back_a_tone_that_differs_only_in_a_bank_that_cannot_be_read(user):
    user.open("e-09")
    before = dict(user.machine.values)
    for owner in ("keyboard.4", "keyboard.10"):
        other = bytes([before[f"{owner}.tone-lsb"][0] + 1])
        user.editor.edit({f"{owner}.tone": before[f"{owner}.tone"], f"{owner}.tone-lsb": other})
        user.rest()
        assert user.machine.values[f"{owner}.tone-lsb"] != before[f"{owner}.tone-lsb"]
        user.press("Ctrl+Z")
    user.rest()
    assert (user.machine.values, user.machine.breaches) == (before, {})


def test_a_kit_waits_for_its_drum_map_to_be_read(user):
    window = user.open()
    user.machine.memory.write("drum.1.38.level", b"\x05")
    live, unread = window.session.live, dict.fromkeys(user.editor.model.drum_maps[1])
    live._asked.append(lambda: live.state.learn(unread))
    user.wait(lambda: "drum.1.38.level" not in user.editor.values)
    user.editor.edit({"part.10.tone": b"\x00\x20"})
    user.wait(lambda: user.machine.values["part.10.tone"] == b"\x00\x20")
    user.press("Ctrl+Z")
    user.rest()
    assert user.machine.values["drum.1.38.level"] == b"\x05"


def test_a_and_b_keep_their_own_edits_and_undo_goes_back_across_them(user):
    window = user.open()

    def levels():
        user.rest()
        return (
            user.machine.values[LEVEL][0],
            user.machine.values["part.2.level"][0],
            window.session.document.sides.is_on_b,
        )

    user.enter(LEVEL, "10")
    user.press("Ctrl+B")
    assert levels() == (100, 100, True)
    user.enter("part.2.level", "20")
    user.press("Ctrl+B")
    assert levels() == (10, 100, False)
    user.press("Ctrl+Z")
    assert levels() == (100, 20, True)
    user.press("Ctrl+B")
    user.press("Ctrl+B")
    assert levels() == (100, 20, True)


@pytest.mark.parametrize(("answer", "level"), [("Keep", 50), ("Cancel", 0)])
def test_a_morph_is_heard_at_once_and_then_kept_or_cancelled(user, answer, level):
    user.open()
    user.enter(LEVEL, "0")

    def slide(dialog):
        user.wait(dialog.slider.isEnabled)
        for percent in (80, 50):
            dialog.slider.setValue(percent)
            user.rest()
            assert user.machine.values[LEVEL][0] == percent
        user.click(dialog, answer)

    user.command("morph", slide)
    user.rest()
    assert (user.machine.values[LEVEL][0], len(user.editor.history.done)) == (level, 1 + (answer == "Keep"))


@pytest.mark.parametrize("model", ["e-96", "e-09", "dp90e"])
def test_a_surprise_is_one_undo_step(user, model):
    window = user.open(model)
    hand = user.editor.part
    before, window.variations.chance = dict(user.machine.values), random.Random(1)
    user.command("dice")
    user.rest()
    assert user.machine.values[f"{hand}.tone"] != before[f"{hand}.tone"]
    user.command("undo")
    user.rest()
    changed = {name for name, data in before.items() if user.machine.values[name] != data}
    assert (changed - {f"{hand}.rx-bank-lsb"}, user.machine.breaches) == (set(), {})


def test_find_goes_to_the_control(user, qtbot):
    window = user.open()

    def find(dialog):
        qtbot.keyClicks(dialog.words, "part 4 cutoff")
        qtbot.keyClick(dialog.words, Qt.Key_Return)

    user.press("Ctrl+F", find)
    assert (window.pages.key, user.editor.part, window.focusWidget().name) == ("part", "part.4", "part.4.cutoff")


def test_the_computers_keys_play_and_panic_stops_them(user, qtbot):
    heard = []
    user.open()

    class Ear:
        def values_changed(self, values):
            pass

        def performed(self, owner, message):
            heard.append((owner, message.hex()))

    user.machine.listen(Ear())
    user.press("Ctrl+K")
    qtbot.keyClick(QApplication.focusWidget(), Qt.Key_Z)
    qtbot.keyPress(QApplication.focusWidget(), Qt.Key_D)
    user.wait(lambda: heard == [("part.4", "933464")])
    user.press("Ctrl+.")
    user.wait(lambda: ("part.4", "833400") in heard and ("part.16", "bf7b00") in heard)


def test_a_dump_from_the_panel_lands_in_the_library(user):
    window = user.open("e-56")
    live, packets = window.session.live, user.machine.stored["user.12"]
    dump = [user.editor.model.memory.protocol.dt1(packet) for packet in packets]
    live._asked.append(lambda: user.emulator.queue_output(dump, live.keyboard.link.clock.now() + 2, is_dump=True))
    user.wait(window.notices.offers.isVisible)
    assert window.library().setup(window.library().search("dump")[0].id).stored == {"user.12": packets}


def test_the_monitor_explains_filters_and_sends(user):
    window = user.open()
    user.press("F8")
    monitor = window.views.monitor.widget()
    monitor.words.setText("part 4 level")
    user.enter("part.4.level", "87")
    user.wait(lambda: len(monitor.shown.lines) == 3)
    assert [(line.outgoing, line.meaning.text) for line in monitor.shown.lines] == [
        (True, "Part 4 level = 87"),
        (True, "Request: Part 4 level"),
        (False, "Part 4 level = 87"),
    ]
    monitor.hex.setText("F0 41 10 42 12 40 01 30 02 0C F7")
    assert ("checksum is 0C" in monitor.meaning.text(), monitor.send.isEnabled()) == (True, False)
    monitor.hex.setText("F0 41 10 42 12 40 01 30 02 0D F7")
    assert monitor.meaning.text() == "Reverb type = Room 3"
    user.answers = ["Send"]
    monitor.send.click()
    user.wait(lambda: user.editor.values.get("reverb.macro") == user.machine.values["reverb.macro"] == b"\x02")


def test_the_monitor_stays_bounded_under_a_flood(user):
    window = user.open()
    user.press("F8")
    for _ in range(30):
        for count in range(1000):
            window.session.trace.add(Traffic(count, False, b"\x90\x3c\x40"))
        window.views.monitor.widget()._take()
    monitor = window.views.monitor.widget()
    assert len(monitor.shown.lines) == KEPT_MESSAGES
    assert "too fast to be listed" in monitor.meaning.text()


@pytest.mark.parametrize("model", ALL)
def test_every_page_opens_fits_has_names_and_sends_nothing(user, model):
    window = user.open(model)
    before = dict(user.machine.values), dict(user.machine.stored)
    for kind in pages_of(user.editor.model):
        window.show_page(kind.key)
        QApplication.processEvents()
        page = window.pages.currentWidget()
        assert page.minimumSizeHint().boundedTo(page.size()) == page.minimumSizeHint(), kind.key
        assert unnamed(window) == [], kind.key
    user.rest()
    assert ((user.machine.values, user.machine.stored), user.machine.breaches) == (before, {})
    assert not window.isWindowModified()
