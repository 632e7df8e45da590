"""The one thread that owns a port. It connects, serves the editor, and connects again when the keyboard returns."""

import contextlib
import logging
import threading
from collections.abc import Callable
from typing import Protocol

from app.keyboard.connect.connection import Connection, find_keyboard
from app.keyboard.connect.detect import Detected
from app.keyboard.live.events import Events
from app.keyboard.live.live_keyboard import LiveKeyboard
from app.midi.link import Link, Traffic
from models.errors import BadValue, Cancelled, EKeysError, PortLost
from models.instruments.instrument import Instrument

# How soon a note that another thread has queued is sent.
ATTENTION_SECONDS = 0.002
_RETRY_SECONDS = 1.0
# A port that sends nothing for this long while closing has hung. It is longer than any wait for a reply.
_HUNG_SECONDS = 4.0
_log = logging.getLogger(__name__)


class Undecided(BadValue):
    """The keyboard is one of several models that cannot be told apart, and only its owner can say which."""

    def __init__(self, detected: Detected) -> None:
        super().__init__(f"The {' and '.join(model.name for model in detected.models)} cannot be told apart.")
        self.detected = detected


class TransportEvents(Events, Protocol):
    def connected(self, live: LiveKeyboard) -> None:
        """The keyboard has answered, or has no input to answer on."""

    def disconnected(self, reason: EKeysError) -> None:
        """After each failed try, too."""

    def traffic(self, traffic: Traffic) -> None: ...


def _ask_owner(detected: Detected) -> Instrument:
    raise Undecided(detected)


class Transport:
    def __init__(
        self, connection: Connection, events: TransportEvents, open_link: Callable[[Connection], Link]
    ) -> None:
        self._connection, self._events, self._open_link = connection, events, open_link
        self._closing = threading.Event()
        self._lock = threading.Lock()
        self._link: Link | None = None
        self._sent = 0
        self._after: Transport | None = None
        self._thread = threading.Thread(target=self._run, name="MIDI transport", daemon=True)

    def start(self, after: "Transport | None" = None) -> None:
        """`after` is one that is closing, and may still hold the port."""
        self._after = after
        self._thread.start()

    def close(self) -> None:
        """Returns at once. The packet that is being sent stays whole."""
        with self._lock:
            if not self._closing.is_set() and self._link:
                self._link.cancel.set()
            self._closing.set()

    def wait_until_closed(self) -> None:
        """For as long as the last edits are still going out."""
        sent = -1
        while self._thread.is_alive() and sent != self._sent:
            sent = self._sent
            self._thread.join(_HUNG_SECONDS)

    def _note(self, traffic: Traffic) -> None:
        self._sent += traffic.outgoing
        self._events.traffic(traffic)

    def _run(self) -> None:
        if self._after:
            self._after.wait_until_closed()
            self._after = None
        while not self._closing.is_set():
            try:
                self._connect()
            except EKeysError as error:
                reason = error
            except Exception as error:
                _log.exception("The MIDI transport failed.")
                reason = PortLost(f"E-Keys met a fault of its own ({error!r}), and is connecting again.")
            if not self._closing.is_set():
                self._events.disconnected(reason)
            if isinstance(reason, BadValue):
                return
            self._closing.wait(_RETRY_SECONDS)

    def _connect(self) -> None:
        """Ends only by raising."""
        with contextlib.closing(self._open_link(self._connection)) as link:
            link.on_traffic = self._note
            with self._lock:
                self._link = link
                if self._closing.is_set():
                    link.cancel.set()
            keyboard = find_keyboard(link, self._connection, _ask_owner)
            if link.port.has_input:
                keyboard.check_answers()
            live = LiveKeyboard(keyboard, self._events)
            self._events.connected(live)
            reason: EKeysError = PortLost("The connection has ended.")
            try:
                self._serve(live, link)
            except EKeysError as error:
                reason = error
                raise
            finally:
                link.cancel.clear()
                live.end(reason)

    def _serve(self, live: LiveKeyboard, link: Link) -> None:
        was_cancelled = False
        while True:
            try:
                if was_cancelled:
                    link.wait_out_dump()
                was_cancelled = False
                live.step()
            except Cancelled as stop:
                live.fail_jobs(stop)
                with self._lock:
                    if self._closing.is_set():
                        raise
                    link.cancel.clear()
                was_cancelled = True
