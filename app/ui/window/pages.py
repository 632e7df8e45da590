"""Which pages a model has, and the stack that builds each when it is first shown."""

import importlib
from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import QT_TRANSLATE_NOOP, QCoreApplication, QTimer, Signal
from PySide6.QtWidgets import QApplication, QStackedWidget

from app.editing.document import Document
from app.ui.page import Page, Shell
from models.instruments.instrument import Instrument
from models.parameters.parameter import Area, Parameter


class PageKind(NamedTuple):
    # Also its package in app.ui.pages, and its icon.
    key: str
    name: object
    is_offered: Callable[[Instrument], object] = lambda model: True

    @property
    def title(self) -> str:
        return QCoreApplication.translate("Pages", str(self.name))

    def load(self) -> type[Page]:
        kind: type[Page] = getattr(importlib.import_module(f"app.ui.pages.{self.key}"), f"{self.key.title()}Page")
        return kind


PAGES = (
    PageKind("play", QT_TRANSLATE_NOOP("Pages", "Play")),
    PageKind("mixer", QT_TRANSLATE_NOOP("Pages", "Mixer")),
    PageKind("part", QT_TRANSLATE_NOOP("Pages", "Part")),
    PageKind("drums", QT_TRANSLATE_NOOP("Pages", "Drums")),
    PageKind("effects", QT_TRANSLATE_NOOP("Pages", "Effects")),
    PageKind("tuning", QT_TRANSLATE_NOOP("Pages", "Tuning")),
    PageKind("system", QT_TRANSLATE_NOOP("Pages", "System")),
    PageKind("arranger", QT_TRANSLATE_NOOP("Pages", "Arranger"), lambda model: model.arranger),
    PageKind(
        "programs", QT_TRANSLATE_NOOP("Pages", "Programs"), lambda model: model.memory and not model.memory.opaque
    ),
    PageKind("library", QT_TRANSLATE_NOOP("Pages", "Library")),
)


def pages_of(model: Instrument) -> list[PageKind]:
    return [kind for kind in PAGES if kind.is_offered(model)]


def page_for(model: Instrument, parameter: Parameter) -> str:
    if parameter.local:
        return "play"
    if parameter.area is not Area.SETUP:
        return "programs" if parameter.area.stored else "drums"
    if parameter.owner in ("reverb", "chorus", "mfx"):
        return "effects"
    if parameter.name == "master.tune" or parameter.key == "scale-tuning":
        return "tuning"
    return "part" if parameter.owner in model.parts and parameter.key != "voice-reserve" else "system"


class PageStack(QStackedWidget):
    shown = Signal(str)

    def __init__(self, document: Document, shell: Shell) -> None:
        super().__init__()
        self.key = PAGES[0].key
        self._document, self.shell = document, shell
        self._pages: dict[str, Page] = {}

    def show_page(self, key: str) -> Page:
        key = key if key in (kind.key for kind in pages_of(self._document.editor.model)) else PAGES[0].key
        if key != self.key:
            self.leave()
        self.key = key
        self.setCurrentWidget(self._build(key))
        self.shown.emit(key)
        return self._pages[key]

    def step_set_list(self, by: int) -> None:
        self._build("library").step_set_list(by)

    def _build(self, key: str) -> Page:
        if key not in self._pages:
            kind = next(kind for kind in PAGES if kind.key == key)
            self._pages[key] = kind.load()(self._document, self.shell)
            self.addWidget(self._pages[key])
        return self._pages[key]

    @property
    def page(self) -> Page | None:
        return self._pages.get(self.key)

    def leave(self) -> None:
        """Stops whatever the page is playing, and saves whatever is being typed."""
        if self.page:
            self.page.leave()

    def show_document(self, document: Document) -> None:
        self.leave()
        retired = list(self._pages.values())
        focused = self.window().focusWidget()
        had_focus = focused is not None and self.isAncestorOf(focused)
        for page in self._pages.values():
            self.removeWidget(page)
        self._document, self._pages = document, {}
        page = self.show_page(self.key)
        if had_focus:
            page.setFocus()
        self._delete(retired)

    def _delete(self, retired: list[Page]) -> None:
        """Not while a dialog is open, since an old page may be waiting for its answer."""
        if QApplication.activeModalWidget() or QApplication.activePopupWidget():
            QTimer.singleShot(500, self, lambda: self._delete(retired))
            return
        for one in retired:
            one.deleteLater()
