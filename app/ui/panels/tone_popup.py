"""The tone browser, opened under the control that shows the tone."""

from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QWidget

from app.editing.document import Document
from app.ui.panels.tone_browser import ToneBrowser
from app.ui.widgets import Card


class TonePopup(Card):
    def __init__(self, document: Document, owner: str, under: QWidget) -> None:
        super().__init__()
        self.setParent(under.window(), Qt.WindowType.Popup)
        self.setObjectName("popup")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setAttribute(Qt.WidgetAttribute.WA_NoMouseReplay)
        self.setAccessibleName(self.tr("Tone of {0}").format(document.editor.roles[owner].title))
        self.browser = ToneBrowser(document, owner)
        self.browser.finished.connect(self.close)
        self.body.addWidget(self.browser)
        under.destroyed.connect(self.close)
        room = under.window().geometry().intersected(under.screen().availableGeometry())
        corner = under.mapToGlobal(under.rect().bottomLeft()) + QPoint(0, 4)
        self.resize(420, min(max(room.bottom() - corner.y() - 8, 320), 560))
        corner.setX(max(min(corner.x(), room.right() - self.width()), room.left()))
        corner.setY(min(corner.y(), under.screen().availableGeometry().bottom() - self.height()))
        self.move(corner)
