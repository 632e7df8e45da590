"""The window's layout: where its parts stand, the order in which Tab visits them, and files dropped on it."""

from PySide6.QtCore import QByteArray, QSize, Qt, QTimer, Signal
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QDockWidget, QMainWindow, QStatusBar, QVBoxLayout, QWidget

from app.ui.settings import settings
from app.ui.theme import app_icon
from app.ui.widgets.drops import accept_files
from app.ui.window.notices import Notices
from app.ui.window.page_room import PageRoom
from app.ui.window.pages import PageStack
from app.ui.window.tab_order import next_stop

_Area = Qt.DockWidgetArea
_GEOMETRY = "window/geometry"
_SMALLEST, _COMFORTABLE = QSize(960, 540), QSize(1375, 750)
# Room for the title bar and the edges, whose size is not known until the window is shown.
_BORDERS = QSize(8, 40)
_DOCK_HEIGHT = 220


class Frame(QMainWindow):
    files_dropped = Signal(list)

    def __init__(self) -> None:
        super().__init__()
        self.setWindowIcon(app_icon())
        self.setAcceptDrops(True)
        # Qt's own menu would offer to hide the toolbar and the sidebar.
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
        self.notices, self._centre = Notices(self), QWidget()

    def lay_out(self, sidebar: QWidget, pages: PageStack, status_bar: QStatusBar) -> None:
        # As a dock, the sidebar keeps its whole height when another opens below the pages.
        self._edge = QDockWidget(features=QDockWidget.DockWidgetFeature.NoDockWidgetFeatures)
        self._edge.setTitleBarWidget(QWidget())
        self._edge.setWidget(sidebar)
        self.addDockWidget(_Area.LeftDockWidgetArea, self._edge)
        self.setCorner(Qt.Corner.BottomLeftCorner, _Area.LeftDockWidgetArea)
        self.setCentralWidget(self._centre)
        self._column = QVBoxLayout(self._centre)
        self._column.setContentsMargins(0, 0, 0, 0)
        self._column.setSpacing(0)
        for bar in (self.notices.trouble, self.notices.unsent, self.notices.offers, self.notices.mode):
            self._column.addWidget(bar)
        self._column.addWidget(self.notices.learning)
        self._column.addWidget(PageRoom(pages), 1)
        self.setStatusBar(status_bar)
        self.setMinimumSize(_SMALLEST)
        screen = self.screen().availableSize()
        self.resize((screen - _BORDERS).boundedTo(_COMFORTABLE.expandedTo(screen * 0.75)))
        if isinstance(geometry := settings().value(_GEOMETRY), QByteArray):
            self.restoreGeometry(geometry)

    def remember_geometry(self) -> None:
        settings().setValue(_GEOMETRY, self.saveGeometry())

    def add_below_pages(self, widget: QWidget) -> None:
        self._column.addWidget(widget)

    def add_dock(self, title: str, widget: QWidget) -> QDockWidget:
        dock = QDockWidget(title, allowedAreas=_Area.BottomDockWidgetArea | _Area.RightDockWidgetArea)
        dock.setWidget(widget)
        self.addDockWidget(_Area.BottomDockWidgetArea, dock)
        self.resizeDocks([dock], [min(_DOCK_HEIGHT, self.height() // 3)], Qt.Orientation.Vertical)
        return dock

    def focusNextPrevChild(self, next: bool) -> bool:
        docks = [one for one in self.findChildren(QDockWidget) if one is not self._edge and not one.isFloating()]
        stop = next_stop([self._edge, self._centre, *docks], self.focusWidget(), forwards=next)
        if stop:
            stop.setFocus(Qt.FocusReason.TabFocusReason if next else Qt.FocusReason.BacktabFocusReason)
        return stop is not None

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        accept_files(event)

    def dropEvent(self, event: QDropEvent) -> None:
        paths = accept_files(event)
        # Later, or the file manager would hang for as long as our question is open.
        QTimer.singleShot(0, self, lambda: self.files_dropped.emit(paths))
