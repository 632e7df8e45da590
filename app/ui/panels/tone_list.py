"""The list of tones in the browser: variations under their main tone, with numbers and stars."""

from PySide6.QtCore import QAbstractListModel, QModelIndex, QPersistentModelIndex, QRect, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QListView, QStyle, QStyledItemDelegate, QStyleOptionViewItem

from app.ui.panels.favourites import tone_key
from app.ui.theme import colours, icon
from app.ui.theme.tokens import FontRole
from app.ui.widgets.paint import LEFT, RIGHT, draw_box, draw_text, text_width
from models.parameters.tones import Tone

Index = QModelIndex | QPersistentModelIndex
_STAR_WIDTH = 22
_ROOT = QModelIndex()


class ToneRows(QAbstractListModel):
    def __init__(self, parent: QListView) -> None:
        super().__init__(parent)
        self.tones: list[Tone] = []
        self.starred: set[str] = set()
        self.grouped = False

    def fill(self, tones: list[Tone], *, grouped: bool) -> None:
        self.beginResetModel()
        self.tones, self.grouped = tones, grouped
        self.endResetModel()

    def is_variation(self, row: int) -> bool:
        return self.grouped and row > 0 and self.tones[row - 1].program == self.tones[row].program

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.tones)

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> str | None:
        tone = self.tones[index.row()]
        if role == Qt.ItemDataRole.DisplayRole:
            return f"{tone.name} †" if tone.assumed else tone.name or self.tr("Unlisted number")
        if role == Qt.ItemDataRole.ToolTipRole:
            lsb = "" if tone.lsb is None else self.tr(", bank LSB {0}").format(tone.lsb)
            tip = self.tr("{0}\nProgram {1}, bank MSB {2}{3}").format(self.data(index), tone.program, tone.msb, lsb)
            return tip + (self.tr("\n† Assumed: related models have this tone.") if tone.assumed else "")
        return None


class _Row(QStyledItemDelegate):
    def __init__(self, rows: ToneRows) -> None:
        super().__init__(rows)
        self._rows = rows

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        return QSize(120, 24)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        shades, tone, rect = colours(), self._rows.tones[index.row()], QRectF(option.rect)
        chosen, hovered = (
            option.state & QStyle.StateFlag.State_Selected,
            option.state & QStyle.StateFlag.State_MouseOver,
        )
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        if chosen or hovered:
            draw_box(painter, rect, shades.accent_soft if chosen else shades.hover, radius=5)
        variation = self._rows.is_variation(index.row())
        words = rect.adjusted(17 if variation else 7, 0, -_STAR_WIDTH, 0)
        role: FontRole = "heading" if self._rows.grouped and not variation else "body"
        draw_text(painter, words, index.data(), shades.text, role, LEFT, shrinks=False)
        # The name matters more. The number is in the tooltip too.
        if text_width(index.data(), role) + text_width(tone.number, "small") < words.width():
            draw_text(painter, words, tone.number, shades.muted, "small", RIGHT)
        starred = tone_key(tone) in self._rows.starred
        if tone.name and (starred or hovered or chosen):
            star = icon("star-filled", "changed") if starred else icon("star", "faint")
            star.paint(painter, QRect(option.rect.right() - 17, option.rect.center().y() - 6, 14, 14))
        painter.restore()


class ToneListView(QListView):
    # The user went to this tone, by mouse or keys.
    picked = Signal(object)
    star_clicked = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.rows = ToneRows(self)
        self.empty_text = ""
        self._following = False
        self.setModel(self.rows)
        self.setItemDelegate(_Row(self.rows))
        self.setUniformItemSizes(True)
        self.setMouseTracking(True)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setAccessibleName(self.tr("Tones"))
        # The selection and not the current row, which Qt also moves when the list merely gains the focus.
        self.selectionModel().selectionChanged.connect(self._selected)

    def selected_tone(self) -> Tone | None:
        return next((self.rows.tones[index.row()] for index in self.selectedIndexes()), None)

    def follow(self, tone: Tone | None) -> None:
        """Marks the part's tone, without `picked`."""
        self._following = True
        if tone is not None and tone in self.rows.tones:
            self.setCurrentIndex(self.rows.index(self.rows.tones.index(tone)))
            self.scrollTo(self.currentIndex())
        else:
            self.selectionModel().clear()
        self._following = False

    def mousePressEvent(self, event: QMouseEvent) -> None:
        index = self.indexAt(event.position().toPoint())
        if not index.isValid() or event.button() != Qt.MouseButton.LeftButton:
            return
        tone = self.rows.tones[index.row()]
        if tone.name and event.position().x() > self.viewport().width() - _STAR_WIDTH:
            self.star_clicked.emit(tone)
        elif tone == self.selected_tone():
            self.picked.emit(tone)
        else:
            super().mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        """A hand that slips on a star must not choose its tone."""
        if not event.buttons():
            super().mouseMoveEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        """A press has done all there is to do."""

    def keyPressEvent(self, event: QKeyEvent) -> None:
        at_first = self.selected_tone() is None and event.key() == Qt.Key.Key_Down
        if at_first and self.rows.tones:
            self.selectionModel().clear()
            self.setCurrentIndex(self.rows.index(0))
        elif event.key() == Qt.Key.Key_Space and (tone := self.selected_tone()):
            self.picked.emit(tone)
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.rows.tones:
            with QPainter(self.viewport()) as painter:
                painter.setPen(colours().muted)
                room = self.viewport().rect().adjusted(12, 12, -12, -12)
                painter.drawText(room, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap, self.empty_text)

    def _selected(self) -> None:
        if not self._following and (tone := self.selected_tone()):
            self.picked.emit(tone)
