"""Finding, trying and looking after entries."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QPoint, Qt, Signal
from PySide6.QtWidgets import QHBoxLayout, QMenu, QPushButton, QVBoxLayout, QWidget

from app.editing.audition import Subject
from app.editing.hands.edits import switch_advice
from app.editing.hands.sounds import LIBRARY_ENTRY
from app.editing.history import View
from app.library.entry import BEST_RATING, Kind
from app.library.store import Entry
from app.ui.pages.library.context import LibraryContext
from app.ui.pages.library.details import Details
from app.ui.pages.library.entry_list import EntryList
from app.ui.pages.library.filters import Filters
from app.ui.pages.library.widgets import KeyBindings, menu_button, row_of, selected_rows, with_native_keys
from app.ui.widgets import GAP, button
from models.errors import BadValue
from models.parameters.parameter import Values


class EntryBrowser(QWidget):
    # A line on how many entries are listed.
    counted = Signal(str)

    def __init__(self, context: LibraryContext, fill_menu: Callable[[QMenu], None], parent: QWidget) -> None:
        super().__init__(parent)
        self._context, self._audition, self._fill_menu = context, context.document.audition, fill_menu
        self._ids: list[int] = []
        self.filters = Filters(context)
        self.list = EntryList(context, self.tr("Entries"))
        self.details = Details(context, self._buttons())
        self.details.setMinimumWidth(390)
        self.details.setMaximumWidth(640)
        panes = QHBoxLayout()
        panes.addWidget(self.list, 3)
        panes.addWidget(self.details, 2)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(GAP)
        column.addWidget(self.filters)
        column.addLayout(panes, 1)
        self._set_keys()
        self.setFocusProxy(self.list)
        self.filters.changed.connect(self._search)
        self.list.selectionModel().selectionChanged.connect(self._show_selected)
        self.list.doubleClicked.connect(self.try_selected)
        self.list.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.list.customContextMenuRequested.connect(self._pop_up)
        self._audition.changed.connect(self._offer)
        context.changed.connect(self.refresh)

    def refresh(self) -> None:
        """The selection and the place in the list stay."""
        bar, row = self.list.verticalScrollBar(), self.list.currentIndex().row()
        place = bar.value()
        with self._context.guard():
            self.filters.refresh_tags()
            self._fill({self._ids[one] for one in selected_rows(self.list)}, row)
        self.list.doItemsLayout()
        bar.setValue(place)

    def reveal(self, entry_id: int, rename: bool) -> None:
        self._context.refresh()
        if entry_id not in self._ids:
            self.filters.clear()
        self.list.select_rows([row for row, one in enumerate(self._ids) if one == entry_id])
        self.list.scrollTo(self.list.currentIndex())
        if rename:
            self.details.rename()

    def try_selected(self) -> None:
        """Only working memory is ever tried. A file that is kept whole is opened."""
        context, entry, setup, part = self._context, self.details.entry, self.details.setup, self._context.editor.part
        if entry is None or setup is None:
            return
        if entry.kind in context.openers:
            context.openers[entry.kind](entry)
            return

        def values() -> Values:
            carried, remarks = context.placed(entry, setup, part)
            if not carried.values:
                raise BadValue(" ".join(remarks) or self.tr("None of its settings can be used on this part."))
            return carried.values

        def tell() -> None:
            said = [self.tr("Trying “{0}”.").format(entry.name), *context.placed(entry, setup, part)[1]]
            said += filter(None, [switch_advice(context.editor)]) if entry.kind is Kind.SOUND else []
            said += [self.tr("Its user programs and other stored memory are not sent.")] if setup.stored else []
            said += [] if context.editor.remote else [self.tr("No keyboard is connected, so it is only in the editor.")]
            context.shell.notify(" ".join(said))

        with context.guard():
            if setup.is_empty:
                raise BadValue(self.tr("“{0}” holds no settings to try.").format(entry.name))
            if not setup.values:
                stored = self.tr("“{0}” would overwrite what the keyboard stores, so it cannot be tried. Use Restore.")
                raise BadValue(stored.format(entry.name))
            subject = Subject(LIBRARY_ENTRY, entry.name, entry.id)
            if entry.kind is Kind.SOUND:
                context.document.sounds.try_sound(setup, subject, lambda remarks: tell())
            else:
                self._audition.try_values(subject, values, tell)

    def keep_tried(self) -> None:
        if subject := self._audition.subject:
            self._audition.keep()
            self._context.shell.notify(self.tr("Kept “{0}”. Undo takes it back.").format(subject.title))

    def restore_selected(self) -> None:
        if self.details.entry and self.details.setup:
            # Otherwise the safety copy would be of what is being tried.
            if self._tried_id() is not None:
                self._audition.cancel()
            self._context.shell.restore(self.details.setup, self.details.entry.name)

    def delete_selected(self) -> None:
        """To the bin; or, from the bin and after a question, for good."""
        context, entries = self._context, self.list.selected()
        if not entries:
            return
        ids, named = [entry.id for entry in entries], self._named(entries)
        with context.changing():
            if not entries[0].in_bin:
                delete, undelete = partial(context.library.delete, ids), partial(context.library.undelete, ids)
                context.make_step(self.tr("Move {0} to the bin").format(named), View.LIBRARY, delete, undelete)
                context.banner.say(self.tr("Moved {0} to the bin. Undo takes it out again.").format(named))
            elif context.shell.confirm(
                self.tr("Delete {0} for good?").format(named),
                self.tr("The history goes too. This cannot be undone."),
                self.tr("Delete for good"),
            ):
                context.library.purge(ids)
                context.banner.say("")

    def undelete_selected(self) -> None:
        with self._context.changing():
            self._context.library.undelete([entry.id for entry in self.list.selected()])
            self._context.banner.say("")

    def _tried_id(self) -> int | None:
        subject = self._audition.subject
        return subject.key if subject and subject.kind == LIBRARY_ENTRY else None

    def _named(self, entries: list[Entry]) -> str:
        return f"“{entries[0].name}”" if len(entries) == 1 else self.tr("{0} entries").format(f"{len(entries):,}")

    def _buttons(self) -> QHBoxLayout:
        def made(text: str, action: Callable[[], None], icon: str, tip: str, primary: bool = False) -> QPushButton:
            one = button(text, action, icon, primary=primary)
            one.setToolTip(tip)
            return one

        self.try_button = made(
            self.tr("Try"), self.try_selected, "play", self.tr("Try it on the keyboard (Space)"), True
        )
        self.restore = made(
            self.tr("Restore…"), self.restore_selected, "restore", self.tr("Write it to the keyboard"), True
        )
        self.open = made(self.tr("Open"), self.try_selected, "open", self.tr("Open it (Space)"), True)
        self.undelete = made(self.tr("Take out of the bin"), self.undelete_selected, "undo", "", True)
        self.put_back = made(
            self.tr("Put back"), self._audition.cancel, "undo", self.tr("Put back what was there (Esc)")
        )
        keep_tip = with_native_keys(self.tr("Keep it on the keyboard (Ctrl+Enter)"))
        self.keep = made(self.tr("Keep"), self.keep_tried, "check", keep_tip)
        self.more = menu_button(self.tr("More"), "", self._fill_menu)
        return row_of(
            self.try_button, self.open, self.restore, self.undelete, self.put_back, self.keep, None, self.more
        )

    def _set_keys(self) -> None:
        ratings = {str(stars): partial(self.details.rate, stars) for stars in range(BEST_RATING + 1)}
        actions = {"Space Return Enter": self.try_selected, "Del": self.delete_selected, "F2": self.details.rename}
        KeyBindings(self.list, actions | ratings)
        KeyBindings(self.filters.words, {"Down Return Enter": self.list.setFocus})
        self.details.name.returnPressed.connect(self.list.setFocus)
        KeyBindings(self, {"Ctrl+F": self.filters.words.setFocus})

    def _search(self) -> None:
        self.details.save()
        with self._context.guard():
            self._fill(set(), 0)
        self.list.scrollToTop()

    def _fill(self, chosen: set[int], otherwise: int) -> None:
        filters, entries = self.filters, self.filters.found()
        if filters.narrows:
            self.list.placeholder = self.tr("Nothing matches. Try fewer words or filters.")
        elif filters.bin.isChecked():
            self.list.placeholder = self.tr("The bin is empty.")
        else:
            self.list.placeholder = self.tr(
                "The library is empty. Drop files or folders here, or save from the editor."
            )
        self._ids = entries.ids
        self.list.show_entries(entries)
        rows = {row for row, one in enumerate(entries.ids) if one in chosen} if chosen else set()
        if entries:
            self.list.select_rows(rows or {min(max(otherwise, 0), len(entries) - 1)})
        else:
            self._show_selected()
        count = self.tr("1 entry") if len(entries) == 1 else self.tr("{0} entries").format(f"{len(entries):,}")
        self.counted.emit(self.tr("{0} in the bin").format(count) if filters.bin.isChecked() else count)

    def _show_selected(self) -> None:
        rows = selected_rows(self.list)
        many = self.tr("{0} entries are selected.").format(f"{len(rows):,}")
        entry = self.list.entries[rows[0]] if len(rows) == 1 else None
        self.details.show_entry(entry, many if rows else self.tr("Nothing is selected."))
        self._offer()

    def _offer(self) -> None:
        setup, tried, in_bin = self.details.setup, self._tried_id(), self.filters.bin.isChecked()
        is_stored = bool(setup and setup.stored and not setup.values)
        opens = bool(self.details.entry and self.details.entry.kind in self._context.openers)
        if tried is None and (self.put_back.hasFocus() or self.keep.hasFocus()):
            self.list.setFocus()
        self.try_button.setVisible(not in_bin and not is_stored and not opens)
        self.open.setVisible(not in_bin and opens)
        self.try_button.setEnabled(setup is not None)
        self.restore.setVisible(not in_bin and is_stored)
        self.undelete.setVisible(in_bin)
        for one in (self.undelete, self.more):
            one.setEnabled(self.list.selectionModel().hasSelection())
        for one in (self.put_back, self.keep):
            one.setVisible(not (in_bin or opens) or tried is not None)
            one.setEnabled(tried is not None)
        self.list.set_sounding(tried)

    def _pop_up(self, point: QPoint) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._fill_menu(menu)
        menu.popup(self.list.viewport().mapToGlobal(point))
