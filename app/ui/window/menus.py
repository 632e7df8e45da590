"""Every command of the window, in its menus and its toolbar."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QUrl
from PySide6.QtGui import QAction, QDesktopServices, QKeySequence
from PySide6.QtWidgets import QFileDialog, QMenu

from app import __version__
from app.storage import data_folder
from app.ui import remembered
from app.ui.dialogs import messages
from app.ui.settings import settings
from app.ui.theme import icon
from app.ui.window import emulation
from app.ui.window.pages import PAGES, pages_of
from app.ui.window.toolbar import ToolBar
from models.instruments.catalog import INSTRUMENTS

if TYPE_CHECKING:
    from app.ui.window.main import MainWindow

_Key = QKeySequence.StandardKey
_HELP_FOR_PAGE = {"effects": "auditioning", "library": "library"}


class Menus(QObject):
    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window)
        self._window, self._session = window, window.session
        # By the name of its icon.
        self.actions: dict[str, QAction] = {}
        self._needing_keyboard: list[QAction] = []
        bar = window.menuBar()
        self._file(bar.addMenu(self.tr("&File")))
        self._edit(bar.addMenu(self.tr("&Edit")))
        self._keyboard(bar.addMenu(self.tr("&Keyboard")))
        self._view(bar.addMenu(self.tr("&View")))
        self._help(bar.addMenu(self.tr("&Help")))
        window.addToolBar(ToolBar(self.actions))
        self._session.state_changed.connect(self.refresh)
        window.variations.side_changed.connect(self.refresh)

    def _add(
        self,
        menu: QMenu,
        text: str,
        do: Callable[[], object],
        keys: str | _Key = "",
        icon_name: str = "",
        short: str = "",
    ) -> QAction:
        action = menu.addAction(text)
        action.setShortcuts([QKeySequence(keys)] if isinstance(keys, str) else QKeySequence.keyBindings(keys))
        action.triggered.connect(lambda: do())
        if icon_name:
            self.actions[icon_name] = action
            action.setIcon(icon(icon_name))
            action.setIconText(short or action.iconText().rstrip("…"))
            native = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
            action.setToolTip(f"{text.replace('&', '').rstrip('…')}  {native}".strip())
        return action

    def _file(self, menu: QMenu) -> None:
        document = self._window.document
        new = menu.addMenu(self.tr("&New offline setup"))
        for model in INSTRUMENTS.values():
            self._add(new, model.name, partial(document.new, model))
        self._add(menu, self.tr("&Open…"), document.choose_and_open, _Key.Open, "open")
        recent = menu.addMenu(self.tr("&Recent"))
        recent.aboutToShow.connect(lambda: self._fill_recent(recent))
        menu.addSeparator()
        self._add(menu, self.tr("&Save"), document.save, _Key.Save, "save")
        self._add(menu, self.tr("Save &as…"), document.save_as, "Ctrl+Shift+S")
        self._add(menu, self.tr("Add this setup to a son&g…"), document.add_to_song)
        menu.addSeparator()
        self._add(menu, self.tr("Show the &data folder"), self._show_data_folder)
        self._add(menu, self.tr("&Quit"), self._window.close, "Ctrl+Q").setMenuRole(QAction.MenuRole.QuitRole)

    def _fill_recent(self, menu: QMenu) -> None:
        menu.clear()
        for path in remembered.recent_files():
            self._add(menu, path.name.replace("&", "&&"), partial(self._window.document.open, path))
        if menu.isEmpty():
            menu.addAction(self.tr("None yet")).setEnabled(False)

    def _edit(self, menu: QMenu) -> None:
        window, variations = self._window, self._window.variations
        self._add(menu, self.tr("&Undo"), window.undo, _Key.Undo, "undo")
        redo = self._add(menu, self.tr("&Redo"), window.redo, "Ctrl+Shift+Z", "redo")
        redo.setShortcuts([redo.shortcut(), QKeySequence("Ctrl+Y")])
        menu.addSeparator()
        self._add(menu, self.tr("&Find a setting…"), window.find_setting, _Key.Find, "search", self.tr("Find"))
        menu.addSeparator()
        self._add(menu, self.tr("&Compare: switch between A and B"), variations.switch_side, "Ctrl+B", "compare")
        self._add(menu, self.tr("Copy this side to the o&ther"), lambda: variations.sides.copy_to_other())
        self._add(menu, self.tr("&Morph…"), variations.morph, "Ctrl+Shift+M", "morph")
        surprise = partial(variations.surprise, bold=True)
        self._add(
            menu, self.tr("&Surprise me: a new sound for this part"), surprise, "Ctrl+R", "dice", self.tr("Surprise me")
        )
        self._add(menu, self.tr("&Nudge this part's sound"), partial(variations.surprise, bold=False), "Ctrl+Shift+R")

    def _keyboard(self, menu: QMenu) -> None:
        window, connecting = self._window, self._window.connecting
        self._add(menu, self.tr("&Connect…"), connecting.choose, "Ctrl+Shift+C", "connect")
        self._add(menu, self.tr("Work &offline"), connecting.go_offline)
        self._add(menu, self.tr("Connection &doctor…"), connecting.consult_doctor)
        menu.addSeparator()
        self._add(menu, self.tr("&Back up…"), lambda: window.transfers.back_up(), "Ctrl+Shift+B", "backup")
        self._add(menu, self.tr("&Restore…"), lambda: window.transfers.choose_and_restore(), "", "restore")
        read = self._add(menu, self.tr("Read it &again"), lambda: window.transfers.read_again(), "F5")
        menu.addSeparator()
        panic = self._add(menu, self.tr("&Panic: stop all notes"), window.panic, "Ctrl+.", "panic", self.tr("Panic"))
        self._needing_keyboard = [read, panic]
        sound = menu.addMenu(self.tr("Emulator's preview &sound"))
        on = self._add(sound, self.tr("&On"), lambda: self._set_sound({emulation.SOUND_ON: on.isChecked()}))
        on.setCheckable(True)
        on.setChecked(bool(settings().value(emulation.SOUND_ON, True, bool)))
        for text, built_in in (
            (self.tr("Use the &built-in voices"), True),
            (self.tr("Use the s&ystem's SoundFont"), False),
        ):
            self._add(sound, text, partial(self._set_sound, {emulation.SOUNDFONT: "", emulation.BUILT_IN: built_in}))
        self._add(sound, self.tr("Choose a Sound&Font…"), self._choose_soundfont)

    def _choose_soundfont(self) -> None:
        kinds = self.tr("SoundFonts (*.sf2 *.sf3)")
        if name := QFileDialog.getOpenFileName(self._window, self.tr("Choose a SoundFont"), str(Path.home()), kinds)[0]:
            self._set_sound({emulation.SOUNDFONT: name, emulation.BUILT_IN: False})

    def _set_sound(self, choices: dict[str, object]) -> None:
        chosen = settings()
        for key, value in choices.items():
            chosen.setValue(key, value)
        chosen.sync()
        if self._session.live and self._session.connection.is_emulated:
            self._session.emulation.renew_sound()

    def _view(self, menu: QMenu) -> None:
        window = self._window
        self._pages = {
            kind.key: self._add(menu, kind.title, partial(window.show_page, kind.key), f"Ctrl+{number}")
            for number, kind in enumerate(PAGES, start=1)
        }
        menu.addSeparator()
        self._add(menu, self.tr("On-screen &keys"), window.toggle_keys, "Ctrl+K", "keys", self.tr("Keys")).setCheckable(
            True
        )
        self._add(
            menu, self.tr("MIDI &monitor"), window.toggle_monitor, "F8", "monitor", self.tr("Monitor")
        ).setCheckable(True)

    def _help(self, menu: QMenu) -> None:
        window = self._window
        self._add(menu, self.tr("&Help for this page"), lambda: window.show_manual(self._topic()), "F1", "help")
        self._add(menu, self.tr("&Connecting, and a first backup"), partial(window.show_manual, "connecting"))
        self._add(menu, self.tr("This &instrument"), self._show_instrument)
        self._add(menu, self.tr("&Troubleshooting"), partial(window.show_manual, "troubleshooting"))
        self._add(menu, self.tr("&About E-Keys"), self._about).setMenuRole(QAction.MenuRole.AboutRole)

    def _show_instrument(self) -> None:
        model = self._session.editor.model
        self._window.show_manual(model.docs_page or model.id)

    def _topic(self) -> str:
        return _HELP_FOR_PAGE.get(self._window.pages.key, "editing")

    def _about(self) -> None:
        lines = [
            self.tr("An editor and librarian for the {0}.").format(", ".join(one.name for one in INSTRUMENTS.values())),
            self.tr(
                "It has been tried against an emulator and other GS units' dumps, and not yet on these instruments."
            ),
            self.tr(
                "E-Keys is not Roland's, and its preview is not Roland's sound. Its own code is under the MIT licence."
            ),
        ]
        messages.tell(self._window, f"E-Keys {__version__}", lines)

    @staticmethod
    def _show_data_folder() -> None:
        QDesktopServices.openUrl(QUrl.fromLocalFile(data_folder()))

    def refresh(self) -> None:
        editor, stack = self._session.editor, self._session.editor.undo_stack
        undo, redo, compare = (self.actions[name] for name in ("undo", "redo", "compare"))
        undo.setEnabled(stack.canUndo() or editor.is_trying)
        redo.setEnabled(stack.canRedo())
        undo.setText(self.tr("&Undo {0}").format(stack.undoText().replace("&", "&&")).strip())
        redo.setText(self.tr("&Redo {0}").format(stack.redoText().replace("&", "&&")).strip())
        compare.setIconText(
            self.tr("A / B: on B") if self._window.variations.compared.is_on_b else self.tr("A / B: on A")
        )
        for action in self._needing_keyboard:
            action.setEnabled(self._session.live is not None)
        offered = {kind.key for kind in pages_of(editor.model)}
        for key, action in self._pages.items():
            action.setVisible(key in offered)
