"""Asks macOS's MIDI server for a client before RtMidi does, since RtMidi aborts the process when it is refused one."""

import ctypes
import threading
from typing import Any

_UTF_8 = 0x08000100
_asking = threading.Lock()
# Never disposed of: the server may quit with its last client, and then refuses this process another.
_client = ctypes.c_uint32()


def _framework(name: str) -> Any:
    return ctypes.CDLL(f"/System/Library/Frameworks/{name}.framework/{name}")


def refusal() -> str | None:
    """Why CoreMIDI cannot be used now, or None if it can."""
    with _asking:
        if _client.value:
            return None
        try:
            foundation, midi = _framework("CoreFoundation"), _framework("CoreMIDI")
        except OSError as error:
            return str(error)
        foundation.CFStringCreateWithCString.restype = ctypes.c_void_p
        name = ctypes.c_void_p(foundation.CFStringCreateWithCString(None, b"E-Keys", _UTF_8))
        status = midi.MIDIClientCreate(name, None, None, ctypes.pointer(_client))
        foundation.CFRelease(name)
        if status:
            _client.value = 0
        return f"CoreMIDI gave error {status}" if status else None
