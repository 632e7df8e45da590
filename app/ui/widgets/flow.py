"""A layout that wraps like text."""

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtWidgets import QLayout, QLayoutItem, QWidget


class FlowLayout(QLayout):
    """With `fill`, each row's items share its spare width and are equally tall, as suits cards."""

    def __init__(self, parent: QWidget | None = None, spacing: int = 10, *, fill: bool = False) -> None:
        super().__init__(parent)
        self._items: list[QLayoutItem] = []
        self._gap, self._fill = spacing, fill
        self.setContentsMargins(0, 0, 0, 0)

    def addItem(self, item: QLayoutItem) -> None:
        self._items.append(item)

    def count(self) -> int:
        return len(self._items)

    def itemAt(self, index: int) -> QLayoutItem | None:
        return self._items[index] if 0 <= index < len(self._items) else None

    def takeAt(self, index: int) -> QLayoutItem | None:
        return self._items.pop(index) if 0 <= index < len(self._items) else None

    def clear(self) -> None:
        """Deletes the widgets."""
        while item := self.takeAt(0):
            if widget := item.widget():
                widget.hide()
                widget.deleteLater()
        self.invalidate()

    def expandingDirections(self) -> Qt.Orientation:
        return Qt.Orientation(0)

    def hasHeightForWidth(self) -> bool:
        return True

    def heightForWidth(self, width: int) -> int:
        margins = self.contentsMargins()
        places = self._places(width - margins.left() - margins.right())
        return max((place.bottom() + 1 for _, place in places), default=0) + margins.top() + margins.bottom()

    def sizeHint(self) -> QSize:
        hints = [item.sizeHint() for item in self._items if not item.isEmpty()]
        width = sum(hint.width() + self._gap for hint in hints) - self._gap
        return QSize(max(width, 0), max((hint.height() for hint in hints), default=0)).grownBy(self.contentsMargins())

    def minimumSize(self) -> QSize:
        size = QSize(0, 0)
        for item in self._items:
            size = size.expandedTo(item.minimumSize())
        return size.grownBy(self.contentsMargins())

    def setGeometry(self, rect: QRect) -> None:
        super().setGeometry(rect)
        inner = rect.marginsRemoved(self.contentsMargins())
        for item, place in self._places(inner.width()):
            item.setGeometry(place.translated(inner.topLeft()))

    def _rows(self, width: int) -> list[list[tuple[QLayoutItem, int]]]:
        rows: list[list[tuple[QLayoutItem, int]]] = []
        x = 0
        for item in self._items:
            if item.isEmpty():
                continue
            wanted = min(item.sizeHint().width(), width)
            if not rows or x + wanted > width:
                rows.append([])
                x = 0
            rows[-1].append((item, wanted))
            x += wanted + self._gap
        return rows

    def _places(self, width: int) -> list[tuple[QLayoutItem, QRect]]:
        places, y = [], 0
        for row in self._rows(width):
            spare = width + self._gap - sum(wanted + self._gap for _, wanted in row) if self._fill else 0
            widths = [wanted + (spare + index) // len(row) for index, (_, wanted) in enumerate(row)]
            heights = [
                item.heightForWidth(given) if item.hasHeightForWidth() else item.sizeHint().height()
                for (item, _), given in zip(row, widths, strict=True)
            ]
            x, tallest = 0, max(heights)
            for (item, _), given, height in zip(row, widths, heights, strict=True):
                place = (
                    QRect(x, y, given, tallest) if self._fill else QRect(x, y + (tallest - height) // 2, given, height)
                )
                places.append((item, place))
                x += given + self._gap
            y += tallest + self._gap
        return places
