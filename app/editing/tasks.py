"""The one way to run work that the user must not wait for. It ends in a result or an error, always."""

import logging
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any, NamedTuple, Protocol, TypeVar

from models.errors import EKeysError

_T = TypeVar("_T")
_log = logging.getLogger(__name__)


class Dispatcher(Protocol):
    """The way to the one thread on which a document may be used."""

    def post(self, callback: Callable[[], object], milliseconds: int = 0) -> None:
        """Callbacks with no delay run in the order in which they were posted. Any thread may post those."""


class InternalError(EKeysError):
    """An exception that nothing expected."""


class RunningTask(NamedTuple):
    title: str
    stop: Callable[[], None]


def error_of(future: Future[Any]) -> EKeysError | None:
    error = future.exception()
    if error is None or isinstance(error, EKeysError):
        return error
    _log.error("A task failed.", exc_info=error)
    return InternalError(f"Something went wrong inside E-Keys ({error!r}), so this was not finished. Please report it.")


class Tasks:
    def __init__(self, dispatcher: Dispatcher) -> None:
        self._dispatcher = dispatcher
        # The program does not end until these threads have.
        self._threads = ThreadPoolExecutor(thread_name_prefix="task")
        # Those that the user would be sorry to have cut short.
        self.running: dict[Future[Any], RunningTask] = {}

    def run(
        self,
        work: Callable[[], _T],
        done: Callable[[_T], object],
        failed: Callable[[EKeysError], object],
        shown: RunningTask | None = None,
    ) -> Future[_T]:
        future = self._threads.submit(work)
        if shown:
            self.running[future] = shown
        self.follow(future, done, failed)
        return future

    def follow(self, future: Future[_T], done: Callable[[_T], object], failed: Callable[[EKeysError], object]) -> None:
        """Exactly one of `done` and `failed` is called, on the document's thread."""

        def deliver() -> None:
            self.running.pop(future, None)
            if error := error_of(future):
                failed(error)
            else:
                done(future.result())

        future.add_done_callback(lambda _: self._dispatcher.post(deliver))

    def stop_all(self) -> None:
        for task in list(self.running.values()):
            task.stop()
