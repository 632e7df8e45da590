"""The space that the pages get. A page that the monitor or a small window leaves too little scrolls, uncrushed."""

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QFrame, QLayout, QScrollArea

from app.ui.widgets.gestures import note_page_scroll
from app.ui.window.pages import PageStack


class PageRoom(QScrollArea):
    """It sizes the stack itself: Qt would make room for the largest page, and not for the one that is shown."""

    def __init__(self, pages: PageStack) -> None:
        super().__init__()
        self._pages = pages
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        if layout := pages.layout():
            layout.setSizeConstraint(QLayout.SizeConstraint.SetNoConstraint)
        self.setWidget(pages)
        pages.shown.connect(self._fit)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.LayoutRequest:
            self._fit()
        return super().eventFilter(watched, event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()
        super().resizeEvent(event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        if self.verticalScrollBar().maximum():
            note_page_scroll()
        super().wheelEvent(event)

    def _fit(self) -> None:
        if (page := self._pages.page) is None:
            return
        room, least = self.maximumViewportSize(), page.minimumSizeHint()
        bar = self.verticalScrollBar().sizeHint().width()
        is_too_tall, is_too_wide = least.height() > room.height(), least.width() > room.width()
        room.setWidth(room.width() - bar * is_too_tall)
        room.setHeight(room.height() - bar * is_too_wide)
        room.setHeight(min(room.height(), page.tallest or room.height()))
        self._pages.resize(room.expandedTo(least))
