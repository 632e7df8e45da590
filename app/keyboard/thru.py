"""Passes the keyboard's own keys, and a controller's, to the parts. Only the link's thread may use it."""

import math
from collections.abc import Callable
from typing import NamedTuple

from app.midi.echo import PROBE, EchoFilter
from app.midi.framer import Framer
from app.midi.link import Link
from app.midi.port import Port
from app.midi.router import KeyRouter, is_note
from models.errors import PortLost
from models.setups.key_zones import Zone

_CONTROL, _PROGRAM = 0xB0, 0xC0
_SECONDS_BETWEEN_PROBES = 2.0


class Routes(NamedTuple):
    # The channels, from 0, on which the keyboard's own keys come in.
    key_channels: frozenset[int] = frozenset()
    for_keys: tuple[Zone, ...] = ()
    for_controller: tuple[Zone, ...] = ()
    # Channels and controller numbers that move a control in the editor, and so are not passed on.
    taken: frozenset[tuple[int, int]] = frozenset()


class _Source:
    def __init__(self, echo: EchoFilter) -> None:
        self.router, self.echo, self.is_known_to_echo = KeyRouter(), echo, echo.line_echoes


class KeyThru:
    def __init__(self, link: Link, on_played: Callable[[bytes], None] = lambda message: None) -> None:
        """`on_played` is told of the player's keys, control changes and program changes, passed on or not."""
        self._link, self._on_played, self._routes = link, on_played, Routes()
        self._keys, self._controller = _Source(link.echo), _Source(EchoFilter())
        self._port: Port | None = None
        self._on_lost: Callable[[PortLost], object] = lambda lost: None
        self._framer, self._probed_at = Framer(), -math.inf
        link.on_channel_message = self._from_keyboard

    def set_routes(self, routes: Routes) -> None:
        if routes.taken - self._routes.taken:
            # A pedal that was learnt by pressing it would never be lifted.
            self._pass([*self._keys.router.release(), *self._controller.router.release()])
        was_passing, self._routes = self._routes.for_keys, routes
        self._link.is_passing_keys = bool(routes.for_keys)
        self._pass(self._keys.router.set_zones(routes.for_keys))
        self._pass(self._controller.router.set_zones(routes.for_controller))
        if routes.for_keys and not was_passing:
            self._probe()

    def use_controller(self, port: Port | None, on_lost: Callable[[PortLost], object] = lambda lost: None) -> None:
        """In place of the last one, which is closed."""
        last, self._port, self._on_lost, self._framer = self._port, port, on_lost, Framer()
        self._link.other_input = self._poll if port else None
        if last:
            last.close()
        self._pass(self._controller.router.release())
        self._controller = _Source(EchoFilter())
        self._controller.router.set_zones(self._routes.for_controller)
        if port:
            self._probe()

    def close(self) -> None:
        """Sends nothing: the link releases what is sounding as it closes."""
        self._link.on_channel_message, self._link.other_input = lambda message: None, None
        if self._port:
            self._port.close()
        self._port = None

    def _from_keyboard(self, message: bytes) -> None:
        if message[0] & 0x0F in self._routes.key_channels:
            self._take(self._keys, message, bool(self._routes.for_keys))
        elif not is_note(message):
            self._tell(message)

    def _poll(self) -> None:
        assert self._port
        try:
            data = self._port.receive(0)
        except PortLost as lost:
            on_lost = self._on_lost
            self.use_controller(None)
            on_lost(lost)
            return
        source, now = self._controller, self._link.clock.now()
        for message in self._framer.feed(data):
            if 0x80 <= message[0] < 0xF0 and not source.echo.is_echo(message, now, awaiting_reply=False):
                self._take(source, message, True)
        self._end_feedback(source)

    def _take(self, source: _Source, message: bytes, is_passed: bool) -> None:
        self._end_feedback(source)
        is_doubtful = is_passed and not source.echo.line_echoes and source.echo.was_sent(message)
        if message[0] & 0xF0 != _CONTROL or (message[0] & 0x0F, *message[1:2]) not in self._routes.taken:
            self._pass(source.router.route(message))
        # The player may have repeated it, or the line may have begun to echo. Only a probe can tell.
        if is_doubtful and self._link.clock.now() - self._probed_at > _SECONDS_BETWEEN_PROBES:
            self._probe()
        self._tell(message)

    def _end_feedback(self, source: _Source) -> None:
        """Echoes that were taken for keys before the line was known to echo will never be let go."""
        if source.echo.line_echoes and not source.is_known_to_echo:
            source.is_known_to_echo = True
            self._pass(source.router.release())

    def _tell(self, message: bytes) -> None:
        if is_note(message) or (message[0] & 0xF0, len(message)) in ((_CONTROL, 3), (_PROGRAM, 2)):
            self._on_played(message)

    def _probe(self) -> None:
        self._probed_at = self._link.clock.now()
        self._pass([PROBE])

    def _pass(self, messages: list[bytes]) -> None:
        if messages:
            self._link.play_now(messages)
        for message in messages if self._port else ():
            self._controller.echo.sent(message, self._link.clock.now())
