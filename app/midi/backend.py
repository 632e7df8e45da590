"""The system's MIDI, through either of two bindings of RtMidi. docs/reference/ports.md says what is assumed of it."""

import contextlib
import ctypes
import importlib
import importlib.util
import os
import sys
import threading
from collections.abc import Iterator
from enum import IntEnum
from typing import Any

from app.midi import core_midi
from models.errors import PortError

CLIENT_NAME = "E-Keys client"
# python-rtmidi has no wheels past Python 3.12.
BINDINGS = ("rtmidi", "supriya_midi")
_QUEUED_MESSAGES = 8192
_LOOKS_AT_A_CHANGING_LIST = 20
_silencing = threading.RLock()


class Api(IntEnum):
    """RtMidi's own numbers, in the order that we try them."""

    CORE_MIDI = 1
    WINDOWS_MM = 4
    ALSA = 2
    JACK = 3


class MidiFailure(Exception):
    """What RtMidi said went wrong."""


@contextlib.contextmanager
def quietly() -> Iterator[None]:
    """ALSA and JACK print their own complaints, many lines of them, where ours is one."""
    with _silencing, contextlib.ExitStack() as undo:
        with contextlib.suppress(OSError), open(os.devnull, "wb") as nowhere:
            saved = os.dup(2)
            undo.callback(os.close, saved)
            undo.callback(os.dup2, saved, 2)
            os.dup2(nowhere.fileno(), 2)
        yield


class Client:
    """One RtMidi input or output. Whatever fails is a MidiFailure."""

    def __init__(self, system: "MidiSystem", *, output: bool, name: str = CLIENT_NAME) -> None:
        binding = system.binding
        if system.api is Api.CORE_MIDI and (refusal := core_midi.refusal()):
            raise MidiFailure(refusal)
        self._closes_once = system.api is Api.WINDOWS_MM and not output
        self._is_abandoned = False
        self._complaints: list[str] = []
        self._errors = (binding.RtMidiError, RuntimeError, ValueError)
        is_supriya = hasattr(binding, "RtMidiAPI")
        api = binding.RtMidiAPI(system.api) if is_supriya else system.api
        # RtMidi's names are UTF-8, which python-rtmidi takes for an older encoding on Windows and macOS.
        self._encoding = () if is_supriya else ("utf-8",)
        with quietly(), self._checked():
            self._native = binding.MidiOut(api, name) if output else binding.MidiIn(api, name, _QUEUED_MESSAGES)
        # Left to themselves, one binding only warns of some unsent messages, and the other reports one error ever.
        complaints = self._complaints
        self._native.set_error_callback(lambda _kind, text, _data=None: complaints.append(text))
        if not output:
            self._native.ignore_types(sysex=False, timing=True, active_sense=False)

    @contextlib.contextmanager
    def _checked(self) -> Iterator[None]:
        self._complaints.clear()
        try:
            yield
        except self._errors as error:
            self._complaints.append(str(error))
        if self._complaints:
            # Its messages begin with the name of a C++ method.
            raise MidiFailure(self._complaints[0].split(": ", 1)[-1].rstrip(".!"))

    def names(self) -> list[str]:
        """They are fetched one by one, so a list counts only when it comes out the same twice."""
        before = None
        for _ in range(_LOOKS_AT_A_CHANGING_LIST):
            with self._checked():
                count = self._native.get_port_count()
            names = [self._native.get_port_name(index, *self._encoding) or "" for index in range(count)]
            if names == before:
                return names
            before = names
        raise MidiFailure("the list of ports keeps changing")

    def connect(self, index: int, own_name: str) -> None:
        with quietly(), self._checked():
            self._native.open_port(index, own_name)

    def disconnect(self) -> None:
        try:
            with quietly(), self._checked():
                self._native.close_port()
        except MidiFailure:
            if self._closes_once:
                # RtMidi 5 has freed a buffer of the unplugged input, and frees it again if it is closed or destroyed.
                # So it is kept for good, even while Python exits.
                self._is_abandoned = True
                ctypes.pythonapi.Py_IncRef(ctypes.py_object(self._native))
            raise

    def offer(self, own_name: str) -> None:
        with quietly(), self._checked():
            self._native.open_virtual_port(own_name)

    def send(self, message: bytes) -> None:
        with self._checked():
            self._native.send_message(message)

    def received(self) -> bytes:
        return b"".join(bytes(message) for message, _delay in iter(self._native.get_message, None))

    def close(self) -> None:
        if not self._is_abandoned:
            with contextlib.suppress(MidiFailure):
                self.disconnect()
        if not self._is_abandoned:
            with quietly():
                self._native.delete()


class MidiSystem:
    """One of ALSA, JACK, CoreMIDI or Windows MM."""

    def __init__(self, binding: Any, api: Api) -> None:
        self.binding, self.api = binding, api

    def names(self, *, output: bool) -> list[str]:
        with quietly(), contextlib.closing(Client(self, output=output)) as client:
            return client.names()


def _prefer_systems_jack() -> None:
    """supriya-midi brings a JACK library that today's servers refuse. A global one that is loaded first wins."""
    with contextlib.suppress(OSError):
        # PipeWire's stand-in would only list ALSA's ports a second time.
        if sys.platform == "linux" and not hasattr(ctypes.CDLL("libjack.so.0"), "pw_init"):
            ctypes.CDLL("libjack.so.0", ctypes.RTLD_GLOBAL)


def binding() -> Any:
    """The first that is installed, or the one that EKEYS_MIDI_BINDING names."""
    name = os.environ.get("EKEYS_MIDI_BINDING") or next(filter(importlib.util.find_spec, BINDINGS), BINDINGS[0])
    if name not in BINDINGS:
        raise PortError(f"EKEYS_MIDI_BINDING is {name!r}, and can be only {' or '.join(BINDINGS)}.")
    if name == "supriya_midi":
        _prefer_systems_jack()
    try:
        return importlib.import_module(name)
    except ImportError as error:
        hint = " Install ALSA's library (libasound2 or alsa-lib)." if "libasound" in str(error) else ""
        raise PortError(f"This computer has no MIDI system that E-Keys can load ({error}).{hint}") from error


def systems(*, output: bool = True) -> Iterator[tuple[MidiSystem, list[str]]]:
    """Those that work, the usual one first, each with its outputs or inputs. PortError if there is none."""
    library, is_any, hint = binding(), False, ""
    compiled = library.get_compiled_apis() if hasattr(library, "RtMidiAPI") else library.get_compiled_api()
    for system in (MidiSystem(library, api) for api in Api if api in compiled):
        try:
            names = system.names(output=output)
        except MidiFailure as failure:
            hint = hint or f" ({failure})"
            continue
        is_any = True
        yield system, names
    if not is_any:
        hint = " (no ALSA sequencer at /dev/snd/seq, and no JACK server)" if sys.platform == "linux" else hint
        raise PortError(f"This computer has no MIDI system{hint}; the emulated keyboard and TCP still work.")


def follow_plugging() -> None:
    """For the window's thread, before any other uses MIDI.

    CoreMIDI updates its list of ports through the run loop of the thread that made the first client.
    """
    if sys.platform == "darwin":
        core_midi.refusal()
