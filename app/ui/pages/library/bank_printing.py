"""The bank's list as a PDF or a text file."""

from PySide6.QtCore import QBuffer, QIODevice, QLocale
from PySide6.QtGui import QPageSize, QPdfWriter, QTextDocument

from app.library.bank_list import BankList
from app.ui.theme import font


def list_file(listed: BankList, ending: str) -> bytes:
    if ending.casefold() != ".pdf":
        return listed.text().encode()
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    is_american = QLocale().measurementSystem() == QLocale.MeasurementSystem.ImperialUSSystem
    writer.setPageSize(QPageSize(QPageSize.PageSizeId.Letter if is_american else QPageSize.PageSizeId.A4))
    writer.setTitle(listed.title)
    document, face = QTextDocument(), font()
    face.setPointSizeF(8.5)
    document.setDefaultFont(face)
    document.setDefaultStyleSheet("td, th { padding: 1px 3px; }")
    document.setHtml(listed.html())
    document.print_(writer)
    return bytes(buffer.data().data())
