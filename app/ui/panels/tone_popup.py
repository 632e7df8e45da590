"""The tone browser, opened under the control that shows the tone."""

from PySide6.QtWidgets import QWidget

from app.editing.document import Document
from app.ui.panels.tone_browser import ToneBrowser
from app.ui.widgets.popup import Popup


class TonePopup(Popup):
    def __init__(self, document: Document, owner: str, under: QWidget) -> None:
        super().__init__(under, self.tr("Tone of {0}").format(document.editor.roles[owner].title))
        self.browser = ToneBrowser(document, owner)
        self.browser.finished.connect(self.close)
        self.body.addWidget(self.browser)
        self.place(420, 320, 560)
