"""The window's left edge: what is connected, and the pages."""

from collections.abc import Callable
from html import escape

from PySide6.QtCore import QEvent, QSize, Qt, Signal
from PySide6.QtWidgets import QFrame, QListWidget, QListWidgetItem, QSizePolicy, QVBoxLayout, QWidget

from app.editing.session import Session, State
from app.ui.theme import icon
from app.ui.widgets import Card, button, label, set_tone
from app.ui.widgets.frames import Tone
from app.ui.window.activity import AuditionCard, WaitingCard
from app.ui.window.mode import ModeChoice
from app.ui.window.pages import pages_of

# Where programs have no page of their own, the last row leads to the library's bank.
BANK = "bank"
_WIDTH, _GAP = 174, 8
_LOWEST_ROW, _SNUG_ROW, _HIGHEST_ROW = 20, 25, 36
# Margins, borders and gaps: beside the text of a card, and above and below the indicator and the list.
_CARD_EDGES, _FIXED_HEIGHT = 36, 46
_KEY = Qt.ItemDataRole.UserRole


class Indicator(Card):
    """It says "Connected" only once the keyboard has answered."""

    def __init__(self, session: Session, connect: Callable[[], object]) -> None:
        super().__init__()
        self._session = session
        self.setAccessibleName(self.tr("Keyboard"))
        self.model, self.state = label(role="title"), label(role="value")
        self.detail = label(role="caption", tone="muted", wrap=True)
        self.detail.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.button = button("", connect)
        self.button.setProperty("compact", True)
        self.body.setSpacing(3)
        self.mode = ModeChoice(session)
        self.commands = QWidget()
        column = QVBoxLayout(self.commands)
        column.setContentsMargins(0, 3, 0, 0)
        column.addWidget(self.mode)
        column.addWidget(self.button)
        for widget in (self.model, self.state, self.detail, self.commands):
            self.body.addWidget(widget)
        session.state_changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        session = self._session
        model, port = session.editor.model, session.connection.name
        states: dict[State, tuple[str, Tone, str]] = {
            State.OFFLINE: (self.tr("○ Offline"), "muted", self.tr("Your edits are not sent anywhere.")),
            State.CONNECTING: (self.tr("◌ Connecting…"), "muted", port),
            State.CONNECTED: (self.tr("● Connected"), "good", port),
            State.WRITE_ONLY: (self.tr("◐ Sending only"), "warning", self.tr("{0}, with no input").format(port)),
            State.UNREACHABLE: (self.tr("○ Not connected"), "danger", self.tr("Still trying {0}").format(port)),
        }
        text, tone, detail = states[session.state]
        is_real = session.state is not State.OFFLINE and not session.connection.is_emulated
        if session.live and not is_real:
            text, tone, detail = (
                self.tr("◆ Emulated"),
                "accent",
                self.tr("This is not a real keyboard."),
            )
        if session.live and not model.readable:
            detail += "\n" + self.tr("It cannot be read, so you see what was sent.")
        self.model.setText(model.name)
        self.state.setText(text)
        set_tone(self.state, tone)
        self.detail.setText(detail)
        self.setToolTip(f"<p>{escape(detail)}</p>")
        self.button.setText(self.tr("Change…") if is_real else self.tr("Connect yours…"))
        self.button.setProperty("primary", not is_real)
        self.button.style().polish(self.button)


class Sidebar(QFrame):
    chosen = Signal(str)

    def __init__(self, session: Session, connect: Callable[[], object]) -> None:
        super().__init__()
        self.setFixedWidth(_WIDTH)
        self._session = session
        self.indicator = Indicator(session, connect)
        self.pages = QListWidget()
        self.pages.setObjectName("pages")
        self.pages.setAccessibleName(self.tr("Pages"))
        self.pages.setIconSize(QSize(19, 19))
        self.pages.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.pages.currentItemChanged.connect(lambda item: self.chosen.emit(item.data(_KEY)) if item else None)
        column = QVBoxLayout(self)
        column.setContentsMargins(10, 10, 0, 0)
        column.setSpacing(_GAP)
        column.addWidget(self.indicator)
        column.addWidget(self.pages, 1)
        self.waiting, self.audition = WaitingCard(session), AuditionCard(session)
        self.waiting.shown.connect(self.audition.give_way)
        column.addWidget(self.waiting)
        column.addWidget(self.audition)
        self.pages.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)

    def event(self, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Resize, QEvent.Type.LayoutRequest):
            self._fit()
        return super().event(event)

    def minimumSizeHint(self) -> QSize:
        return QSize(_WIDTH, 0)

    def _fit(self) -> None:
        """Every page stays in sight. The rows close up, and then the indicator says less."""
        indicator, count = self.indicator, max(self.pages.count(), 1)
        self.setFixedWidth(max(_WIDTH, indicator.commands.minimumSizeHint().width() + _CARD_EDGES))
        inner, cards = self.width() - _CARD_EDGES, (self.waiting, self.audition)
        room = self.height() - _FIXED_HEIGHT - indicator.model.sizeHint().height() - indicator.state.sizeHint().height()
        room -= sum(card.heightForWidth(self.width() - 10) + _GAP for card in cards if not card.isHidden())
        for part, height, row in (
            (indicator.commands, indicator.commands.sizeHint().height(), _LOWEST_ROW),
            (indicator.detail, indicator.detail.heightForWidth(inner), _SNUG_ROW),
        ):
            part.setVisible(fits := room - height - 3 >= count * row)
            room -= (height + 3) * fits
        size = QSize(0, min(max(room // count, _LOWEST_ROW), _HIGHEST_ROW))
        for place in range(self.pages.count()):
            self.pages.item(place).setSizeHint(size)

    def mark(self, key: str) -> None:
        self.audition.follow_page(key)
        model = self._session.editor.model
        rows = {kind.key: kind.title for kind in pages_of(model)}
        if model.memory and "programs" not in rows:
            rows[BANK] = self.tr("Program bank")
        self.pages.blockSignals(True)
        if [self.pages.item(row).data(_KEY) for row in range(self.pages.count())] != list(rows):
            self.pages.clear()
            for place, title in rows.items():
                QListWidgetItem(icon("programs" if place == BANK else place), title, self.pages).setData(_KEY, place)
            self._fit()
        self.pages.setCurrentRow(list(rows).index(key))
        self.pages.blockSignals(False)
