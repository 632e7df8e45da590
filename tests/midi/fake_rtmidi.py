"""A stand-in for python-rtmidi that behaves, and fails, as docs/reference/ports.md says each system does."""

import os
import weakref

from app.midi.backend import Api


class Crash(BaseException):
    """The real one ends the process here, and nothing can catch it."""


class Binding:
    """Each device has an input and an output, and a synthesizer only an output. Errors go to the client's callback."""

    RtMidiError = OSError

    def __init__(self, api, devices):
        self.api, self.devices, self.apis, self.synthesizers = api, list(devices), [api], []
        self.clients, self.sent, self.held, self.offered = [], [], set(), []
        self.half_closed = []
        self.send_error, self.core_midi_status = None, 0
        self.before_name = self.before_open = lambda: None

    def get_compiled_api(self):
        return self.apis

    def MidiOut(self, api, name):
        return self._client(api, is_input=False)

    def MidiIn(self, api, name, queue):
        return self._client(api, is_input=True)

    def _client(self, api, is_input):
        if api != self.api:
            os.write(2, b"ALSA lib seq_hw.c: open /dev/snd/seq failed\n")
            raise OSError("MidiOutAlsa::initialize: error creating ALSA sequencer client object.")
        if self.core_midi_status:
            raise Crash("getCoreMidiClientSingleton throws, and is declared not to")
        self.clients.append(Native(self, is_input))
        return self.clients[-1]

    def MIDIClientCreate(self, name, notify, context, client):
        client.contents.value = 0 if self.core_midi_status else 1
        return self.core_midi_status


class Native:
    def __init__(self, binding, is_input):
        self.binding, self.is_input, self.device, self.queue, self.ignores = binding, is_input, None, [], None
        self.has_freed_a_buffer = self.is_stale = False

    @property
    def devices(self):
        return self.binding.devices if self.is_input else self.binding.synthesizers + self.binding.devices

    def set_error_callback(self, callback):
        self.complain = lambda text: callback(0, text, None)

    def ignore_types(self, **ignores):
        self.ignores = ignores

    def get_port_count(self):
        return len(self.devices)

    def get_port_name(self, index, encoding="latin1"):
        self.binding.before_name()
        if index >= len(self.devices):
            return self.complain("getPortName: the 'portNumber' argument is invalid.")
        name = self.devices[index] + (f" {index}" if self.binding.api is Api.WINDOWS_MM else "")
        return name.encode().decode(encoding)

    def open_port(self, index, name):
        self.binding.before_open()
        if (self.devices[index], name) in self.binding.held:
            self.complain("MidiInWinMM::openPort: error creating Windows MM MIDI input port.")
        else:
            self.device = self.devices[index]

    def open_virtual_port(self, name):
        if self.binding.api is Api.WINDOWS_MM:
            raise NotImplementedError("Virtual ports are not supported by the Windows MultiMedia API.")
        self.binding.offered.append(name)

    @property
    def _has_dead_handle(self):
        """It stays dead, or `is_stale`, when the interface is plugged in again."""
        return self.binding.api is Api.WINDOWS_MM and self.device and (self.is_stale or self.device not in self.devices)

    def send_message(self, message):
        if self._has_dead_handle:
            self.complain("MidiOutWinMM::sendMessage: error preparing sysex header.")
        elif self.binding.send_error:
            self.complain(self.binding.send_error)
        else:
            self.binding.sent.append((self.device, message))

    def get_message(self):
        return (list(self.queue.pop(0)), 0.0) if self.queue else None

    def close_port(self):
        if self.has_freed_a_buffer:
            raise Crash("MidiInWinMM::closePort frees the buffer again")
        if self.is_input and self._has_dead_handle:
            self.has_freed_a_buffer = True
            self.binding.clients.remove(self)
            self.binding.half_closed.append(weakref.ref(self))
            self.complain("MidiInWinMM::openPort: error closing Windows MM MIDI input port (midiInUnprepareHeader).")
        else:
            self.device = None

    def delete(self):
        self.close_port()
        self.binding.clients.remove(self)
