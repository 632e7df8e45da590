"""The page itself: the audition's bar, the signal's path and a panel for each effect."""

from functools import partial

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QKeyEvent, QKeySequence, QResizeEvent, QShortcut, QShowEvent
from PySide6.QtWidgets import QApplication, QHBoxLayout, QWidget

from app.editing.document import Document
from app.ui.page import Page, Shell
from app.ui.pages.effects.compare import CompareBar
from app.ui.pages.effects.header import Header
from app.ui.pages.effects.looper import Looper
from app.ui.pages.effects.panel import Panel
from app.ui.pages.effects.path import SignalPath
from app.ui.pages.effects.play_bar import PlayBar
from app.ui.pages.effects.plotter import Plotter
from app.ui.pages.effects.saving import SaveDialog
from app.ui.pages.effects.tour import Tour
from app.ui.pages.effects.user_presets import EffectPresets
from app.ui.panels.unplayed_line import UnplayedLine
from app.ui.widgets import GAP, Banner, bring_into_view, page_layout, parts_in_view
from app.ui.widgets.binding import watch
from models import words
from models.effects.effect_routing import route_names
from models.effects.effect_settings import TYPE_NAMES, effects_of, names_of
from models.errors import EKeysError
from models.parameters.parameter import Values

# From this size all the effects stand side by side.
_WIDE, _TALL = 1500, 800


class EffectsPage(Page):
    tallest = 1000
    uses_letters = True

    def __init__(self, document: Document, shell: Shell) -> None:
        super().__init__(document, shell)
        editor = self.editor
        self.effect, self._effects = "reverb", effects_of(editor.model)
        self.audition, self.looper = document.audition, Looper(editor, self)
        self.user_presets, self._plotter = EffectPresets(editor, shell, self), Plotter(editor, self)
        self.panels: dict[str, Panel] = {}
        self._side_by_side = False
        # A click on anything that takes no focus gives it to the list, and so the page's keys work.
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self._lay_out()
        self._connect()
        self.show_effect(self.effect)

    @property
    def panel(self) -> Panel:
        """The one that the keys and the tour act on."""
        return self._panel(self.effect)

    def show_effect(self, effect: str) -> None:
        self._aim_at(effect)
        self._arrange()

    def reveal(self, name: str) -> QWidget | None:
        parameter = self.editor.model.parameters.get(name)
        if parameter is None or parameter.hidden or parameter.owner not in self._effects:
            return None
        if parameter.owner != self.effect:
            self.show_effect(parameter.owner)
        control = self.panel.control(name)
        bring_into_view(control)
        self.editor.want([name])
        return control

    def leave(self) -> None:
        self.looper.stop()
        self.audition.end_if_unchanged()
        self._plotter.close()

    def toggle_play(self) -> None:
        if self.document.song.is_playing and not self.looper.is_playing:
            self.document.song.pause()
        if self.looper.is_playing:
            self.looper.stop()
            self.audition.end_if_unchanged()
            return
        self.looper.play()
        if self.looper.is_playing:
            self.audition.begin_effects()
            self.panel.browser.setFocus()

    def showEvent(self, event: QShowEvent) -> None:
        self.user_presets.changed.emit()
        self._want()
        self._refresh()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._soon.start()
        self._place_compare()
        if self._side_by_side != (roomy := self.width() >= _WIDE and self.height() >= _TALL):
            self._side_by_side = roomy
            # The page is on the screen first, and the other panels follow.
            QTimer.singleShot(0, self, self._arrange)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Only the keys that the control with the focus has no use for come here."""
        if event.key() == Qt.Key.Key_Space:
            if not event.isAutoRepeat():
                self.toggle_play()
        elif event.key() in (Qt.Key.Key_Left, Qt.Key.Key_Right):
            step = 1 if event.key() == Qt.Key.Key_Right else -1
            self._go_to(self._effects[(self._effects.index(self.effect) + step) % len(self._effects)])
        elif event.key() == Qt.Key.Key_Escape and self.audition.is_on:
            self._cancel()
        else:
            event.ignore()

    def _lay_out(self) -> None:
        self.header, self.banner = Header(self._keep, self._cancel), Banner()
        self.transport, self.compare = PlayBar(self.editor, self.looper), CompareBar(self.editor, self.audition)
        self.tour_button = Tour(
            self.editor, self.looper, self.toggle_play, lambda: self.panel.browser.list.step(1)
        ).button
        self.path = SignalPath(self.editor)
        column, bar, self._row = page_layout(self), QHBoxLayout(), QHBoxLayout()
        self._bar = bar
        column.setSpacing(7)
        bar.addWidget(self.transport)
        bar.addWidget(self.tour_button)
        bar.addStretch()
        bar.addWidget(self.compare, 1)
        column.addWidget(self.header)
        column.addLayout(bar)
        column.addWidget(self.banner)
        self.unplayed = UnplayedLine(self.document, column, self.shell.show_song_tones)
        column.addWidget(self.path)
        column.addLayout(self._row, 1)
        self._row.setSpacing(GAP)

    def _place_compare(self) -> None:
        """Beside Keep and Cancel, where the bar has no room for it."""
        taken = self.transport.sizeHint().width() + self.tour_button.sizeHint().width()
        fits = taken + self.compare.minimumSizeHint().width() + 4 * GAP <= self.width()
        if fits and self.compare.parent() is not self:
            self.header.take(self.compare)
            self._bar.addWidget(self.compare, 1)
        elif not fits and self.compare.parent() is self:
            self.header.add_first(self.compare)

    def _connect(self) -> None:
        editor = self.editor
        # Several changes in one turn are drawn once.
        self._soon = QTimer(self, singleShot=True, interval=0)
        self._soon.timeout.connect(self._refresh)
        routes = [name for owner in editor.model.parts for name in route_names(editor.model, owner)]
        watch(editor, [*names_of(editor.model), *routes], self, self._soon.start)
        watch(editor, [TYPE_NAMES[effect] for effect in self._effects], self, self._want)
        for signal in (self._plotter.answered, editor.silenced_changed, self.looper.changed, self.audition.changed):
            signal.connect(self._refresh_soon)
        editor.roles_changed.connect(self._refresh_soon)
        editor.part_selected.connect(self._want)
        editor.remote_changed.connect(self._want)
        self.transport.play_pressed.connect(self.toggle_play)
        self.transport.told.connect(self._tell)
        self.path.effect_chosen.connect(self._go_to)
        if isinstance(app := QApplication.instance(), QApplication):
            app.focusChanged.connect(self._follow_focus)
        keys = {
            "P": self.toggle_play,
            "T": self.tour_button.click,
            "C": self.audition.switch,
            "D": self.audition.toggle_dry,
            "S": lambda: self.panel.browser.star_present(),
            "K": self._keep,
        }
        for key, action in keys.items():
            shortcut = QShortcut(QKeySequence(key), self, action)
            shortcut.setContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
            shortcut.setAutoRepeat(False)

    def _panel(self, effect: str) -> Panel:
        if effect not in self.panels:
            self.panels[effect] = panel = Panel(self.editor, effect, self.audition, self.user_presets, self._plotter)
            panel.save_button.clicked.connect(lambda: self._read_and_save(effect))
            self._row.insertWidget(
                sum(one in self.panels for one in self._effects[: self._effects.index(effect)]), panel, 1
            )
        return self.panels[effect]

    def _arrange(self) -> None:
        shown = self._effects if self._side_by_side else [self.effect]
        for effect in shown:
            self._panel(effect).arrange(upright=self._side_by_side)
        for effect, panel in sorted(self.panels.items(), key=lambda item: item[0] in shown):
            panel.setVisible(effect in shown)
        self._want()
        self._refresh()

    def _aim_at(self, effect: str) -> None:
        self.effect = effect
        self.path.show_chosen(effect)
        self.setFocusProxy(self.panel.browser.list)

    def _go_to(self, effect: str) -> None:
        self.show_effect(effect)
        self.panel.browser.setFocus()

    def _follow_focus(self, _old: QWidget | None, new: QWidget | None) -> None:
        for effect, panel in self.panels.items():
            if self._side_by_side and new and effect != self.effect and panel.isAncestorOf(new):
                self._aim_at(effect)
                self._soon.start()

    def _want(self) -> None:
        """All of the effects, since an audition begins only when it could put them back."""
        if self.isVisible():
            editor, model = self.editor, self.editor.model
            switches = [f"{part.owner}.mfx" for part in parts_in_view(editor) if "mfx" in self._effects]
            types = [TYPE_NAMES[effect] for effect in self._effects]
            in_view = [*types, *names_of(model, self.effect), *route_names(model, editor.part)]
            editor.want(list(dict.fromkeys([*in_view, *names_of(model), *switches])))

    def _refresh_soon(self) -> None:
        self._soon.start()

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        self.header.refresh(self.audition, self.looper, self.compare.refresh(self.effect))
        self.path.refresh()
        for panel in self.panels.values():
            if not panel.isHidden():
                panel.refresh()

    def _keep(self) -> None:
        self.looper.stop()
        if self.audition.has_changes:
            self.shell.notify(self.tr("Kept what you were trying. One Undo takes it all back."))
        self.audition.keep()
        self.panel.browser.setFocus()

    def _cancel(self) -> None:
        self.looper.stop()
        self.audition.cancel()
        self.panel.browser.setFocus()

    def _tell(self, text: str, failed: bool) -> None:
        self.banner.say(text, "danger" if failed else "info", self.tr("Close"), partial(self.banner.say, ""))

    def _read_and_save(self, effect: str) -> None:
        names, ask = partial(names_of, self.editor.model), partial(self._ask_to_save, effect)
        self.editor.read_first.then(self.tr("Save the effects"), names, ask, key=self, overwrites=False)

    def _ask_to_save(self, effect: str) -> None:
        model, values = self.editor.model, self.audition.effects()
        dialog = SaveDialog(self, model, values, effect)
        dialog.accepted.connect(lambda: self._save(dialog.name.text(), values, names_of(model, *dialog.effects)))
        dialog.open()

    def _save(self, name: str, values: Values, names: list[str]) -> None:
        try:
            said = self.user_presets.save(name, {one: values[one] for one in names if one in values})
        except EKeysError as fault:
            self._tell(str(fault), True)
            return
        if unread := [self.editor.parameter(one).full_label for one in self.editor.unread(names)]:
            said += " " + self.tr("It lacks {0}, which the keyboard did not give.").format(words.listed(unread))
        self.shell.notify(said)
