"""The page itself: the part's choice, its tone browser and its sections."""

from PySide6.QtCore import QSignalBlocker, QTimer
from PySide6.QtGui import QResizeEvent, QShowEvent
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QMenu, QTabBar, QVBoxLayout, QWidget

from app.editing.document import Document
from app.ui.page import Page, Shell
from app.ui.pages.part.sections import Sections
from app.ui.panels.part_actions import PartActions
from app.ui.panels.tone_browser import ToneBrowser
from app.ui.panels.unplayed_line import UnplayedLine
from app.ui.widgets import (
    GAP,
    Card,
    PageHeader,
    PageScroll,
    PartSelector,
    PartSetSwitch,
    bring_into_view,
    button,
    page_layout,
)
from models.setups.side_effects import drum_map

# From this width there are no tabs.
_WIDE = 1680
# Below this one the tones get a tab of their own, before the sections.
_NARROW = 1040


class PartPage(Page):
    def __init__(self, document: Document, shell: Shell) -> None:
        super().__init__(document, shell)
        editor = self.editor
        self.part_actions = PartActions(editor, self)
        self.browser = ToneBrowser(document, editor.part)
        self.sections = Sections(editor, self)
        self.header, self.tabs, self.scroll_area = PageHeader(""), QTabBar(), PageScroll()
        self._grid, self._wide, self._narrow = QGridLayout(), False, False
        self._shown_part = editor.part
        self._fill_header()
        self._lay_out()
        editor.part_selected.connect(self._part_selected)
        editor.roles_changed.connect(self._part_selected)
        editor.remote_changed.connect(self._part_selected)
        self._show_part()

    def reveal(self, name: str) -> QWidget | None:
        parameter = self.editor.model.parameters.get(name)
        if parameter is None or parameter.owner not in self.editor.model.parts:
            return None
        if parameter.key != "tone" and parameter.key not in self.sections.keys:
            return None
        self.editor.select_part(parameter.owner)
        self._show_part()
        control: QWidget = self.browser.current
        if parameter.key != "tone":
            self.tabs.setCurrentIndex(self.sections.index_of(parameter.key) + self._narrow)
            control = self.sections.controls[parameter.key]
        elif self._narrow:
            self.tabs.setCurrentIndex(0)
        bring_into_view(control)
        self.editor.want([name])
        return control

    def showEvent(self, event: QShowEvent) -> None:
        self._show_part()
        self._want()

    def resizeEvent(self, event: QResizeEvent) -> None:
        if self._narrow != (narrow := self.width() < _NARROW):
            self._set_narrow(narrow)
        self._size_tones()
        if self._wide != (wide := self.width() >= _WIDE):
            self._wide = wide
            self.tabs.setVisible(not wide)
            # The page is on the screen first, and the other sections follow.
            QTimer.singleShot(0, self, self._arrange)

    def _size_tones(self) -> None:
        """They give some of their width to a section that needs it."""
        spare = self.width() - self._grid.minimumSize().width() - 5 * GAP
        width = max(min(max(round(self.width() * 0.23), 384), 480, spare), 300)
        self._left.setMinimumWidth(0 if self._narrow else width)
        self._left.setMaximumWidth(self.width() if self._narrow else width)

    def _set_narrow(self, narrow: bool) -> None:
        self._narrow = narrow
        with QSignalBlocker(self.tabs):
            self.tabs.insertTab(0, self.tr("Tone")) if narrow else self.tabs.removeTab(0)
        (self._row if narrow else self._right).removeWidget(self._left)
        self._right.insertWidget(1, self._left) if narrow else self._row.insertWidget(0, self._left)
        self._arrange()

    @property
    def _section(self) -> int:
        """That of the tab, which is -1 for the tones."""
        return self.tabs.currentIndex() - self._narrow

    def _fill_header(self) -> None:
        editor, actions = self.editor, self.part_actions
        self.copy_button = button(self.tr("Copy"), lambda: actions.copy(editor.part), "copy")
        self.paste_button = button(self.tr("Paste"), lambda: actions.paste(editor.part), "paste")
        self.swap_button = button(self.tr("Swap with") + "  ", None, "compare")
        self.swap_button.setMenu(menu := QMenu(self))
        menu.aboutToShow.connect(lambda: actions.fill_swap_menu(menu, editor.part))
        self.initialise_button = button(self.tr("Initialise"), lambda: actions.initialise(editor.part), "reset")
        self.initialise_button.setToolTip(self.tr("Sets the whole part to its defaults. It can be undone."))
        actions.copied.connect(self._show_clipboard)
        self.header.add(
            PartSetSwitch(editor), self.copy_button, self.paste_button, self.swap_button, self.initialise_button
        )

    def _lay_out(self) -> None:
        column, row, right = page_layout(self), QHBoxLayout(), QVBoxLayout()
        column.setSpacing(8)
        column.addWidget(self.header)
        column.addWidget(PartSelector(self.editor, with_sets=False))
        column.addLayout(row, 1)
        self._left, self._browser_card = QWidget(), Card()
        left = QVBoxLayout(self._left)
        left.setContentsMargins(0, 0, 0, 0)
        # Here it takes its room from the list of tones, and no section has to scroll.
        self.unplayed = UnplayedLine(self.document, left, self.shell.show_song_tones)
        left.addWidget(self._browser_card, 1)
        self._browser_card.body.setContentsMargins(8, 8, 8, 8)
        self._browser_card.body.addWidget(self.browser)
        self._row, self._right = row, right
        row.setSpacing(GAP)
        row.addWidget(self._left)
        row.addLayout(right, 1)
        right.setSpacing(6)
        right.addWidget(self.tabs)
        right.addWidget(self.scroll_area, 1)
        self.scroll_area.body.addLayout(self._grid)
        self.tabs.setAccessibleName(self.tr("Sections"))
        self.tabs.setExpanding(False)
        self.tabs.setUsesScrollButtons(False)
        for title in self.sections.titles:
            self.tabs.addTab(title)
        self.tabs.currentChanged.connect(self._arrange)
        self._arrange()

    def _arrange(self) -> None:
        """The tab's section; or, where there is room, all of them in two columns."""
        has_tones = not self._narrow or self._section < 0
        self._browser_card.setVisible(has_tones)
        self.scroll_area.setVisible(self._section >= 0)
        shown = range(self.tabs.count()) if self._wide else [max(self._section, 0)]
        for index, section in self.sections.built.items():
            self._grid.removeWidget(section)
            if index not in shown:
                section.hide()
        for place, index in enumerate(shown):
            self._grid.addWidget(self.sections.widget(index), *divmod(place, 2))
            self.sections.widget(index).show()
        for line in (0, 1):
            self._grid.setColumnStretch(line, int(self._wide or not line))
            self._grid.setRowStretch(line, int(self._wide or not line))
        self._size_tones()
        self._want()

    def _part_selected(self) -> None:
        """While another page is showing, this one catches up later."""
        if self.isVisible():
            self._show_part()
            self._want()

    def _show_part(self) -> None:
        role = self.editor.roles[self.editor.part]
        part = role.part
        self.header.title.setText(role.name if role.hand else part.title)
        self.header.subtitle.setText(" · ".join(filter(None, (part.title, part.role))) if role.hand else role.name)
        self._show_clipboard()
        if part.owner != self._shown_part:
            self._shown_part = part.owner
            self.browser.show_part(part.owner)
            self.sections.show_part(part.owner)

    def _show_clipboard(self) -> None:
        copied = self.part_actions.clipboard
        self.paste_button.setEnabled(copied is not None)
        self.paste_button.setToolTip(self.tr("Pastes {0} here.").format(copied.title) if copied else "")

    def _want(self) -> None:
        """A drum part's map comes last: undoing a change of kit needs it."""
        if not self.isVisible():
            return
        editor, owner = self.editor, self.editor.part
        in_view = sorted(self.sections.keys, key=lambda key: self.sections.index_of(key) != self._section)
        keys = dict.fromkeys(("tone", "rhythm", "rx-channel", *in_view))
        drums = editor.model.drum_maps.get(drum_map(editor.model, editor.values, owner), ())
        editor.want([*(f"{owner}.{key}" for key in keys), *drums])
