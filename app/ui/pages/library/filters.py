"""The search field, and the choices that narrow the list."""

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QLineEdit, QWidget

from app.library.entry import BEST_RATING
from app.library.listing import Listing
from app.library.store import Kind, Order
from app.ui.pages.library.context import LibraryContext
from app.ui.pages.library.widgets import row_of
from app.ui.theme import icon
from app.ui.widgets import Combo, button
from models.instruments.catalog import INSTRUMENTS


class Filters(QWidget):
    changed = Signal()

    def __init__(self, context: LibraryContext) -> None:
        super().__init__()
        self._context = context
        self.words = QLineEdit(placeholderText=self.tr("Search names, tags, notes, tones and effects"))
        self.words.setAccessibleName(self.tr("Search"))
        self.words.setClearButtonEnabled(True)
        self.words.setMinimumWidth(200)
        self.words.setAcceptDrops(False)
        self.words.addAction(icon("search", "muted"), QLineEdit.ActionPosition.LeadingPosition)
        self.words.textChanged.connect(self.changed)
        kinds = {kind.value: title for kind, title in context.kinds.items()}
        self.kind = self._combo(self.tr("Kind"), {"": self.tr("All kinds")} | kinds)
        models = {model.id: model.name for model in INSTRUMENTS.values()}
        self.model = self._combo(self.tr("Model"), {"": self.tr("All models")} | models)
        self.tag = self._combo(self.tr("Tag"), {"": self.tr("All tags")})
        self.tag.setSizeAdjustPolicy(Combo.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.tag.setMinimumContentsLength(7)
        ratings = {str(stars): self.tr("{0}+ stars").format(stars) for stars in range(1, BEST_RATING + 1)}
        self.rating = self._combo(self.tr("Rating"), {"0": self.tr("Any rating")} | ratings)
        orders = {
            Order.NEWEST: self.tr("Newest first"),
            Order.NAME: self.tr("By name"),
            Order.RATING: self.tr("Best first"),
        }
        self.order = self._combo(self.tr("Order"), {order.name: title for order, title in orders.items()})
        self.bin = button(self.tr("Bin"), None, "trash")
        self.bin.setCheckable(True)
        self.bin.toggled.connect(self.changed)
        row = row_of(self.words, self.kind, self.model, self.tag, self.rating, self.order, self.bin)
        row.setStretch(0, 1)
        row.setContentsMargins(0, 0, 0, 0)
        self.setLayout(row)

    @property
    def narrows(self) -> bool:
        return bool(self.words.text().strip()) or any(combo.currentIndex() for combo in self._narrowing())

    def found(self) -> Listing:
        return self._context.library.listing(
            self.words.text(),
            kind=Kind(self.kind.currentData()) if self.kind.currentData() else None,
            model=self.model.currentData(),
            names_first=self.order.currentIndex() == 0,
            tag=self.tag.currentData(),
            rating=int(self.rating.currentData()),
            in_bin=self.bin.isChecked(),
            order=Order[self.order.currentData()],
        )

    def clear(self) -> None:
        with QSignalBlocker(self):
            self.words.clear()
            self.bin.setChecked(False)
            for combo in self._narrowing():
                combo.setCurrentIndex(0)
        self.changed.emit()

    def refresh_tags(self) -> None:
        chosen, tags = self.tag.currentData(), self._context.library.tags()
        if tags == [self.tag.itemData(row) for row in range(1, self.tag.count())]:
            return
        with QSignalBlocker(self):
            while self.tag.count() > 1:
                self.tag.removeItem(1)
            for tag in tags:
                self.tag.addItem(tag, tag)
            self.tag.setCurrentIndex(max(self.tag.findData(chosen), 0))

    def _narrowing(self) -> tuple[Combo, ...]:
        return self.kind, self.model, self.tag, self.rating

    def _combo(self, name: str, choices: dict[str, str]) -> Combo:
        combo = Combo(name)
        for key, title in choices.items():
            combo.addItem(title, key)
        combo.currentIndexChanged.connect(self.changed)
        return combo
