"""The user's side of the connection: choosing it, and what is said and offered when it fails or returns."""

from collections.abc import Callable

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from app.editing.gate import Gate
from app.editing.hands.edits import hand_label
from app.editing.session import Session, State
from app.keyboard.connect.connection import Connection, remember_model
from app.keyboard.live.transport import Undecided
from app.ui import remembered
from app.ui.dialogs import messages
from app.ui.window.notices import Notices
from models import words
from models.errors import NoAnswer
from models.setups.slot_names import slot_names


class Connecting(QObject):
    def __init__(self, parent: QWidget, session: Session, gate: Gate, notices: Notices) -> None:
        super().__init__(parent)
        self._parent, self._session, self._gate, self._notices = parent, session, gate, notices
        self._unsent_text = ""
        session.state_changed.connect(self._follow_state)
        session.state_changed.connect(self._offer_unsent)
        session.document_changed.connect(self._offer_unsent)
        session.document_replaced.connect(self._offer_unsent)

    def choose(self) -> bool:
        """False if the user cancels."""
        from app.ui.dialogs.connect import ConnectDialog

        session = self._session
        last = session.connection if not session.connection.is_emulated else remembered.real_connection()
        was_trying = session.state in (State.CONNECTING, State.UNREACHABLE)
        if was_trying:
            # Its tries would hold the ports that the dialog may search.
            session.go_offline()
        in_use = session.live is not None and not session.connection.is_emulated
        dialog = ConnectDialog(self._parent, last, in_use, session)
        if dialog.run():
            self.connect_to(dialog.connection)
            return True
        if was_trying:
            self.connect_to(session.connection)
        return False

    def connect_to(self, connection: Connection) -> None:
        if self._gate.end_connection():
            self._session.connect_to(connection)

    def go_offline(self) -> None:
        if self._gate.end_connection():
            self._session.go_offline()

    def consult_doctor(self) -> None:
        from app.ui.dialogs.doctor import DoctorDialog

        self._session.editor.performer.stop()
        DoctorDialog(self._parent, self._session).run()

    def _follow_state(self) -> None:
        session, strip = self._session, self._notices.trouble
        strip.say("")
        if session.live:
            remembered.keep_connection(session.connection, session.live.model)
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
            "E-Keys will treat it as the {0}, and cannot tell whether your edits arrive. Nothing can be backed up.\n"
            "For another model, choose it under Connect, with no input."
        )
        if messages.confirm(
            self._parent, self.tr("Edit without reading?"), details.format(model.name), self.tr("Edit")
        ):
            changed = self._session.connection.model_dump() | {"input": None, "model": model.id}
            self.connect_to(Connection.model_validate(changed))

    def _ask_which(self, undecided: Undecided) -> None:
        models, connection = undecided.detected.models, self._session.connection
        details = [str(undecided), self.tr("Your answer is remembered. To change it, choose the model under Connect.")]
        question, names = self.tr("Which keyboard is yours?"), [one.name for one in models]
        told = next((place for place, one in enumerate(models) if one is remembered.owned()), None)
        answer = messages.ask(self._parent, question, details, names) if told is None else told
        if answer is None:
            self._session.go_offline()
        else:
            remember_model(undecided.detected, models[answer])
            self._session.connect_to(connection)

    def _offer_unsent(self) -> None:
        document, text = self._session.document, self._describe_unsent()
        if text != self._unsent_text:
            self._unsent_text = text
            drop = self.tr("Use the keyboard's") if self._session.editor.can_read else self.tr("Leave it as it is")
            self._notices.unsent.offer(
                text, "warning", {self.tr("Send my edits"): document.send_unsent, drop: document.unsent.drop}
            )

    def _describe_unsent(self) -> str:
        editor, unsent = self._session.editor, self._session.document.unsent
        model, fields = editor.model, [editor.model.parameters[name] for name in unsent.names]
        if not fields:
            return ""
        working = [hand_label(editor, field.name) for field in fields if not field.area.stored]
        slots = slot_names(model, {field.owner for field in fields if field.area.stored})
        lacks = self.tr("The {0} does not have what you see for: {1}.")
        doubt = self.tr("The {0} cannot be read, and may not have what you see for: {1}.")
        named = "; ".join([*slots, *([words.listed(working, 3)] if working else [])])
        resumes = (
            self.tr("Sending them also starts Play through E-Keys again.") * self._session.document.resumes_passing
        )
        return f"{(lacks if editor.can_read else doubt).format(model.name, named)} {resumes}".strip()
