from importlib.resources import files

import pytest
from PySide6.QtCore import QPoint, QSize, Qt
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QTabWidget, QWidget

from app.ui import widgets
from app.ui.theme import apply_theme, colours, icon
from app.ui.theme.tokens import DARK, LIGHT
from tests.ui.support import drag, offline, show

LEFT = Qt.MouseButton.LeftButton


def contrast(one, other):
    def luminance(colour):
        channels = [c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in colour.getRgbF()[:3]]
        return sum(weight * channel for weight, channel in zip((0.2126, 0.7152, 0.0722), channels, strict=True))

    dark, light = sorted((luminance(one), luminance(other)))
    return (light + 0.05) / (dark + 0.05)


@pytest.mark.parametrize("shades", [LIGHT, DARK], ids=["light", "dark"])
def test_text_can_be_read_on_every_ground(shades):
    for ground in (shades.window, shades.surface, shades.raised, shades.sunken, shades.accent_soft):
        assert min(contrast(ink, ground) for ink in (shades.text, shades.muted)) >= 4.5
    assert contrast(shades.on_accent, shades.accent) >= 4.5


def test_the_theme_follows_the_system_unless_it_is_forced(qapp):
    apply_theme(qapp)
    qapp.styleHints().colorSchemeChanged.emit(Qt.ColorScheme.Dark)
    assert colours() is DARK and qapp.palette().window().color() == DARK.window
    apply_theme(qapp, "light")
    qapp.styleHints().colorSchemeChanged.emit(Qt.ColorScheme.Dark)
    assert colours() is LIGHT


def test_an_icon_is_tinted_at_each_paint_and_sharp_at_any_scale(qapp):
    star = icon("star-filled")
    for scheme, shades in (("dark", DARK), ("light", LIGHT)):
        apply_theme(qapp, scheme)
        image = star.pixmap(QSize(24, 24), 2).toImage()
        assert (image.width(), image.pixelColor(24, 24)) == (48, shades.text)


def test_every_icon_draws_something(qapp):
    names = [path.name[:-4] for path in files("resources").joinpath("icons").iterdir() if path.name.endswith(".svg")]
    assert len(names) > 30
    for name in names:
        image = icon(name).pixmap(16, 16).toImage()
        assert any(image.pixelColor(x, y).alpha() for x in range(16) for y in range(16)), name


def test_a_flow_wraps_and_fills(qtbot):
    page = QWidget()
    flow = widgets.FlowLayout(page, fill=True)
    cards = [widgets.Card("A title of some length") for _ in range(3)]
    for card in cards:
        flow.addWidget(card)
    width = cards[0].sizeHint().width() * 2 + 51
    show(qtbot, page, (width, 200))
    assert cards[0].y() == cards[1].y() < cards[2].y()
    assert cards[1].geometry().right() == cards[2].geometry().right() == width - 1


def test_reveal_turns_the_tab_scrolls_and_focuses(qtbot):
    tabs, scroll = QTabWidget(), widgets.PageScroll()
    tabs.addTab(QWidget(), "First")
    tabs.addTab(scroll, "Second")
    scroll.body.addSpacing(2000)
    scroll.body.addWidget(knob := widgets.Knob(offline(), "part.1.level"))
    show(qtbot, tabs)
    assert widgets.reveal(tabs, "part.1.pan") is None
    assert widgets.reveal(tabs, "part.1.level") is knob
    assert knob.hasFocus() and knob.visibleRegion().boundingRect() == knob.rect()


def test_a_banner_shows_plain_text_and_acts(qtbot):
    page, acted = QWidget(), []
    widgets.page_layout(page).addWidget(banner := widgets.Banner())
    show(qtbot, page)
    assert not banner.isVisible()
    banner.say("<b>Lost</b>", "warning", "Retry", lambda: acted.append(True))
    banner.button.click()
    assert banner.isVisible() and acted and banner.label.textFormat() == Qt.TextFormat.PlainText


def test_the_part_selector_sets_and_follows(qtbot):
    editor = offline("e-09")
    selector = show(qtbot, widgets.PartSelector(editor), (1000, 44))
    sets = selector.findChild(widgets.PartSetSwitch)
    qtbot.mouseClick(selector.row, LEFT, pos=selector.row.cell(5).center().toPoint())
    qtbot.mouseClick(sets, LEFT, pos=sets.cell(1).center().toPoint())
    assert editor.part == "keyboard.6"
    editor.select_part("part.12")
    assert (sets.text, selector.row.text) == ("Parts", "12")


def test_every_key_that_is_pressed_is_released(qtbot):
    piano, events = show(qtbot, widgets.PianoStrip(60, 72), (400, 80)), []
    piano.pressed.connect(lambda note, velocity: events.append(note))
    piano.released.connect(lambda note: events.append(-note))
    drag(piano, 100, 0, start=QPoint(25, 70))
    qtbot.mousePress(piano, LEFT, pos=piano.key_rect(61).center().toPoint())
    piano.hide()
    qtbot.mouseRelease(piano, LEFT)
    assert events == [60, -60, 62, -62, 64, -64, 61, -61]


def test_an_icon_outlives_being_copied(qapp):
    copy = QIcon(icon("star"))
    copy.setIsMask(True)
    assert not copy.pixmap(16, 16).isNull()
