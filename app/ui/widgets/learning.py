"""MIDI learn in a context menu."""

from functools import partial

from PySide6.QtCore import QCoreApplication, QEvent, QObject, Qt
from PySide6.QtGui import QContextMenuEvent, QMouseEvent
from PySide6.QtWidgets import QMenu, QWidget

from app.editing.learning.learn import MidiLearn


def add_learning(menu: QMenu, name: str) -> None:
    """For a parameter's name or a `SetListStep`. It adds nothing outside a window that has a `learn`."""
    owner = menu.parentWidget()
    while owner and not isinstance(getattr(owner, "learn", None), MidiLearn):
        owner = owner.parentWidget()
    learn: MidiLearn | None = getattr(owner, "learn", None)
    if learn is None:
        return
    menu.addSeparator()
    start = menu.addAction(QCoreApplication.translate("Learning", "MIDI learn"), partial(learn.start, name))
    start.setEnabled(learn.can_learn(name))
    sources = learn.sources_of(name)
    for source in sources:
        text = QCoreApplication.translate("Learning", "Forget {0}").format(source.name)
        if sum(other.name == source.name for other in sources) > 1:
            text = QCoreApplication.translate("Learning", "{0} on channel {1}").format(text, source.channel + 1)
        menu.addAction(text, partial(learn.forget, source.key))


class LearnMenu(QObject):
    """Gives a button that menu, also while it is disabled, as Previous is at the start of a set list."""

    def __init__(self, button: QWidget, name: str) -> None:
        super().__init__(button)
        self.name = name
        button.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not isinstance(watched, QWidget):
            return False
        if isinstance(event, QContextMenuEvent):
            at = event.globalPos()
        elif isinstance(event, QMouseEvent) and _is_right_press(event) and not watched.isEnabled():
            # Qt sends a disabled widget no context menu event.
            at = event.globalPosition().toPoint()
        else:
            return False
        menu = QMenu(watched.window())
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        add_learning(menu, self.name)
        menu.popup(at)
        event.accept()
        return True


def _is_right_press(event: QMouseEvent) -> bool:
    return event.type() == QEvent.Type.MouseButtonPress and event.button() == Qt.MouseButton.RightButton
