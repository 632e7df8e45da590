"""A card that opens under a control, and closes at a click elsewhere."""

from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QWidget

from app.ui.widgets.frames import Card


class Popup(Card):
    def __init__(self, under: QWidget, name: str) -> None:
        super().__init__()
        self._under = under
        self.setParent(under.window(), Qt.WindowType.Popup)
        self.setObjectName("popup")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setAttribute(Qt.WidgetAttribute.WA_NoMouseReplay)
        self.setAccessibleName(name)
        under.destroyed.connect(self.close)

    def place(self, width: int, height: int, tallest: int = 0) -> None:
        """It grows to `tallest` where the window has room, and moves up where the screen has none."""
        under, screen = self._under, self._under.screen().availableGeometry()
        room = under.window().geometry().intersected(screen)
        corner = under.mapToGlobal(under.rect().bottomLeft()) + QPoint(0, 4)
        self.resize(width, max(min(room.bottom() - corner.y() - 8, tallest), height))
        corner.setX(max(min(corner.x(), room.right() - self.width()), room.left()))
        corner.setY(max(min(corner.y(), screen.bottom() - self.height()), screen.top()))
        self.move(corner)
