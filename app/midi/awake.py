"""Holds off idle sleep and macOS's App Nap. The system is asked on a thread of its own, so no job waits or fails."""

import contextlib
import logging
import sys
import threading
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager

Service = Callable[[], AbstractContextManager[object]]
_log = logging.getLogger(__name__)


def _no_sleep() -> AbstractContextManager[object]:
    from wakepy import keep

    return keep.running(on_fail="pass")


def _no_nap() -> AbstractContextManager[object]:
    if sys.platform != "darwin":
        return contextlib.nullcontext()
    import appnope

    options = appnope.NSActivityUserInitiated | appnope.NSActivityLatencyCritical
    return appnope.nope_scope(options, "E-Keys is sending MIDI")


class Awake:
    def __init__(self, services: Sequence[Service] = (_no_nap, _no_sleep), delay: float = 1.0) -> None:
        """A need or a pause that is shorter than `delay` seconds is not passed on to the system."""
        self._services, self._delay = services, delay
        self._holders: set[object] = set()
        self._changed = threading.Condition()
        self._is_serving = False

    @property
    def is_needed(self) -> bool:
        return bool(self._holders)

    def hold(self, holder: object, needed: bool) -> None:
        if (holder in self._holders) == needed:
            return
        with self._changed:
            self._holders.add(holder) if needed else self._holders.discard(holder)
            self._changed.notify()
            if needed and not self._is_serving:
                with contextlib.suppress(RuntimeError):
                    # The system lets go by itself when a process ends.
                    threading.Thread(target=self._serve, name="Staying awake", daemon=True).start()
                    self._is_serving = True

    def _serve(self) -> None:
        while True:
            self._wait_until(needed=True)
            try:
                with contextlib.ExitStack() as held:
                    for service in self._services:
                        try:
                            held.enter_context(service())
                        except Exception:
                            _log.debug("The computer could not be kept awake.", exc_info=True)
                    self._wait_until(needed=False)
            except Exception:
                _log.debug("The computer could not be let sleep.", exc_info=True)

    def _wait_until(self, *, needed: bool) -> None:
        """And until it has stayed so for the delay."""
        with self._changed:
            while True:
                self._changed.wait_for(lambda: self.is_needed == needed)
                if not self._changed.wait_for(lambda: self.is_needed != needed, self._delay):
                    return


COMPUTER = Awake()
