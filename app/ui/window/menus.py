"""Every command of the window, in its menus and its toolbar."""

from collections.abc import Callable
from functools import partial
from html import escape
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QObject, QUrl, qVersion
from PySide6.QtGui import QAction, QDesktopServices, QKeySequence
from PySide6.QtWidgets import QFileDialog, QMainWindow, QMenu

from app import OLDEST_MACOS, OLDEST_WINDOWS, __version__
from app.editing.gate import Gate
from app.editing.learning.learn import MidiLearn
from app.editing.session import Session
from app.storage import data_folder
from app.ui import remembered
from app.ui.dialogs import messages
from app.ui.dialogs.bindings import BindingsDialog
from app.ui.settings import settings
from app.ui.theme import icon
from app.ui.window import emulation
from app.ui.window.connecting import Connecting
from app.ui.window.files import Files
from app.ui.window.names_export import export_names
from app.ui.window.pages import PAGES, PageStack, pages_of
from app.ui.window.theme_menu import ThemeMenu
from app.ui.window.toolbar import ToolBar
from app.ui.window.transfers import Transfers
from app.ui.window.variations import Variations
from app.ui.window.views import Views
from models import words
from models.instruments.catalog import INSTRUMENTS

_Key = QKeySequence.StandardKey
_KEY_SELECTS = "window/key-selects-part"


class Handlers(NamedTuple):
    """Who carries the commands out."""

    files: Files
    gate: Gate
    connecting: Connecting
    transfers: Transfers
    variations: Variations
    views: Views
    sound: emulation.PreviewSound


class Menus(QObject):
    def __init__(
        self, window: QMainWindow, session: Session, stack: PageStack, handlers: Handlers, learn: MidiLearn
    ) -> None:
        super().__init__(window)
        self._learn = learn
        self._parent, self._session, self._stack, self._handlers = window, session, stack, handlers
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
        for signal in (session.state_changed, session.document_changed, session.document_replaced):
            signal.connect(self.refresh)
        handlers.views.monitor_shown.connect(self.actions["monitor"].setChecked)
        self.refresh()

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
        # On macOS, Qt would take any text that begins like "Setup" or "About" into the application's menu.
        action.setMenuRole(QAction.MenuRole.NoRole)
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
        files, gate = self._handlers.files, self._handlers.gate
        new = menu.addMenu(self.tr("&New offline setup"))
        for model in INSTRUMENTS.values():
            self._add(new, model.name, partial(files.new, model))
        self._add(menu, self.tr("&Open…"), files.choose_and_open, _Key.Open, "open")
        recent = menu.addMenu(self.tr("&Recent"))
        recent.aboutToShow.connect(lambda: self._fill_recent(recent))
        menu.addSeparator()
        self._add(menu, self.tr("&Save"), gate.save, _Key.Save, "save")
        self._add(menu, self.tr("Save &as…"), partial(gate.save, choose=True), "Ctrl+Shift+S")
        self._add(menu, self.tr("Add my edits to a son&g…"), files.songs.add_edits_to_song)
        self._add(menu, self.tr("&Check a folder of songs…"), files.songs.check_folder)
        self._add(menu, self.tr("&Floppy disks…"), files.show_disks)
        menu.addSeparator()
        self._add(
            menu,
            self.tr("Export na&mes for a sequencer…"),
            lambda: export_names(self._parent, self._session.editor.model),
        )
        self._add(menu, self.tr("Show the &data folder"), self._show_data_folder)
        self._add(menu, self.tr("&Quit"), self._parent.close, "Ctrl+Q").setMenuRole(QAction.MenuRole.QuitRole)

    def _fill_recent(self, menu: QMenu) -> None:
        menu.clear()
        for path in remembered.recent_files():
            self._add(menu, words.printable(path.name).replace("&", "&&"), partial(self._handlers.files.open, path))
        if menu.isEmpty():
            menu.addAction(self.tr("None yet")).setEnabled(False)

    def _edit(self, menu: QMenu) -> None:
        views, variations, session = self._handlers.views, self._handlers.variations, self._session
        self._add(menu, self.tr("&Undo"), views.undo, _Key.Undo, "undo")
        redo = self._add(menu, self.tr("&Redo"), views.redo, "Ctrl+Shift+Z", "redo")
        redo.setShortcuts([redo.shortcut(), QKeySequence("Ctrl+Y")])
        menu.addSeparator()
        self._add(menu, self.tr("&Find…"), views.find, _Key.Find, "search")
        menu.addSeparator()
        self._add(
            menu,
            self.tr("&Compare: switch between A and B"),
            lambda: session.document.compared.switch(),
            "Ctrl+B",
            "compare",
        )
        self._add(menu, self.tr("Copy this side to the o&ther"), lambda: session.document.copy_side())
        self._add(menu, self.tr("&Morph…"), variations.morph, "Ctrl+Shift+M", "morph")
        surprise = partial(variations.surprise, bold=True)
        self._add(
            menu, self.tr("&Surprise me: a new sound for this part"), surprise, "Ctrl+R", "dice", self.tr("Surprise me")
        )
        self._add(menu, self.tr("&Nudge this part's sound"), partial(variations.surprise, bold=False), "Ctrl+Shift+R")

    def _keyboard(self, menu: QMenu) -> None:
        transfers, connecting = self._handlers.transfers, self._handlers.connecting
        self._add(menu, self.tr("&Connect…"), connecting.choose, "Ctrl+Shift+C", "connect")
        self._add(menu, self.tr("Work &offline"), connecting.go_offline)
        self._add(menu, self.tr("Connection &doctor…"), connecting.consult_doctor)
        menu.addSeparator()
        self._add(menu, self.tr("&Back up…"), transfers.back_up, "Ctrl+Shift+B", "backup")
        self._add(menu, self.tr("&Restore…"), transfers.choose_and_restore, "", "restore")
        read = self._add(menu, self.tr("Read the keyboard &again"), transfers.read_again, "F5")
        menu.addSeparator()
        panic = self._add(menu, self.tr("&Panic: stop all notes"), self._panic, "Ctrl+.", "panic", self.tr("Panic"))
        self._needing_keyboard = [read, panic]
        self._add(menu, self.tr("&MIDI bindings…"), self._show_bindings)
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

    def _show_bindings(self) -> None:
        BindingsDialog(self._parent, self._learn, self._session.editor.model.name).run()

    def _choose_soundfont(self) -> None:
        kinds = self.tr("SoundFonts (*.sf2 *.sf3)")
        if name := QFileDialog.getOpenFileName(self._parent, self.tr("Choose a SoundFont"), str(Path.home()), kinds)[0]:
            self._set_sound({emulation.SOUNDFONT: name, emulation.BUILT_IN: False})

    def _set_sound(self, choices: dict[str, object]) -> None:
        chosen = settings()
        for key, value in choices.items():
            chosen.setValue(key, value)
        chosen.sync()
        self._handlers.sound.restart()

    def _view(self, menu: QMenu) -> None:
        views = self._handlers.views
        self._pages = {
            kind.key: self._add(menu, kind.title, partial(views.show_page, kind.key), f"Ctrl+{number}")
            for number, kind in enumerate(PAGES)
        }
        menu.addSeparator()
        self._add(
            menu,
            self.tr("On-screen &keys"),
            lambda: views.show_keys(self.actions["keys"].isChecked()),
            "Ctrl+K",
            "keys",
            self.tr("Keys"),
        ).setCheckable(True)
        self._add(
            menu,
            self.tr("MIDI &monitor"),
            lambda: views.monitor.setVisible(self.actions["monitor"].isChecked()),
            "F8",
            "monitor",
            self.tr("Monitor"),
        ).setCheckable(True)
        menu.addSeparator()
        menu.addMenu(ThemeMenu(menu))
        self.key_selects = menu.addAction(self.tr("Playing a key &selects its part"))
        self.key_selects.setCheckable(True)
        self._session.key_selection.is_on = str(settings().value(_KEY_SELECTS, "")).lower() == "true"
        self.key_selects.setChecked(self._session.key_selection.is_on)
        self.key_selects.toggled.connect(self._set_key_selects)

    def _set_key_selects(self, on: bool) -> None:
        self._session.key_selection.is_on = on
        settings().setValue(_KEY_SELECTS, on)

    def _help(self, menu: QMenu) -> None:
        show_help = self._handlers.views.show_help
        self._add(menu, self.tr("&Help for this page"), show_help, "F1", "help")
        self._add(menu, self.tr("&Connecting, and a first backup"), partial(show_help, "connecting"))
        self._add(menu, self.tr("This &instrument"), self._show_instrument)
        self._add(menu, self.tr("&Troubleshooting"), partial(show_help, "troubleshooting"))
        self._add(menu, self.tr("&About E-Keys"), self._about).setMenuRole(QAction.MenuRole.AboutRole)

    def _panic(self) -> None:
        self._session.editor.performer.panic()

    def _show_instrument(self) -> None:
        model = self._session.editor.model
        self._handlers.views.manual.open_at(f"instruments/{model.docs_page or model.id}")

    def _about(self) -> None:
        lines = [
            self.tr("An editor and librarian for the {0}.").format(", ".join(one.name for one in INSTRUMENTS.values())),
            self.tr(
                "It has been tried against an emulator and other GS units' dumps, and not yet on these instruments."
            ),
            self.tr(
                "E-Keys is not Roland's, and its preview is not Roland's sound. Its own code is under the MIT licence."
            ),
            self.tr("Its packages are made for Windows {0} and macOS {1}, or later. This copy uses Qt {2}.").format(
                OLDEST_WINDOWS, OLDEST_MACOS, qVersion()
            ),
        ]
        messages.tell(self._parent, f"E-Keys {__version__}", lines)

    @staticmethod
    def _show_data_folder() -> None:
        QDesktopServices.openUrl(QUrl.fromLocalFile(data_folder()))

    def refresh(self) -> None:
        editor, document = self._session.editor, self._session.document
        undo, redo, compare = (self.actions[name] for name in ("undo", "redo", "compare"))
        for action, verb, step in (
            (undo, self.tr("&Undo"), document.undo_text),
            (redo, self.tr("&Redo"), document.redo_text),
        ):
            action.setEnabled(step is not None)
            action.setText(f"{verb} {(step or '').replace('&', '&&')}".strip())
            keys = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
            action.setToolTip(f"<p style='white-space:pre'>{verb.replace('&', '')} {escape(step or '')}  {keys}</p>")
        compare.setIconText(self.tr("A / B: on B") if document.compared.is_on_b else self.tr("A / B: on A"))
        for action in self._needing_keyboard:
            action.setEnabled(self._session.live is not None)
        offered = {kind.key for kind in pages_of(editor.model)}
        for key, action in self._pages.items():
            action.setVisible(key in offered)
