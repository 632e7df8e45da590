import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QApplication

from app.library.starters import seed
from app.library.store import Kind, Library, LibraryError
from app.sound import extra
from app.sound.responses import Response
from app.ui.pages.effects import EffectsPage
from app.ui.pages.effects.groups import grouped
from app.ui.pages.effects.saving import SaveDialog
from models.effects.effect_settings import names_of, types
from tests.ui.pages.effects_support import fully_read, listed, opener, pick, press
from tests.ui.support import FakeShell, answer, notices, on_part_1, open_page, unnamed

Key = Qt.Key


@pytest.fixture
def effects(qtbot, monkeypatch):
    return opener(qtbot, monkeypatch)


@pytest.fixture
def library():
    with Library() as opened:
        yield opened


def save(page, name, *also):
    page.panel.save_button.click()
    dialog = next(one for one in page.findChildren(SaveDialog) if one.isVisible())
    dialog.name.setText(name)
    for effect in also:
        dialog.boxes[effect].setChecked(True)
    dialog.save_button.click()
    page.activateWindow()
    QApplication.processEvents()


@pytest.mark.parametrize("model", ["e-96", "e-09", "dp90e"])
def test_every_parameter_has_a_control_that_writes_it(effects, model):
    page = effects(model)
    editor = page.editor
    assert editor.remote.sent == [] and unnamed(page) == []
    for name in sorted(names_of(editor.model), key=lambda name: name == "mfx.type"):
        scale = editor.parameter(name).scale
        data = next(one for one in map(scale.pack, (scale.high, scale.low)) if one != editor.values.get(name))
        control = page.reveal(name)
        assert control.isVisible() and control.hasFocus() and control.enter(scale.text(data))
        assert editor.remote.sent[-1] == {name: data}
    assert not page.audition.is_on and page.reveal("part.1.reverb") is None


@pytest.mark.parametrize("model", ["e-09", "dp90e"])
def test_every_type_shows_its_own_slots_within_the_page(effects, model):
    page = effects(model)
    page.setUpdatesEnabled(False)
    for setting in types(page.editor.model, "mfx"):
        page.reveal("mfx.type").enter(setting.name)
        QApplication.processEvents()
        slots = page.editor.model.gs.mfx.types[setting.values["mfx.type"]].slots
        controls = page.panel.knobs.controls
        assert [name for name in controls if name[4:].isdigit()] == [f"mfx.{number}" for number in slots]
        assert all(controls[f"mfx.{n}"].caption.endswith("†") == slot.undocumented for n, slot in slots.items())
        assert page.panel.knobs.minimumSizeHint().width() <= page.panel.scroll_area.viewport().width()
    assert page.minimumSizeHint().width() <= 1090 and page.minimumSizeHint().height() <= 545


def test_the_plot_does_not_say_thru_of_a_type_that_is_still_being_drawn(effects, qtbot):
    page = effects("e-09")
    page.show_effect("mfx")
    assert page.panel.plot.response.problem.startswith("Thru")
    page.reveal("mfx.type").enter("Rotary")
    qtbot.waitUntil(lambda: page.panel.plot.response.problem == "Drawing…")


def test_neighbours_share_a_heading_and_short_words_are_spelt_out():
    labels = {"a": "Cho Rate", "b": "Cho Dly", "c": "Hi Gain", "d": "Vowel 1", "e": "Vowel 2"}
    assert grouped(labels) == [
        ("Chorus", {"a": "Rate", "b": "Delay"}),
        ("", {"c": "High Gain"}),
        ("", {"d": "Vowel 1"}),
        ("", {"e": "Vowel 2"}),
    ]


def test_what_is_in_view_is_read_first(effects):
    page = effects(on_part_1("e-09", read=False))
    wanted = page.editor.remote.wanted[0]
    assert wanted.index("reverb.time") < wanted.index("part.1.mfx") < wanted.index("mfx.20")
    assert page.panel.browser.list.row_shown() == -1 and page.panel.advice.isHidden()


def test_a_large_screen_shows_all_the_effects_and_the_keys_follow_the_focus(effects, qtbot):
    page = effects("e-09")
    page.resize(1730, 900)
    qtbot.waitUntil(lambda: len(page.panels) == 3)
    QApplication.processEvents()
    assert sorted(page.panels, key=lambda effect: page.panels[effect].x()) == ["mfx", "chorus", "reverb"]
    page.panels["chorus"].browser.setFocus()
    press(Key.Key_S)
    assert page.user_presets.stars == {"chorus-2"}


def test_the_path_follows_the_part_through_the_insertion_effect(effects):
    page = effects("e-09")
    page.editor.select_part("keyboard.4")
    pick(page, "mfx", "Phaser")
    assert page.path.sends["reverb"].name == "keyboard.4.reverb" and not page.path.boxes["mfx"].is_fed
    assert "Right hand’s MFX switch is off" in page.panel.advice.label.text()
    page.panel.advice.button.click()
    QApplication.processEvents()
    assert page.editor.remote.sent[-1] == {"keyboard.4.mfx": b"\x01"} and page.panel.advice.isHidden()
    assert page.path.sends["reverb"].name == "mfx.reverb-send" and page.path.boxes["mfx"].is_fed
    assert [chip.owner for chip in page.panel.switches.chips if chip.is_on] == ["keyboard.4"]


def test_a_zero_send_is_raised_only_when_the_user_agrees(effects):
    page = effects()
    press(Key.Key_Left)
    assert "Part 1’s chorus send is at zero" in page.panel.advice.label.text() and page.editor.remote.sent == []
    page.panel.advice.button.click()
    assert page.editor.remote.sent == [{"part.1.chorus": b"\x40"}]


def test_a_pianos_part_is_connected_by_the_type(effects):
    page = effects("dp90e")
    heard = notices(page.editor)
    page.path.switch.turn(True)
    assert heard == ["Choose an EFX type first."] and page.editor.remote.sent == []
    pick(page, "mfx", "Phaser")
    page.path.switch.turn(True)
    assert page.editor.remote.sent[-1] == {"part.1.mfx": bytes.fromhex("01 20 00 00 00 00")}


def test_the_plot_follows_the_knobs_and_shows_the_other_side(effects, qtbot):
    page = effects()
    short, long = (Response(4.0, (0.0, -60.0), (0.0, -60.0), tail) for tail in (1.0, 3.0))
    for response, count in ((short, 1), (long, 2)):
        qtbot.waitUntil(lambda count=count: len(page.responses.requests) == count)
        page.responses.requests[-1][2](response)
        qtbot.waitUntil(lambda response=response: page.panel.plot.response == response)
        page.audition.begin_effects()
        page.reveal("reverb.time").enter("120")
    assert page.responses.requests[-1][1]["reverb.time"] == b"\x78" and page.panel.plot.ghost == short
    assert page.panel.plot.accessibleDescription() == "Silent after 3 s" and not page.panel.plot.grab().isNull()
    page.leave()
    assert page.responses.closed == 1


def test_a_type_with_no_rendering_says_so(effects):
    page = effects("dp90e")
    pick(page, "mfx", "Slicer")
    row = page.panel.browser.list.currentItem()
    assert row.data(Qt.ItemDataRole.AccessibleDescriptionRole) == "not previewed"
    assert page.panel.plot.response.problem.startswith("Not previewed")


def test_without_the_sound_extra_one_line_says_why(qtbot, monkeypatch):
    monkeypatch.setattr(extra, "find_spec", lambda name: None)
    page = open_page(qtbot, EffectsPage, fully_read("e-96"))
    qtbot.waitUntil(lambda: "is not installed" in page.panel.plot.response.problem)
    assert page.reveal("reverb.time").enter("90")


def test_stars_are_remembered_for_the_model_and_choose_nothing(effects, qtbot):
    page = effects()
    rows = page.panel.browser.list
    star = QPoint(rows.viewport().width() - 12, rows.visualItemRect(rows.item(5)).center().y())
    qtbot.mouseClick(rows.viewport(), Qt.MouseButton.LeftButton, pos=star)
    press(Key.Key_S)
    assert page.editor.remote.sent == []
    for model, starred in (("e-96", ["Hall 2", "Plate"]), ("e-56", [])):
        again = effects(model)
        again.panel.browser.show_group("starred")
        assert listed(again) == starred


def test_a_setting_is_saved_and_recalled_on_its_own(effects, library):
    page = effects("e-96", FakeShell(library))
    page.reveal("reverb.time").enter("111")
    page.reveal("reverb.send-to-chorus").enter("5")
    page.audition.toggle_dry()
    save(page, "Cave")
    (entry,) = library.search(kind=Kind.EFFECT)
    values = library.setup(entry.id).values
    assert values.keys() == set(names_of(page.editor.model, "reverb")) and values["reverb.level"] == b"\x40"
    other = effects("e-09", FakeShell(library))
    heard = notices(other.editor)
    other.reveal("chorus.rate").enter("99")
    other.panels["reverb"].browser.show_group("saved")
    pick(other, "reverb", "Cave")
    assert (other.editor.values["reverb.time"], other.editor.values["chorus.rate"]) == (b"\x6f", b"\x63")
    assert "Reverb send to chorus" in heard[0]


def test_an_insertion_setting_is_not_offered_to_the_other_family(effects, library):
    page = effects("e-09", FakeShell(library))
    pick(page, "mfx", "Phaser")
    answer(page.editor, {name: b"\x00" for name in names_of(page.editor.model) if name not in page.editor.values})
    save(page, "Swirl", "reverb")
    piano = effects("dp90e", FakeShell(library))
    for effect, names in (("mfx", []), ("reverb", ["Swirl"])):
        piano.show_effect(effect)
        piano.panel.browser.show_group("saved")
        assert listed(piano) == names


def test_the_arrows_visit_each_starter_setting(effects, library):
    seed(library)
    page = effects("e-09", FakeShell(library))
    heard = notices(page.editor)
    page.panel.browser.show_group("saved")
    assert len(page.panel.browser.settings) >= 12
    for setting in page.panel.browser.settings:
        press(Key.Key_Down)
        assert setting.values.items() <= page.editor.values.items()
    assert heard == []


def test_a_library_that_cannot_be_opened_is_explained(effects):
    def damaged():
        raise LibraryError("The library is damaged.")

    page = effects()
    page.shell.library = damaged
    page.panel.browser.show_group("saved")
    save(page, "Cave")
    assert page.panel.browser.list.when_empty == page.banner.label.text() == "The library is damaged."
    assert page.shell.notices == []
