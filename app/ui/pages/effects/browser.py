"""Steps through one effect's presets, types, saved settings or starred ones, trying each."""

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QLineEdit, QVBoxLayout, QWidget

from app.editing.audition import Audition
from app.editing.editor import Editor
from app.sound.preview import is_previewed
from app.ui.pages.effects.setting_list import SettingList
from app.ui.pages.effects.user_presets import EffectPresets
from app.ui.theme import icon
from app.ui.widgets import FreeValue, Segmented
from app.ui.widgets.binding import watch
from models import finding
from models.effects import effect_settings
from models.effects.effect_settings import Setting
from models.errors import EKeysError
from models.parameters.scales import choice

# A list of no more than this can be taken in at a glance.
_FEW = 12


class EffectBrowser(QWidget):
    def __init__(self, editor: Editor, effect: str, audition: Audition, user_presets: EffectPresets) -> None:
        super().__init__()
        self._editor, self._effect, self._audition, self._user_presets = editor, effect, audition, user_presets
        self._presets = effect_settings.presets(editor.model, effect)
        self._types = effect_settings.types(editor.model, effect)
        self._type_name = effect_settings.TYPE_NAMES[effect]
        self.settings: list[Setting] = []
        self._last_chosen = ""
        titles = {"presets": self.tr("Presets")} if self._presets else {}
        titles |= {"types": self.tr("Types"), "saved": self.tr("Saved"), "starred": self.tr("Starred")}
        self._groups = list(titles)
        title = effect_settings.effect_title(editor.model, effect)
        self._group = FreeValue(self.tr("{0} settings to list").format(title), choice(*titles.values()), 0)
        self.groups = Segmented(self._group, label="")
        self.groups.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
        self.list = SettingList(self.tr("{0} settings").format(title))
        self.search = QLineEdit(placeholderText=self.tr("Search (press /)"), clearButtonEnabled=True)
        self.search.setAccessibleName(self.tr("Search the {0} types").format(title))
        self.search.addAction(icon("search", "muted"), QLineEdit.ActionPosition.LeadingPosition)
        self.search.installEventFilter(self)
        self.search.textChanged.connect(self._searched)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(6)
        column.addWidget(self.groups)
        column.addWidget(self.search)
        column.addWidget(self.list, 1)
        self.search.setVisible(len(self._types) > _FEW)
        self.setFocusProxy(self.list)
        self._group.changed.connect(self.search.clear)
        self._group.changed.connect(self.reload)
        self.list.chosen.connect(self._choose)
        self.list.starred.connect(self._star)
        user_presets.changed.connect(self.reload)
        audition.changed.connect(self._follow)
        watch(editor, effect_settings.names_of(editor.model, effect), self, self._follow)
        self.reload()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """A letter that is none of the page's commands begins a search."""
        typed = event.text()
        if not self.search.isVisible() or not (typed == "/" or typed.isalpha()):
            event.ignore()
            return
        self.search.setFocus()
        self.search.setText(typed.strip("/"))

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """From the search box, Down and Enter try the first result, and Esc returns to the whole list."""
        if not isinstance(event, QKeyEvent) or event.type() != QEvent.Type.KeyPress:
            return False
        if event.key() == Qt.Key.Key_Escape:
            self.search.clear()
        elif event.key() not in (Qt.Key.Key_Down, Qt.Key.Key_Return, Qt.Key.Key_Enter):
            return False
        elif not self.settings:
            return True
        elif self.search.text().strip():
            self._choose(0)
        self.list.setFocus()
        return True

    def show_group(self, group: str) -> None:
        self._group.set(self._groups.index(group))

    def star_present(self) -> None:
        if (row := self.list.row_shown()) >= 0:
            self._star(row)

    def reload(self) -> None:
        listed, stars = self._listed(), self._user_presets.stars
        if listed != self.settings:
            self.settings = listed
            self.list.fill(listed, [self._note(one) for one in listed])
        self.list.show_stars([one.key in stars for one in listed])
        self.list.viewport().update()
        self._follow()

    def _searched(self, typed: str) -> None:
        self.reload()
        if typed:
            self.list.scrollToTop()

    def _listed(self) -> list[Setting]:
        group, stars = self._groups[self._group.raw], self._user_presets.stars
        if typed := self.search.text().strip():
            self.list.when_empty = self.tr("Nothing is called “{0}”.").format(typed)
            among = [*self._types, *self._presets]
            return [among[place] for place in finding.matching(typed, [one.name for one in among])]
        if group in ("presets", "types"):
            return list(self._presets if group == "presets" else self._types)
        if group == "saved":
            self.list.when_empty = self.tr("Nothing is saved yet. Save… keeps a setting in the library.")
            return self._saved()
        self.list.when_empty = self.tr("Star the settings that you like, with S or a click, and they gather here.")
        saved = self._saved() if any(key.startswith("saved") for key in stars) else []
        return [one for one in (*self._presets, *self._types, *saved) if one.key in stars]

    def _saved(self) -> list[Setting]:
        try:
            return self._user_presets.saved(self._effect)
        except EKeysError as fault:
            self.list.when_empty = str(fault)
            return []

    def _note(self, setting: Setting) -> str:
        kind = setting.values.get("mfx.type")
        return "" if kind is None or is_previewed(self._editor.model, kind) else self.tr("not previewed")

    def _choose(self, row: int) -> None:
        setting = self.settings[row]
        self._last_chosen = setting.key
        self.list.show_row(row)
        self._audition.try_effects(setting.values)
        if remarks := self._user_presets.remarks.get(setting.key):
            self._editor.notice.emit(" ".join(remarks))

    def _star(self, row: int) -> None:
        self._user_presets.toggle_star(self.settings[row])

    def _follow(self) -> None:
        if not self._audition.is_waiting:
            self.list.show_row(self._row_in_force())

    def _row_in_force(self) -> int:
        """The row that was chosen stays while its knobs are turned, so that the arrows go on from there."""
        editor, values = self._editor, self._audition.effects()
        if not editor.is_editable(self._type_name):
            return -1
        values[self._type_name] = kind = editor.shown(self._type_name) or b""
        rows = [row for row, one in enumerate(self.settings) if one.values.get(self._type_name, kind) == kind]
        exact = [row for row in rows if self.settings[row].values.items() <= values.items()]
        chosen = [row for row in exact or rows if self.settings[row].key == self._last_chosen]
        return next(iter(chosen), max(exact, key=lambda row: len(self.settings[row].values), default=-1))
