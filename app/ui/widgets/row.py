"""A row that breaks into lines when it is too narrow."""

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtWidgets import QHBoxLayout, QLayoutItem, QWidget


class Row(QHBoxLayout):
    """An ordinary row for as long as its items fit.

    It asks for the height that its last width needed. With Qt's height for width, every layout around it would
    take its preferred height for its least.
    """

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent) if parent else super().__init__()
        self._broken_height = 0

    def minimumSize(self) -> QSize:
        widest = max((self._item(index).minimumSize().width() for index in self._shown()), default=0)
        width = QSize(widest, 0).grownBy(self.contentsMargins()).width()
        return QSize(width, self._broken_height or super().minimumSize().height())

    def sizeHint(self) -> QSize:
        return super().sizeHint().expandedTo(QSize(0, self._broken_height))

    def maximumSize(self) -> QSize:
        return super().maximumSize().expandedTo(QSize(0, self._broken_height))

    def heightForWidth(self, width: int) -> int:
        return self._broken_height or super().heightForWidth(width)

    def minimumHeightForWidth(self, width: int) -> int:
        return self._broken_height or super().minimumHeightForWidth(width)

    def setGeometry(self, rect: QRect) -> None:
        super().setGeometry(rect)
        height = 0
        inner = rect.marginsRemoved(self.contentsMargins())
        if rect.width() < super().minimumSize().width() or len(self._lines(inner.width())) > 1:
            height = self._place_lines(inner) + rect.height() - inner.height()
        if height != self._broken_height:
            self._broken_height = height
            self.invalidate()

    def _item(self, index: int) -> QLayoutItem:
        item = self.itemAt(index)
        assert item
        return item

    def _shown(self) -> list[int]:
        return [index for index in range(self.count()) if not self._item(index).isEmpty()]

    def _least_width(self, index: int) -> int:
        """A row within this one breaks only when a line of its own is not enough."""
        item = self._item(index)
        inner = widget.layout() if (widget := item.widget()) else None
        return (QHBoxLayout.minimumSize(inner) if isinstance(inner, Row) else item.minimumSize()).width()

    def _lines(self, width: int) -> list[dict[int, int]]:
        """Each with the least width of its items, by index."""
        lines: list[dict[int, int]] = []
        for index in self._shown():
            least = min(self._least_width(index), width)
            if not lines or sum(lines[-1].values()) + self.spacing() * len(lines[-1]) + least > width:
                lines.append({})
            lines[-1][index] = least
        return lines

    def _place_lines(self, room: QRect) -> int:
        """Returns the height that they need."""
        lines, gap, y = self._lines(room.width()), self.spacing(), room.top()
        heights = [max(self._item(index).minimumSize().height() for index in line) for line in lines]
        needed = sum(heights) + gap * (len(lines) - 1)
        for line, least in zip(lines, heights, strict=True):
            x, height = room.left(), least + max(room.height() - needed, 0) // len(lines)
            spare = max(room.width() - sum(line.values()) - gap * (len(line) - 1), 0)
            growing = [index for index in line if self._grows(index)]
            for index, width in line.items():
                given = width + (spare // len(growing) if index in growing else 0)
                self._item(index).setGeometry(QRect(x, y, given, height))
                x += given + gap
            y += height + gap
        return needed

    def _grows(self, index: int) -> bool:
        item = self._item(index)
        is_squeezed = item.sizeHint().width() > item.minimumSize().width()
        return bool(is_squeezed or self.stretch(index) or item.expandingDirections() & Qt.Orientation.Horizontal)
