"""An emulated keyboard on a virtual clock, spoken to in hexadecimal, with no help from the editor's codecs."""

from app.emulator.keyboard import EmulatedKeyboard, EmulatorPort
from app.emulator.machine import Machine
from app.midi.clock import VirtualClock
from app.midi.framer import Framer
from models.instruments.catalog import instrument

GS_RESET = "F0 41 10 42 12 40 00 7F 00 41 F7"
EXIT_GS = "F0 41 10 42 12 40 00 7F 7F 42 F7"
GM_ON, GM_OFF, GM2_ON = "F0 7E 7F 09 01 F7", "F0 7E 7F 09 02 F7", "F0 7E 7F 09 03 F7"
BYTE_SECONDS = 0.00032


def hexed(data):
    return bytes(data).hex(" ").upper()


def roland(head, body):
    return f"F0 41 {head} {body} {-sum(bytes.fromhex(body)) % 128:02X} F7"


def dt1(body):
    return roland("10 42 12", body)


def rq1(body):
    return roland("10 42 11", body)


class Rig:
    def __init__(self, model, device_id=17):
        self.machine = Machine(instrument(model), device_id)
        self.clock = VirtualClock()
        self.port = EmulatorPort(EmulatedKeyboard(self.machine), self.clock)

    def __getitem__(self, name):
        return hexed(self.machine.values[name])

    @property
    def breaches(self):
        return dict(self.machine.breaches)

    def send(self, *messages, gap=0.1):
        """`gap` follows the last byte of each."""
        for message in messages:
            data = bytes.fromhex(message) if isinstance(message, str) else message
            self.port.send(data)
            self.clock.sleep(len(data) * BYTE_SECONDS + gap)

    def write(self, *bodies):
        self.send(*map(dt1, bodies))

    def heard(self, seconds):
        """Each message that comes in this time, with when it ended."""
        framer, end, found = Framer(), self.clock.now() + seconds, []
        while self.clock.now() < end:
            data = self.port.receive(end - self.clock.now())
            found += [(self.clock.now(), hexed(message)) for message in framer.feed(data)]
        return found

    def ask(self, request, seconds=3):
        self.send(request, gap=0)
        return [message for _, message in self.heard(seconds) if message != "FE"]
