"""The page itself: the three tables, and what the user must know before changing stored memory."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence, QResizeEvent, QShortcut, QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QStackedWidget, QTabBar, QVBoxLayout, QWidget
from shiboken6 import isValid

from app.editing.document import Document
from app.ui.page import Page, Shell
from app.ui.pages.programs.form import Form
from app.ui.pages.programs.globals_forms import GS_PREFIX, ArrangerGlobals, GsGlobals
from app.ui.pages.programs.name_line import NameLine
from app.ui.pages.programs.picker import Picker, number_of
from app.ui.pages.programs.program_form import ProgramForm
from app.ui.widgets import GAP, Banner, PageHeader, bring_into_view, button, page_layout
from app.ui.widgets.binding import watch
from models.parameters.parameter import Area
from models.protocol.arranger import FREE_PANEL
from models.setups.arranger_channels import FIELDS

_FORMS = (ProgramForm, ArrangerGlobals, GsGlobals)
_PROGRAMS, _ARRANGER_GLOBALS, _GS_GLOBALS = range(len(_FORMS))
# From this width the picker has room for each program's tone.
_WIDE = 1500


class ProgramsPage(Page):
    tallest = 900

    def __init__(self, document: Document, shell: Shell) -> None:
        super().__init__(document, shell)
        editor = self.editor
        assert editor.model.memory
        self._memory, self._arranger = editor.model.memory, editor.performer.arranger
        programs = [item.key for item in self._memory.in_area(Area.USER_PROGRAMS)]
        self._program, self._globals = programs[0], self._memory.in_area(Area.GLOBALS)[0].key
        self._forms: dict[int, Form] = {}
        # The keyboard's own choice when the page last went by it.
        self._followed: str | None = None
        # The records that were asked for and did not come.
        self._silent: set[str] = set()
        self.header, self.tabs, self._stack = PageHeader(""), QTabBar(), QStackedWidget()
        self.warning, self.trouble = Banner(), Banner()
        self.picker = Picker(document, shell, programs)
        self.name_line = NameLine(document, shell, self._program)
        f2 = QShortcut(QKeySequence("F2"), self.picker, self.name_line.rename)
        f2.setContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
        self.picker.grid.doubleClicked.connect(self.name_line.rename)
        self.hear_button = button(self.tr("Hear it"), self._hear, "speaker")
        self.hear_button.setToolTip(self.tr("Selects this program on the keyboard."))
        self.read_button = button(self.tr("Read again"), self._read_again, "reset")
        self.read_button.setToolTip(self.tr("For when it has been changed on the keyboard's panel."))
        self._lay_out()
        self.picker.picked.connect(self._pick)
        self.tabs.currentChanged.connect(self._turn)
        editor.changed.connect(self._show_state)
        editor.remote_changed.connect(self._reconnected)
        self._arranger.changed.connect(self._show_selection)
        watch(editor, FIELDS, self, self._show_selection)
        self._turn()

    @property
    def owner(self) -> str:
        """The record that is showing."""
        return self._program if self.tabs.currentIndex() == _PROGRAMS else self._globals

    @property
    def form(self) -> Form:
        index = self.tabs.currentIndex()
        if index not in self._forms:
            self._forms[index] = _FORMS[index](self.editor, self.owner)
            self._stack.addWidget(self._forms[index])
        return self._forms[index]

    def reveal(self, name: str) -> QWidget | None:
        field = self.editor.model.parameters.get(name)
        if field is None or not field.area.stored:
            return None
        if field.area is Area.USER_PROGRAMS:
            self._pick(field.owner)
            self.tabs.setCurrentIndex(_PROGRAMS)
        else:
            self.tabs.setCurrentIndex(_GS_GLOBALS if field.key.startswith(GS_PREFIX) else _ARRANGER_GLOBALS)
        control = self.form.controls[field.key]
        bring_into_view(control)
        return control

    def showEvent(self, event: QShowEvent) -> None:
        if self.editor.remote:
            self.editor.remote.look_at_mode()
        self._open_on_selected()
        self._want()

    def resizeEvent(self, event: QResizeEvent) -> None:
        width = self.width()
        self.picker.setFixedWidth(round(width * 0.36) if width >= _WIDE else min(round(width * 0.32), 274))

    def _lay_out(self) -> None:
        self.tabs.setAccessibleName(self.tr("Tables"))
        # Otherwise a click on a tab would hand the focus to a control of stored memory.
        self.tabs.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.tabs.setExpanding(False)
        self.tabs.setUsesScrollButtons(False)
        for title in (self.tr("User programs"), self.tr("Arranger globals"), self.tr("GM/GS globals")):
            self.tabs.addTab(title)
        self.header.add(self.read_button, self.tabs)
        column = page_layout(self)
        column.setSpacing(8)
        for widget in (self.header, self.warning, self.trouble):
            column.addWidget(widget)
        column.addLayout(row := QHBoxLayout(), 1)
        row.setSpacing(GAP)
        row.addWidget(self.picker)
        row.addLayout(right := QVBoxLayout(), 1)
        right.addLayout(top := QHBoxLayout())
        top.addWidget(self.name_line, 1)
        top.addWidget(self.hear_button)
        right.addWidget(self._stack, 1)

    def _pick(self, owner: str) -> None:
        if owner != self._program:
            self._program = owner
            self._turn()

    def _turn(self) -> None:
        self.form.show_record(self.owner)
        self._stack.setCurrentWidget(self.form)
        self.picker.point_at(self._program)
        for widget in (self.picker, self.name_line, self.hear_button):
            widget.setVisible(self.owner == self._program)
        self.header.title.setText(self._memory.item(self.owner).label)
        self.name_line.show_program(self._program)
        self._want()

    def _open_on_selected(self) -> None:
        """A program that was picked here stays, until the keyboard's selection changes while the page is away."""
        selected, followed = self._arranger.selected, self._followed
        self._followed = selected
        if selected != followed:
            owners = (slot.key for slot in self.document.bank.slots if number_of(slot.key) == selected)
            self._pick(next(owners, self._program))

    def _reconnected(self) -> None:
        self._silent.clear()
        self._want()

    def _can_read(self) -> bool:
        return self.editor.remote is not None and self.editor.remote.readable

    def _want(self) -> None:
        owner = self.owner
        if self.isVisible() and self._can_read() and owner not in self.editor.stored:
            self._silent.discard(owner)
            self.editor.want([self.editor.model.by_owner[owner][0].name], partial(self._asked, owner))
        self._show_warning()
        self._show_state()

    def _asked(self, owner: str) -> None:
        if isValid(self) and owner not in self.editor.stored:
            self._silent.add(owner)
            self._show_state()

    def _read_again(self) -> None:
        owner = self.owner
        self.shell.read_stored([owner], lambda: self._asked(owner))

    def _hear(self) -> None:
        self._select_on_keyboard(number_of(self._program))

    def _select_on_keyboard(self, number: str) -> None:
        if self._arranger.choose_program(number):
            self.shell.notify(self.tr("Sent user program {0}.").format(number))

    def _show_selection(self) -> None:
        if self.isVisible():
            self._followed = self._arranger.selected
        self._show_warning()
        self._show_state()

    def _show_warning(self) -> None:
        name = self.editor.model.name
        if self.editor.remote is None:
            text = self.tr("This is stored memory. With an {0} connected, each edit changes the keyboard at once.")
            self.warning.say(f"{text.format(name)} {self.tr('For now, edits change only this setup.')}")
            return
        text = self.tr("This is stored memory: each edit changes the {0} at once, and stays after power-off.")
        text, arranger = text.format(name), self._arranger
        if self.owner != self._program:
            self.warning.say(text, "warning")
        elif not self.editor.reach.has_arranger and self.editor.reach.mode:
            rest = self.tr("It is in GM/GS mode. To hear a program, switch to arranger mode {0}.")
            self.warning.say(f"{text}\n{rest.format(self.editor.mode_switch)}", "warning")
        elif reason := arranger.obstacle("basic"):
            self.warning.say(f"{text}\n{self._memory.advice} {reason}", "warning")
        elif arranger.selected is None:
            action, choose = self.tr("Choose {0}").format(FREE_PANEL), partial(self._select_on_keyboard, FREE_PANEL)
            self.warning.say(f"{text}\n{self._memory.advice}", "warning", action, choose)
        elif arranger.selected == number_of(self._program):
            rest = self.tr(
                "The keyboard is on this program. For each edit, E-Keys selects program {0} and then this one again."
            )
            self.warning.say(f"{text}\n{rest.format(FREE_PANEL)}", "warning")
        else:
            rest = self.tr("The keyboard is on user program {0}.").format(arranger.selected)
            self.warning.say(f"{text}\n{rest}", "warning")

    def _show_state(self) -> None:
        editor, owner, title = self.editor, self.owner, self.header.title.text()
        is_held = owner in editor.stored
        is_coming = not is_held and self._can_read() and owner not in self._silent
        self.header.subtitle.setText(self.tr("Reading…") if is_coming else "")
        self.form.content.setEnabled(is_held or is_coming)
        self.warning.setVisible(is_held or editor.remote is not None)
        self.hear_button.setEnabled(not self._arranger.obstacle("basic"))
        self.read_button.setEnabled(is_held and self._can_read())
        if is_held or is_coming:
            if not self.trouble.isHidden():
                self.trouble.say("")
        elif self._can_read():
            text = self.tr("{0}: no answer, so there is nothing to edit. The keyboard may have to be in arranger mode.")
            self.trouble.say(text.format(title), "danger", self.tr("Try again"), self._read_again)
        else:
            text = self.tr(
                "{0}: not in this setup. This is the keyboard's stored memory, and not all of it is documented, so it"
                " cannot be made from nothing. Connect the keyboard's MIDI IN and OUT to read it, or open a backup."
            )
            self.trouble.say(text.format(title), "warning")
