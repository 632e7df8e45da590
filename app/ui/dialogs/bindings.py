"""Lists what MIDI learn has bound, and removes bindings."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialogButtonBox, QTreeWidget, QTreeWidgetItem, QWidget

from app.editing.learning.learn import MidiLearn
from app.ui.dialogs.messages import Dialog
from app.ui.widgets import label

_KEY = Qt.ItemDataRole.UserRole


class BindingsDialog(Dialog):
    def __init__(self, parent: QWidget, learn: MidiLearn, model_name: str) -> None:
        super().__init__(parent, self.tr("MIDI bindings for the {0}").format(model_name))
        self._learn = learn
        self.rows = QTreeWidget()
        self.rows.setHeaderLabels([self.tr("Knob or pedal"), self.tr("Bound to")])
        self.rows.setRootIsDecorated(False)
        self.rows.setSelectionMode(QTreeWidget.SelectionMode.ExtendedSelection)
        self.rows.setAccessibleName(self.tr("Bindings"))
        self.rows.setColumnWidth(0, 210)
        self._advice = label(tone="muted", wrap=True)
        self.body.addWidget(self.rows)
        self.body.addWidget(self._advice)
        self.remove = self.add_button(self.tr("Remove"))
        self.add_button(self.tr("Close"), QDialogButtonBox.ButtonRole.RejectRole, default=True)
        self.remove.clicked.connect(self._remove)
        self.rows.itemSelectionChanged.connect(self._follow_selection)
        self._fill()

    def _fill(self) -> None:
        rows = [(source.key, source.label, target) for source, target in self._learn.listed()]
        skipped = self.tr("Not understood, so skipped: {0}")
        rows += [(key, key, skipped.format(text)) for key, text in self._learn.damaged.items()]
        self.rows.clear()
        for key, *texts in rows:
            QTreeWidgetItem(self.rows, texts).setData(0, _KEY, key)
        advice = self.tr("To bind a knob or pedal, right-click a control and choose MIDI learn.")
        self._advice.setText(advice if rows else self.tr("Nothing is bound yet. {0}").format(advice))
        self._follow_selection()

    def _follow_selection(self) -> None:
        self.remove.setEnabled(bool(self.rows.selectedItems()))

    def _remove(self) -> None:
        for item in self.rows.selectedItems():
            self._learn.forget(item.data(0, _KEY))
        self._fill()
