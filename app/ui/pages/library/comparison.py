"""Two entries, or the keyboard and an entry, in words; and taking over the ticked differences."""

from collections.abc import Iterable

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QSizePolicy, QVBoxLayout, QWidget

from app.library.merging import Pair, paired, taken
from app.ui.pages.library.compared import ComparedItem, ItemChooser
from app.ui.pages.library.context import LibraryContext
from app.ui.pages.library.widgets import SHADE, KeyBindings, fill_table, plain_table, row_of, selected_rows
from app.ui.widgets import GAP, button, label
from models.setups.carry_over import carry_over
from models.setups.compare import Difference, differences
from models.setups.setup import Setup

_TICKED, _CLEAR = Qt.CheckState.Checked, Qt.CheckState.Unchecked


def _is_one_sided(difference: Difference) -> bool:
    return difference.before is None or difference.after is None


class Comparison(QWidget):
    def __init__(self, context: LibraryContext) -> None:
        super().__init__()
        self._context, self._editor = context, context.editor
        # With no first side, it is the keyboard.
        self._sides: tuple[ComparedItem | None, ComparedItem] | None = None
        self._pair: Pair | None = None
        self.differences: list[Difference] = []
        self.first = ItemChooser(context, self.tr("First side"), with_keyboard=True)
        self.second = ItemChooser(context, self.tr("Second side"), with_keyboard=False)
        for chooser in (self.first, self.second):
            chooser.activated.connect(self._chosen)
        self.title = label(self.tr("Choose an entry to compare."), "heading")
        self.title.setIndent(6)
        self.title.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.remarks = label("", "caption", "muted", wrap=True)
        self.table = plain_table(self.tr("Differences"), [self.tr("Setting"), "", ""])
        self.table.setAlternatingRowColors(True)
        self.table.setSelectionMode(self.table.SelectionMode.ExtendedSelection)
        self.table.itemChanged.connect(self._offer)
        KeyBindings(self.table, {"Space Return Enter": self._tick_selected})
        self.swap = button(self.tr("Swap sides"), self._swap, "compare")
        self.all = button(self.tr("Tick all"), lambda: self._tick(range(len(self.differences)), _TICKED))
        self.none = button(self.tr("Tick none"), lambda: self._tick(range(len(self.differences)), _CLEAR))
        self.into_entry = button(self.tr("Copy ticked to the first entry"), self._take_into_entry, "save")
        self.into_editor = button(self.tr("Copy ticked to the editor"), self._take_into_editor, "check", primary=True)
        top = row_of(self.first, label("→"), self.second, self.swap)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(GAP)
        column.addLayout(top)
        column.addWidget(self.table, 1)
        column.addWidget(self.remarks)
        foot = row_of(self.all, self.none, self.title, self.into_entry, self.into_editor)
        foot.setStretch(2, 1)
        column.addLayout(foot)
        self.setFocusProxy(self.table)
        self._offer()

    def compare(self, first: ComparedItem | None, second: ComparedItem) -> None:
        self._sides, self._pair, self.differences = (first, second), None, []
        self.table.clear()
        self.title.clear()
        self._show_sides()
        self._offer()
        self._editor.read_first.cancel(self)
        if first is None:
            with self._context.guard():
                self._editor.read_first.then(
                    self.tr("Compare"),
                    lambda: self._paired().after.values,
                    self._read_stored,
                    key=self,
                    overwrites=False,
                )
        else:
            self.refresh()

    def refresh(self) -> None:
        """The ticks stay unless the differences have changed."""
        self._show_sides()
        if self._sides is None:
            return
        with self._context.guard():
            pair = self._paired()
            if pair != self._pair:
                # What only one side sets would bury the rest.
                self._pair, self.differences = pair, sorted(differences(pair.before, pair.after), key=_is_one_sided)
                self.title.setText(self._verdict())
                self.remarks.setText(" ".join(map(str, pair.remarks)))
                self._fill(*map(self._name, self._sides))
        self._offer()

    def ticked(self) -> list[str]:
        items = (self.table.topLevelItem(row) for row in range(len(self.differences)))
        return [
            one.name
            for one, item in zip(self.differences, items, strict=True)
            if item and item.checkState(0) == _TICKED
        ]

    def _show_sides(self) -> None:
        first, second = self._sides or (None, None)
        with self._context.guard():
            self.first.show_side(first if self._sides else self.first.side(), self._name)
            self.second.show_side(second, self._name)

    def _chosen(self) -> None:
        with self._context.guard():
            if second := self.second.side():
                self.compare(self.first.side(), second)
            else:
                self.second.setFocus()

    def _verdict(self) -> str:
        one_sided = sum(map(_is_one_sided, self.differences))
        count = len(self.differences) - one_sided
        few = {0: self.tr("No differences"), 1: self.tr("1 difference")}
        verdict = few.get(count) or self.tr("{0} differences").format(f"{count:,}")
        return self.tr("{0}; {1} on one side only").format(verdict, f"{one_sided:,}") if one_sided else verdict

    def _fill(self, first: str, second: str) -> None:
        unknown, unset = self.tr("not known"), self.tr("not set")
        absent = unknown if self._sides and self._sides[0] is None else unset
        rows = [
            (one.label, absent if one.before is None else one.before, f"→ {unset if one.after is None else one.after}")
            for one in self.differences
        ]
        self.table.setHeaderLabels([self.tr("Setting"), first, second])
        with QSignalBlocker(self.table):
            for item, one in zip(fill_table(self.table, rows, quiet=()), self.differences, strict=True):
                item.setCheckState(0, _CLEAR)
                item.setData(0, Qt.ItemDataRole.AccessibleTextRole, str(one))
                if _is_one_sided(one):
                    item.setData(1 if one.before is None else 2, SHADE, "faint")
        self.table.setColumnWidth(0, 340)
        self.table.setColumnWidth(1, 300)

    def _name(self, side: ComparedItem | None) -> str:
        if side is None:
            return self.tr("The keyboard") if self._editor.remote else self.tr("The editor")
        return self.tr("{0}, earlier").format(side.entry.name) if side.version else side.entry.name

    def _setup(self, side: ComparedItem | None) -> Setup:
        return self._context.library.setup(side.entry.id, side.version) if side else self._editor.everything()

    def _paired(self) -> Pair:
        assert self._sides
        first, second = self._sides
        kind = first.entry.kind if first else None
        return paired(self._setup(first), kind, self._setup(second), second.entry.kind, self._editor.part)

    def _read_stored(self) -> None:
        self.refresh()
        if self._pair and self._pair.after.stored and self._editor.can_read and self.isVisible():
            self._context.shell.read_stored(list(self._pair.after.stored), self.refresh)

    def _swap(self) -> None:
        if self._sides and (first := self._sides[0]):
            self.compare(self._sides[1], first)

    def _tick_selected(self) -> None:
        if current := self.table.currentItem():
            rows = selected_rows(self.table) or [self.table.currentIndex().row()]
            self._tick(rows, _CLEAR if current.checkState(0) == _TICKED else _TICKED)

    def _tick(self, rows: Iterable[int], state: Qt.CheckState) -> None:
        with QSignalBlocker(self.table):
            for row in rows:
                if item := self.table.topLevelItem(row):
                    item.setCheckState(0, state)
        self._offer()

    def _offer(self) -> None:
        first, any_ticked = self._sides[0] if self._sides else None, bool(self.ticked())
        self.remarks.setHidden(not self.remarks.text())
        self.swap.setEnabled(first is not None)
        self.all.setEnabled(bool(self.differences))
        self.none.setEnabled(any_ticked)
        self.into_editor.setEnabled(any_ticked)
        self.into_entry.setEnabled(any_ticked and first is not None and first.version is None)

    def _take_into_entry(self) -> None:
        if self._pair and self._sides and (first := self._sides[0]):
            with self._context.changing():
                merged = taken(self._setup(first), self._pair.after, self.ticked())
                origin = self.tr("With differences from {0}").format(self._name(self._sides[1]))
                self._context.library.save_over(first.entry.id, merged, origin=origin)
                self._context.shell.notify(
                    self.tr("Saved over “{0}”. What it held is in its history.").format(first.entry.name)
                )
            self.refresh()

    def _take_into_editor(self) -> None:
        """Working memory as one undo step. Stored memory goes as a restore, with its question and safety copy."""
        if self._pair is None or self._sides is None:
            return
        editor, (before, after, _), title = self._editor, self._pair, self._name(self._sides[1])
        with self._context.guard():
            ticked = self.ticked()
            merged = taken(before, after, ticked)
            values = taken(Setup(model=after.model, stored=before.stored), after, ticked).values
            stored = {key: packets for key, packets in merged.stored.items() if packets != before.stored.get(key)}
            chosen, remarks = carry_over(Setup(model=after.model, values=values, stored=stored), editor.model)

            text = self.tr("Differences from {0}").format(title)

            def apply() -> None:
                editor.apply(chosen.values, text)
                self._context.banner.say(" ".join(map(str, remarks)), "warning")
                if chosen.stored:
                    self._context.shell.restore(Setup(model=chosen.model, stored=chosen.stored), title)
                self.refresh()

            editor.read_first.then(text, lambda: editor.read_first.overwritten_by(chosen.values), apply)
