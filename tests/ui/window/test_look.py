"""The window on small and large screens, with longer words, and in the dark."""

import pytest
from PySide6.QtCore import QLocale, QPoint, QRect
from PySide6.QtWidgets import QFileDialog, QTabBar, QToolButton, QToolTip

from app.editing.songs.loading import load_song
from app.files.midi_file import write_midi
from app.keyboard.connect.connection import Connection
from app.ui import remembered
from app.ui.pages.library.entry_list import when
from app.ui.settings import settings
from app.ui.theme import colours, tokens
from app.ui.widgets import Control, Mark, label
from app.ui.widgets.marks import marks_of
from app.ui.window.pages import pages_of
from app.ui.window.theme_menu import ThemeMenu
from tests.ui.fitting import larger_text, misfits, settle
from tests.ui.support import type_in

SMALL = (960, 540)


def place(widget):
    return QRect(widget.mapTo(widget.window(), QPoint()), widget.size())


def is_in_sight(widget):
    return widget.isVisible() and widget.visibleRegion().boundingRect() == widget.rect()


def open_song(user):
    """It has notes for part 2 alone."""
    song = load_song(write_midi([b"\x91\x3c\x40", b"\x81\x3c\x00"], "Tune"), "tune.mid", user.editor.model)
    user.answers.append(lambda dialog: dialog.buttons.buttons()[0].click())
    user.window.files.songs.open(song)
    user.wait(lambda: user.window.session.document.song.loaded)


@pytest.mark.parametrize(("model", "has_song"), [("e-56", False), ("e-86", False), ("e-09", False), ("dp90e", True)])
def test_every_page_fits_a_small_window_with_larger_and_longer_text(user, model, has_song):
    with larger_text(1, longer=True):
        # With a connection given, it does not wait for the whole keyboard to be read.
        window = user.open(model, Connection(model=model), size=SMALL)
        user.wait(lambda: window.session.live)
        if has_song:
            open_song(user)
        found = []
        for kind in pages_of(user.editor.model):
            window.show_page(kind.key)
            found += misfits(window)
            for tabs in [one for one in window.pages.page.findChildren(QTabBar) if one.isVisible()]:
                for index in range(tabs.count()):
                    tabs.setCurrentIndex(index)
                    found += misfits(window)
        if user.editor.model.gs.mfx:
            window.views.reveal("mfx.type")
            found += misfits(window)
        assert sorted(set(found)) == []
        assert (window.size().toTuple(), window.sidebar.pages.verticalScrollBar().maximum()) == (SMALL, 0)


def test_trying_a_sound_in_a_small_window_hides_no_page_and_no_button(user):
    window = user.open("e-56", size=SMALL)
    sounds = window.pages.page.sounds
    user.wait(sounds.chooser.count)
    sounds.chooser.activated.emit(0)
    user.wait(window.sidebar.audition.isVisible)
    assert misfits(window) == [] and window.sidebar.pages.verticalScrollBar().maximum() == 0
    window.show_page("effects")
    settle()
    assert is_in_sight(window.pages.page.header.keep_button) and is_in_sight(window.pages.page.compare.dry_button)


def test_the_mixer_of_a_song_on_a_piano(user):
    window = user.open("dp90e", size=SMALL)
    window.show_page("mixer")
    page = window.pages.page
    controls = page.findChildren(Control)
    assert any(Mark.UNREAD in one.marks for one in controls) and not any(one.drawn_marks for one in controls)
    assert "Nothing can be read back" in window.statusBar().legend.accessibleDescription()
    open_song(user)
    settle()
    strips = page.strip_row.strips
    assert [strip.owner for strip in strips if not strip.is_dimmed] == ["part.2"]
    assert is_in_sight(strips[-1].solo) and page.knob_choice.isVisible()
    assert page.reveal("part.2.reverb").isVisible() and not strips[0].controls["pan"].isVisible()
    window.resize(2560, 1440)
    settle()
    assert strips[0].controls["pan"].isVisible() and 200 < strips[0].controls["level"].height() < 450


def test_a_notice_is_said_once_and_covers_nothing_that_matters(user):
    window = user.open("dp90e")
    toast = window.notices.toast
    window.notify("A long notice. " * 12)
    user.press("F8")
    settle()
    assert not place(toast).intersects(place(window.statusBar().legend))
    assert window.children().index(toast) > window.children().index(window.views.monitor)
    assert is_in_sight(window.pages.page.keys.piano)
    type_in(window.views.reveal("part.4.level"), "999")
    assert "127" in QToolTip.text() and not toast.isVisible()


def test_the_theme_is_chosen_and_remembered(user):
    light, dark, system = user.open("dp90e").findChild(ThemeMenu).actions()
    assert system.isChecked()
    dark.trigger()
    assert (colours(), remembered.scheme(), system.isChecked()) == (tokens.DARK, "dark", False)
    dialog = QFileDialog(options=QFileDialog.Option.DontUseNativeDialog)
    for name in ("backButton", "forwardButton", "toParentButton"):
        arrow = dialog.findChild(QToolButton, name)
        arrow.ensurePolished()
        image = arrow.icon().pixmap(16).toImage()
        dots = [image.pixelColor(x, y) for x in range(image.width()) for y in range(image.height())]
        assert min(dot.lightness() for dot in dots if dot.alpha() > 200) > 100
    light.trigger()
    assert colours() is tokens.LIGHT
    settings().setValue("window/theme", "purple")
    assert remembered.scheme() is None


def test_a_date_keeps_its_order_in_an_arabic_locale():
    usual = QLocale()
    QLocale.setDefault(QLocale("ar_EG"))
    try:
        assert when(1_718_452_800).split()[1:3] == ["Jun", "2024,"]
    finally:
        QLocale.setDefault(usual)


def test_a_word_that_is_too_long_for_its_line_is_broken(qtbot):
    made = label("A_song_whose_name_has_no_spaces_in_it_at_all", wrap=True)
    qtbot.addWidget(made)
    assert made.heightForWidth(made.minimumSizeHint().width() // 2) >= 2 * made.fontMetrics().height()


def test_on_a_piano_a_default_that_is_sent_is_not_marked_as_changed(user):
    user.open("dp90e")
    user.editor.apply({"part.4.level": b"\x64", "part.4.reverb": b"\x01"}, "Sound")
    assert [Mark.CHANGED in marks_of(user.editor, f"part.4.{key}") for key in ("level", "reverb")] == [False, True]


def test_a_small_window_names_both_sides_of_an_audition_above_their_buttons(user):
    window = user.open("dp90e", size=SMALL)
    window.show_page("effects")
    window.session.document.audition.try_effects({"reverb.macro": b"\x05", "chorus.macro": b"\x05"})
    user.wait(lambda: "A: Hall 2, Chorus 3   ·   B: Plate, Flanger" in window.pages.page.header.subtitle.text())
