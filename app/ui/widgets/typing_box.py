"""The box in which a value is typed, over its control."""

from collections.abc import Callable
from html import escape

from PySide6.QtCore import QPoint, QRect, Qt
from PySide6.QtGui import QFocusEvent, QKeyEvent
from PySide6.QtWidgets import QLabel, QLineEdit, QToolTip, QWidget

_COMMAND = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.AltModifier | Qt.KeyboardModifier.MetaModifier
ENTER_KEYS = (Qt.Key.Key_Return, Qt.Key.Key_Enter)


def typed_character(event: QKeyEvent) -> str:
    """The character with which this key starts a value, or nothing."""
    text = event.text().strip()
    return text if text.isprintable() and not event.modifiers() & _COMMAND else ""


def show_fault(box: QLineEdit, fault: str) -> None:
    """With no fault, the box looks right again."""
    box.setProperty("wrong", bool(fault))
    box.style().polish(box)
    if fault:
        # The editor's notice would say the same again, further from the eye.
        if (toast := box.window().findChild(QLabel, "toast")) and fault in toast.text():
            toast.hide()
        QToolTip.showText(box.mapToGlobal(QPoint(0, box.height() // 2)), f"<p>{escape(fault)}</p>", box)
    else:
        QToolTip.hideText()


class TypingBox(QLineEdit):
    """Enter or leaving takes the text, and Escape drops it. `take` returns why it was refused, or nothing."""

    def __init__(self, control: QWidget, over: QRect, text: str, take: Callable[[str], str], *, select: bool) -> None:
        window = control.window()
        super().__init__(text, window)
        self._control, self._take, self.is_open = control, take, True
        self.setAccessibleName(control.accessibleName())
        self.setAlignment(Qt.AlignmentFlag.AlignCenter)
        # It lies on the window, since a small knob has no room for it.
        place = QRect(0, 0, max(over.width(), 84), 28)
        place.moveCenter(control.mapTo(window, over.center()))
        place.moveLeft(max(0, min(place.left(), window.width() - place.width())))
        self.setGeometry(place)
        self.setModified(not select)
        if select:
            self.selectAll()
        control.destroyed.connect(self.deleteLater)
        self.show()
        self.setFocus()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in ENTER_KEYS:
            fault = self._take(self.text())
            show_fault(self, fault)
            if fault:
                self.selectAll()
            else:
                self.dismiss()
        elif event.key() == Qt.Key.Key_Escape:
            self.dismiss()
        else:
            super().keyPressEvent(event)
        event.accept()

    def focusNextPrevChild(self, forward: bool) -> bool:
        self._control.setFocus()
        return self._control.focusNextPrevChild(forward)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        if self.is_open and event.reason() != Qt.FocusReason.PopupFocusReason:
            self.dismiss()
            if self.isModified():
                self._take(self.text())

    def dismiss(self) -> None:
        self.is_open = False
        if self.hasFocus():
            self._control.setFocus()
        self.hide()
        self.deleteLater()
