"""Gets the pages ready while the user finds their bearings, a step at a time, so that each opens quickly."""

from collections import deque
from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject, QTimer, Signal

from app.ui.window.pages import PageStack, pages_of
from app.ui.window.session import Session
from models.errors import EKeysError
from models.instruments.instrument import Instrument

_FIRST_MS, _NEXT_MS = 700, 60
# The pages that take too long to build when they are first shown.
_PROGRAMS, _LIBRARY = "programs", "library"


class Preloader(QObject):
    finished = Signal()

    def __init__(self, session: Session, pages: PageStack) -> None:
        super().__init__(pages)
        self._session, self._pages = session, pages
        self._steps: deque[Callable[[], object]] = deque()
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._step)
        session.editor_replaced.connect(self.start)

    def start(self, delay_ms: int = _FIRST_MS) -> None:
        kinds = pages_of(self._session.editor.model)
        self._steps = deque([kind.load for kind in kinds])
        self._steps += [partial(self._pages.build, kind.key) for kind in kinds if kind.key == _PROGRAMS]
        self._timer.start(delay_ms)

    def _step(self) -> None:
        self._steps.popleft()()
        if self._steps:
            self._timer.start(_NEXT_MS)
        else:
            self._session.courier.in_background(partial(_make_library, self._session.editor.model), self._build_library)

    def _build_library(self, outcome: EKeysError | None) -> None:
        """A failure is left for the page to explain, when the user opens it."""
        if outcome is None:
            self._pages.build(_LIBRARY)
        self.finished.emit()


def _make_library(model: Instrument) -> None:
    from app.library import starters
    from app.library.store import Library

    with Library(patience=0.5) as library:
        starters.seed(library, model)
