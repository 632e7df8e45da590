"""Plots of what an effect does, measured in another process so that the window neither waits nor loads numpy."""

import threading
from collections.abc import Callable
from typing import Literal, NamedTuple

from app.sound import extra
from app.sound.worker import Worker
from models.instruments.instrument import Instrument
from models.parameters.parameter import Values

Effect = Literal["reverb", "chorus", "mfx"]
FLOOR_DB = -60.0


class Response(NamedTuple):
    """Either `problem` says why there is no plot, or the rest is filled in.

    `left` and `right` are levels from FLOOR_DB to 0 dB, evenly spaced over `seconds`: the answer to one short
    burst, or to a held chord for an effect that wavers or compresses.
    `seconds` moves in a few coarse steps, so that a longer reverb looks longer. `tail` is when it falls silent.
    `hertz` (evenly spaced in pitch) and `gains` (dB) are there only where they say more, and are then the one to draw.
    """

    seconds: float = 0.0
    left: tuple[float, ...] = ()
    right: tuple[float, ...] = ()
    tail: float = 0.0
    hertz: tuple[float, ...] = ()
    gains: tuple[float, ...] = ()
    problem: str = ""


class _Request(NamedTuple):
    model: str
    values: dict[str, bytes]
    effect: Effect
    done: Callable[[Response], None]


class Responses:
    """The process starts with the first request, and again with the next one if it ends."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._worker: Worker | None = None
        self._waiting: dict[Effect, _Request] = {}
        self._current: _Request | None = None
        self._closed = False

    @property
    def pid(self) -> int | None:
        return self._worker.pid if self._worker else None

    def request(self, model: Instrument, values: Values, effect: Effect, done: Callable[[Response], None]) -> None:
        """Returns at once. `done` comes on any thread, or never if a newer request for this effect overtakes it.

        Values that are missing count as their defaults.
        """
        try:
            extra.require()
        except extra.NoSound as reason:
            done(Response(problem=f"No plot: {reason}"))
            return
        names = (parameter.name for parameter in model.by_owner.get(effect, ()))
        request = _Request(model.id, {name: values[name] for name in names if name in values}, effect, done)
        with self._lock:
            if self._closed:
                return
            if self._worker is None:
                self._worker = Worker("app.sound.measure", (), self._answered, self._ended)
                self._worker.start()
            self._waiting[effect] = request
            self._send_next()

    def close(self) -> None:
        with self._lock:
            worker, self._worker, self._current, self._closed = self._worker, None, None, True
        if worker:
            worker.close()

    def _send_next(self) -> None:
        if self._worker and self._current is None and self._waiting:
            self._current = self._waiting.pop(next(iter(self._waiting)))
            self._worker.send((self._current.model, self._current.values, self._current.effect))

    def _answered(self, response: Response) -> None:
        with self._lock:
            request, self._current = self._current, None
            self._send_next()
        if request:
            request.done(response)

    def _ended(self, reason: str) -> None:
        with self._lock:
            unanswered = ({self._current.effect: self._current} if self._current else {}) | self._waiting
            self._worker, self._current, self._waiting = None, None, {}
        for request in unanswered.values():
            request.done(Response(problem=f"No plot: {reason}"))
