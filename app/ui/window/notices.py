"""The two ways in which the window speaks without asking: a strip that stays, and a line that passes."""

from collections.abc import Callable, Mapping
from typing import Literal

from PySide6.QtCore import QEvent, QObject, Qt, QTimer
from PySide6.QtWidgets import QHBoxLayout, QMainWindow, QWidget

from app.ui.theme import font
from app.ui.widgets import Banner, Legend, button, icon_button
from app.ui.widgets.frames import PlainLabel

_NARROWEST_TOAST, _WIDEST_TOAST, _EDGE = 400, 900, 8


class NoticeBar(Banner):
    """A banner with any number of actions. Taking one of an offer's, or closing it, takes it away."""

    def __init__(self, *, is_offer: bool) -> None:
        super().__init__()
        self.setProperty("strip", True)
        self._is_offer = is_offer
        self._actions = QHBoxLayout()
        row = self.layout()
        assert isinstance(row, QHBoxLayout)
        row.addLayout(self._actions)
        if is_offer:
            row.addWidget(icon_button("close", self.tr("Dismiss"), self.hide))

    def offer(
        self, text: str, kind: Literal["info", "warning", "danger"], actions: Mapping[str, Callable[[], object]]
    ) -> None:
        while (item := self._actions.takeAt(0)) and (old := item.widget()):
            old.hide()
            old.deleteLater()
        for name, action in actions.items():
            self._actions.addWidget(made := button(name))
            if self._is_offer:
                made.clicked.connect(self.hide)
            made.clicked.connect(lambda _checked=False, action=action: action())
        self.say(text, kind)


class Toast(PlainLabel):
    """Over the status bar, beside the legend, for about as long as it takes to read. Clicks pass through it."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setObjectName("toast")
        self.setFont(font())
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self._parent, self._line_width = parent, 0
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self.hide)
        parent.installEventFilter(self)
        self.hide()

    def say(self, text: str) -> None:
        self.setText(text)
        self.setWordWrap(False)
        self._line_width = self.sizeHint().width() + 2
        self.setWordWrap(True)
        self._place()
        self.setVisible(bool(text))
        self._timer.start(2500 + 55 * len(text))

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        # A dock that opens is put on top.
        if event.type() in (QEvent.Type.Resize, QEvent.Type.LayoutRequest) and self.isVisible():
            QTimer.singleShot(0, self, self._place)
        return False

    def _place(self) -> None:
        parent, legend = self._parent, self._parent.findChild(Legend)
        # Clear of the sidebar, which has an audition's Keep and Cancel at its foot.
        edge = _EDGE + (centre.x() if isinstance(parent, QMainWindow) and (centre := parent.centralWidget()) else 0)
        room = parent.width() - (legend.sizeHint().width() if legend else 0) - edge - _EDGE
        room = room if room >= _NARROWEST_TOAST else parent.width() - edge - _EDGE
        width = min(self._line_width, _WIDEST_TOAST, room)
        height = self.heightForWidth(width)
        left = max(min((parent.width() - width) // 2, edge + room - width), edge)
        self.setGeometry(left, parent.height() - height - 3, width, height)
        self.raise_()


class Notices:
    def __init__(self, parent: QWidget) -> None:
        self.toast = Toast(parent)
        self.mode, self.learning = NoticeBar(is_offer=False), NoticeBar(is_offer=False)
        # The connection's trouble, the edits that the keyboard lacks, and whatever else can be taken up.
        self.trouble, self.unsent, self.offers = (NoticeBar(is_offer=is_offer) for is_offer in (False, False, True))

    def say(self, text: str) -> None:
        self.toast.say(text)
