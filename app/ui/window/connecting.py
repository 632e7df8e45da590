"""The user's side of the connection: choosing it, and what is said and offered when it fails or returns."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject

from app.keyboard.connect.connection import Connection, remember_model
from app.keyboard.live.transport import Undecided
from app.storage import dated_name, save_in_data_folder
from app.ui import remembered
from app.ui.dialogs import messages
from app.ui.window.session import State
from models.errors import FileError, NoAnswer
from models.instruments.instrument import Instrument

if TYPE_CHECKING:
    from app.ui.window.main import MainWindow


class Connecting(QObject):
    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window)
        self._window, self._session = window, window.session
        self._unfinished: tuple[Instrument, str, Callable[[], None]] | None = None
        self._session.state_changed.connect(self._follow_state)
        self._session.dumped.connect(self._capture)

    def choose(self) -> None:
        from app.ui.dialogs.connect import ConnectDialog

        session = self._session
        last = session.connection if not session.connection.is_emulated else remembered.real_connection()
        was_trying = session.state in (State.CONNECTING, State.UNREACHABLE)
        if was_trying:
            # Its tries would hold the ports that the dialog may search.
            session.go_offline()
        in_use = session.live is not None and not session.connection.is_emulated
        dialog = ConnectDialog(self._window, last, session.editor.model, in_use, session.open_link)
        if dialog.run():
            self.connect_to(dialog.connection)
        elif was_trying:
            self.connect_to(session.connection)

    def connect_to(self, connection: Connection) -> None:
        self._window.settle()
        self._session.connect_to(connection)

    def go_offline(self) -> None:
        self._window.settle()
        self._session.go_offline()

    def consult_doctor(self) -> None:
        from app.ui.dialogs.doctor import DoctorDialog

        self._window.settle()
        DoctorDialog(self._window, self._session).run()

    def offer_on_return(self, model: Instrument, text: str, finish: Callable[[], None]) -> None:
        self._unfinished = (model, text, finish)

    def _follow_state(self) -> None:
        session, strip = self._session, self._window.trouble
        strip.say("")
        if session.live:
            remembered.keep_connection(session.connection, session.live.model)
            unfinished, self._unfinished = self._unfinished, None
            if unfinished and unfinished[0] is session.live.model:
                self._window.offers.offer(unfinished[1], "warning", {self.tr("Finish it"): unfinished[2]})
        elif isinstance(session.trouble, Undecided):
            self._ask_which(session.trouble)
        elif session.trouble:
            actions: dict[str, Callable[[], object]] = {self.tr("Find out why…"): self.consult_doctor}
            text = str(session.trouble)
            if isinstance(session.trouble, NoAnswer):
                actions[self.tr("Edit without reading")] = self._write_only
            actions[self.tr("Use the emulator")] = lambda: self.connect_to(Connection(model=session.editor.model.id))
            strip.offer(text, "warning", actions)

    def _write_only(self) -> None:
        model = self._session.connection.instrument or self._session.editor.model
        details = self.tr(
            "Edits go out as for the {0}, and nothing shows whether they arrive. Nothing can be backed up.\n"
            "For another model, choose it under Connect, with no input."
        )
        if self._window.confirm(self.tr("Edit without reading?"), details.format(model.name), self.tr("Edit")):
            changed = self._session.connection.model_dump() | {"input": None, "model": model.id}
            self.connect_to(Connection.model_validate(changed))

    def _ask_which(self, undecided: Undecided) -> None:
        models, connection = undecided.detected.models, self._session.connection
        details = [str(undecided), self.tr("Your answer is remembered. To change it, choose the model under Connect.")]
        answer = messages.ask(self._window, self.tr("Which keyboard is yours?"), details, [one.name for one in models])
        if answer is None:
            self._session.go_offline()
        else:
            remember_model(undecided.detected, models[answer])
            self._session.connect_to(connection)

    def _capture(self, content: bytes) -> None:
        try:
            path = save_in_data_folder("captured", dated_name(self._session.editor.model, "dump"), content)
        except FileError as fault:
            self._window.offers.offer(self.tr("The keyboard sent a dump. {0}").format(fault), "danger", {})
            return

        def tell(is_kept: bool) -> None:
            kept = self.tr("The keyboard sent a dump, which is now in the library.")
            text = kept if is_kept else self.tr("The keyboard sent a dump, which is in {0}.").format(path)
            self._window.offers.offer(text, "info", {self.tr("Open it"): lambda: self._window.document.open(path)})

        self._window.keep_in_library(path, "sent by the keyboard", tell)
