"""A port of the system's MIDI."""

import contextlib
import time
from collections.abc import Iterator
from typing import NamedTuple, Self

from app.midi import backend, port_names
from app.midi.backend import Api, Client, MidiFailure, MidiSystem
from app.midi.framer import Framer
from app.midi.jack import JackCycles
from app.midi.port import Port
from models.errors import PortError, PortLost
from models.remarks import Piece, Remark, Term

# An input callback can hang when its port is closed, so the input is polled.
_POLL_SECONDS = 0.001
# No system reports an unplugged port, so the list is watched.
_WATCH_SECONDS = 0.5
_FLUSH_SECONDS = 0.02
_TRIES_TO_CONNECT = 5


class PortList(NamedTuple):
    inputs: list[str]
    outputs: list[str]


def _others(names: list[str]) -> dict[str, int]:
    """The ports that are not our own, with their places in the list."""
    told_apart = port_names.told_apart(names)
    return {name: index for index, name in enumerate(told_apart) if not name.startswith(backend.CLIENT_NAME)}


def list_ports() -> PortList:
    return PortList(
        *([name for _, names in backend.systems(output=output) for name in _others(names)] for output in (False, True))
    )


class _Watched(NamedTuple):
    client: Client
    name: str
    # When one of two alike goes there is no telling which, so that counts as ours.
    alike: int


class SystemPort(Port):
    def __init__(self, system: MidiSystem, name: str) -> None:
        self.name = name
        self._system = system
        self._input: Client | None = None
        self._output: Client | None = None
        self._cycles: JackCycles | None = None
        self._watched: list[_Watched] = []
        self._watch_at = 0.0

    @classmethod
    def open(cls, input_name: str | None, output_name: str | None) -> Self:
        """Either may be left out: with no input the keyboard can only be written, and with no output only heard."""
        name, is_output = output_name or input_name or "", output_name is not None
        passed: list[str] = []
        for system, names in backend.systems(output=is_output):
            if port_names.matches(name, list(_others(names))):
                port = cls(system, name)
                break
            passed += _others(names)
        else:
            raise port_names.absent(name, passed, "output" if is_output else "input")
        port.has_input = input_name is not None
        with port._opening(f"The MIDI port {name!r} could not be opened"):
            if output_name is not None:
                port._output = Client(system, output=True)
                port._connect(port._output, output_name, "output")
            if input_name is not None:
                port._input = Client(system, output=False)
                port._connect(port._input, input_name, "input")
        return port

    @contextlib.contextmanager
    def _opening(self, failed: str, advice: Piece = "") -> Iterator[None]:
        try:
            yield
            if self._system.api is Api.JACK:
                self._cycles = JackCycles(self._system.binding)
                self.tick = self._cycles.tick
                # A connection carries nothing until a new cycle.
                time.sleep(2 * self.tick)
        except BaseException as error:
            self.close()
            if isinstance(error, MidiFailure):
                raise PortError(Remark(f"{failed}: {error}.", advice)) from error
            raise

    def _connect(self, client: Client, typed: str, direction: str) -> None:
        for _ in range(_TRIES_TO_CONNECT):
            names = client.names()
            others = _others(names)
            index = list(others.values())[port_names.choose(typed, list(others), direction)]
            refusal = None
            try:
                client.connect(index, direction)
            except MidiFailure as error:
                refusal = error
            # A port is opened by its place, which is another's if one before it has just come or gone.
            if client.names()[: index + 1] != names[: index + 1]:
                client.disconnect()
            elif refusal:
                raise PortError(
                    f"The MIDI {direction} {names[index]!r} could not be opened ({refusal})."
                    " Another program may be holding it: close your sequencer or librarian, and try again."
                ) from refusal
            else:
                lasting = port_names.while_plugged_in(names)
                self._watched.append(_Watched(client, lasting[index], lasting.count(lasting[index])))
                return
        raise MidiFailure("the list of ports keeps changing")

    def send(self, message: bytes) -> None:
        cycles = self._cycles if message[0] == 0xF0 else None
        with self._in_use():
            if cycles:
                cycles.wait_for_middle()
            if self._output:
                self._output.send(message)
            if cycles:
                cycles.note_sent()
                self.tick, self.lateness = cycles.tick, 0.0

    def receive(self, timeout: float) -> bytes:
        deadline = time.perf_counter() + timeout
        while True:
            with self._in_use():
                data = self._input.received() if self._input else b""
            remaining = deadline - time.perf_counter()
            if data or remaining <= 0:
                return data
            time.sleep(min(remaining, _POLL_SECONDS))

    @contextlib.contextmanager
    def _in_use(self) -> Iterator[None]:
        try:
            self._watch()
            yield
        except MidiFailure as error:
            raise PortLost(f"The MIDI port {self.name!r} stopped working: {error}.") from error

    def _watch(self) -> None:
        if self._cycles:
            self._cycles.follow()
            self.lateness = self._cycles.lateness
        if time.perf_counter() < self._watch_at:
            return
        for client, name, alike in self._watched:
            if port_names.while_plugged_in(client.names()).count(name) < alike:
                raise PortLost(f"The MIDI port {name!r} has gone. Was its cable pulled out?")
        self._watch_at = time.perf_counter() + _WATCH_SECONDS

    def close(self) -> None:
        if self._output:
            time.sleep(_FLUSH_SECONDS + 2 * self.tick)
        for one in (self._input, self._output, self._cycles):
            if one:
                one.close()
        self._input = self._output = self._cycles = None
        self._watched = []


class VirtualPort(SystemPort):
    """A pair of ports that other programs can connect to, for the emulated keyboard."""

    def __init__(self, name: str) -> None:
        system, _ = next(backend.systems())
        super().__init__(system, name)
        self._framer = Framer()
        # CoreMIDI shows a port's own name alone. The others put their client's before it.
        inward, outward = (name, name) if system.api is Api.CORE_MIDI else ("in", "out")
        with self._opening("No virtual MIDI port could be made", Term(" Use --listen instead.")):
            self._input = Client(system, output=False, name=name)
            self._output = Client(system, output=True, name=name)
            self._input.offer(inward)
            self._output.offer(outward)

    def send(self, message: bytes) -> None:
        """RtMidi takes only whole messages, so the emulator's fragments are joined and a damaged one may be lost."""
        for whole in self._framer.feed(message):
            with contextlib.suppress(MidiFailure):
                if self._output:
                    self._output.send(whole)
