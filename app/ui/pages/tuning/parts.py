"""Every part with its tuning: the highlighted one is shown, and the ticked ones are tuned with it."""

from itertools import groupby

from PySide6.QtCore import QSignalBlocker, QSize, Qt
from PySide6.QtGui import QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QTreeWidget, QTreeWidgetItem

from app.ui.pages.tuning.tuner import Tuner, tuning_of
from app.ui.theme import font
from app.ui.widgets import Card, Mark, Row, button, label, marks_of
from app.ui.widgets.paint import text_width
from models.setups.side_effects import drum_map

_TICKED, _CLEAR = Qt.CheckState.Checked, Qt.CheckState.Unchecked
_BOX_WIDTH, _ROW_HEIGHT, _HEADING_HEIGHT = 26, 24, 18


def _toggle(item: QTreeWidgetItem) -> None:
    if not item.isDisabled():
        item.setCheckState(0, _CLEAR if item.checkState(0) == _TICKED else _TICKED)


class _Tree(QTreeWidget):
    def mousePressEvent(self, event: QMouseEvent) -> None:
        """A tick leaves the shown part as it is, so that its tuning can be applied to the ticked one."""
        item = self.itemAt(event.position().toPoint())
        if item and event.button() == Qt.MouseButton.LeftButton and event.position().x() < _BOX_WIDTH:
            _toggle(item)
        else:
            super().mousePressEvent(event)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        """Nor does a slip of the hand while ticking choose another."""

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space and (item := self.currentItem()):
            _toggle(item)
        else:
            super().keyPressEvent(event)


class PartList(Card):
    def __init__(self, tuner: Tuner) -> None:
        super().__init__(tuner.tr("Parts"))
        self._tuner, self._editor = tuner, tuner.editor
        self.tree = tree = _Tree()
        tree.setAccessibleName(self.tr("Parts and their tunings"))
        tree.setColumnCount(2)
        tree.setHeaderHidden(True)
        tree.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        tree.header().setMinimumSectionSize(20)
        tree.setRootIsDecorated(False)
        tree.setAllColumnsShowFocus(True)
        self.items: dict[str, QTreeWidgetItem] = {}
        self.all_button = button(self.tr("Tick all"), self._tick_all)
        self.all_button.setToolTip(self.tr("Every part but those that play drums."))
        self.apply_button = button(self.tr("Apply to ticked"), lambda: tuner.write(tuner.data()))
        self.body.setContentsMargins(8, 10, 8, 8)
        self.body.setSpacing(6)
        self.title.setIndent(4)
        self.header.addWidget(label(self.tr("Ticked parts share each change"), "caption", "muted"))
        self.body.addWidget(tree, 1)
        self.body.addLayout(row := Row())
        row.addWidget(self.all_button)
        row.addWidget(self.apply_button, 1)
        self._editor.roles_changed.connect(self._list_parts)
        self._list_parts()
        tree.itemChanged.connect(self._ticked)
        tree.itemSelectionChanged.connect(self._selected)
        tuner.changed.connect(self._follow)

    def _list_parts(self) -> None:
        with QSignalBlocker(tree := self.tree):
            self.items = {}
            tree.clear()
            for group, roles in groupby(self._editor.roles.values(), lambda role: role.group):
                heading = QTreeWidgetItem(tree, [group.value])
                heading.setFlags(Qt.ItemFlag.NoItemFlags)
                heading.setFont(0, font("small"))
                heading.setSizeHint(0, QSize(0, _HEADING_HEIGHT))
                for part, _, name, _ in roles:
                    text = f"{part.number}  {name}" if name else part.title
                    self.items[part.owner] = item = QTreeWidgetItem(tree, [text])
                    item.setToolTip(0, part.title)
                    item.setSizeHint(0, QSize(0, _ROW_HEIGHT))
                    item.setFlags(item.flags() & ~Qt.ItemFlag.ItemIsUserCheckable)
        widest = max(text_width(item.text(0), "body") for item in self.items.values())
        tree.setColumnWidth(0, _BOX_WIDTH + widest + 12)
        self._follow()

    def _is_drums(self, owner: str) -> bool:
        return drum_map(self._editor.model, self._editor.values, owner) != 0

    def _tick_all(self) -> None:
        self._tuner.link(() if self._tuner.linked else [owner for owner in self.items if not self._is_drums(owner)])

    def _ticked(self) -> None:
        self._tuner.link([owner for owner, item in self.items.items() if item.checkState(0) == _TICKED])

    def _selected(self) -> None:
        for owner, item in self.items.items():
            if item.isSelected():
                self._editor.select_part(owner)

    def _follow(self) -> None:
        tuner, editor = self._tuner, self._editor
        with QSignalBlocker(self.tree):
            for owner, item in self.items.items():
                unread, face = Mark.UNREAD in marks_of(editor, tuning_of(owner)), font("value")
                face.setItalic(unread)
                item.setCheckState(0, _TICKED if owner in tuner.linked else _CLEAR)
                item.setText(1, self.tr("Drums") if self._is_drums(owner) else tuner.description(owner))
                item.setFont(1, face)
            if self.tree.currentItem() is not self.items[editor.part]:
                self.tree.setCurrentItem(self.items[editor.part])
        others = [owner for owner in tuner.targets if owner != editor.part]
        differing = sum(editor.values.get(tuning_of(owner)) != tuner.data() for owner in others)
        self.all_button.setText(self.tr("Tick none") if tuner.linked else self.tr("Tick all"))
        self.apply_button.setEnabled(differing > 0)
