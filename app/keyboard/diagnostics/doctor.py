"""Finds out why a connection fails, with requests alone."""

from dataclasses import dataclass, field
from enum import StrEnum

from app.keyboard.assembler import BlockAssembler
from app.keyboard.connect.connection import remembered_model
from app.keyboard.connect.detect import Detected, UnknownInstrument, detect
from app.keyboard.connect.mode import find_reach
from app.keyboard.keyboard import TIMEOUTS, Keyboard
from app.midi import tcp
from app.midi.link import Heard, Link, Traffic
from models.errors import BadMessage, NoAnswer, PortError
from models.instruments.instrument import Instrument
from models.parameters.gs import bulk
from models.parameters.stored import StoredItem, StoredMemory
from models.protocol import sysex
from models.protocol.sysex import DEFAULT_DEVICE_ID, GS, Packet
from models.remarks import Line, Remark, Term, for_command_line

_LISTEN_SECONDS = 0.6
_LONG_TRIES = 3


class Verdict(StrEnum):
    HEALTHY = "healthy"
    NO_PORTS = "no-ports"
    NO_INPUT = "no-input"
    LOOP = "loop"
    NOTHING_IN = "nothing-coming-in"
    NO_ANSWERS = "no-answers"
    OTHER_MODEL = "other-model"
    WRONG_DEVICE_ID = "wrong-device-id"
    WRONG_MODE = "wrong-mode"
    MANGLED = "mangled"


@dataclass
class Diagnosis:
    verdict: Verdict
    finding: Line
    advice: Line = ""
    # What was seen on the way.
    seen: list[str] = field(default_factory=list)
    keyboard: Keyboard | None = None

    def lines(self) -> list[str]:
        """For the command line and the hardware report."""
        advice = [f"Next: {for_command_line(self.advice)}"] if self.advice else []
        return [for_command_line(self.finding), *(f"- {line}" for line in self.seen), *advice]


def port_trouble(error: PortError) -> Diagnosis:
    advice = "Plug the MIDI interface in, install its driver if it needs one, and close other MIDI programs."
    if tcp.SCHEME in str(error):
        advice = "Start the program that serves it, and check the host and the port's number."
    return Diagnosis(Verdict.NO_PORTS, Remark("No port can be used. ", error), advice)


def examine(link: Link, model: Instrument | None = None, device_id: int | None = None) -> Diagnosis:
    """`model` and `device_id` are what the user takes the keyboard to be."""
    if not link.port.has_input:
        advice = "Connect the keyboard's MIDI OUT to the interface's MIDI IN, and choose that input."
        return Diagnosis(Verdict.NO_INPUT, "There is only an output, so nothing can be checked.", advice)
    doctor, on_traffic = _Doctor(link, model, device_id), link.on_traffic

    def watch(traffic: Traffic) -> None:
        doctor.watch(traffic)
        on_traffic(traffic)

    link.on_traffic = watch
    try:
        diagnosis = doctor.diagnose()
    finally:
        link.on_traffic = on_traffic
    diagnosis.seen, diagnosis.keyboard = doctor.seen, doctor.keyboard
    return diagnosis


class _Doctor:
    def __init__(self, link: Link, model: Instrument | None, device_id: int | None) -> None:
        self._link, self._model, self._device_id = link, model, device_id
        self._damaged = 0
        self.seen: list[str] = []
        self.keyboard: Keyboard | None = None

    def watch(self, traffic: Traffic) -> None:
        try:
            if not traffic.outgoing and traffic.message[0] == 0xF0:
                sysex.parse(traffic.message)
        except BadMessage:
            self._damaged += 1

    def diagnose(self) -> Diagnosis:
        link = self._link
        if self._model is None or self._model.sends_sensing:
            link.wait(_LISTEN_SECONDS, until=lambda: link.has_sensing)
        try:
            detected = detect(link)
        except UnknownInstrument as unknown:
            return Diagnosis(Verdict.OTHER_MODEL, Remark(unknown), "Check that this is the keyboard's port.")
        except NoAnswer:
            return self._silence()
        names = " or ".join(model.name for model in detected.models)
        self.seen.append(f"It answers as the {names}, with device ID {detected.device_id}.")
        if link.echo.line_echoes:
            self.seen.append("Our own messages come back too (soft thru). E-Keys allows for that.")
        own = self._model if self._model in detected.models else remembered_model(detected) or detected.models[-1]
        self.keyboard = Keyboard(link, own, detected.device_id)
        return self._mismatch(detected, names) or self._reading(self.keyboard)

    def _silence(self) -> Diagnosis:
        link = self._link
        if self._damaged:
            return self._mangled("Replies come in, but all of them are damaged.")
        if link.echo.line_echoes and not link.has_sensing:
            return Diagnosis(
                Verdict.LOOP,
                "There is a loop: our own messages come back, and nothing from a keyboard.",
                "Choose the interface's own ports and not a Through or loopback port, and check that no cable joins"
                " its output to its input.",
            )
        if not link.bytes_heard:
            return self._nothing_in()
        cable = "" if link.echo.line_echoes else "Check the cable from the interface's MIDI OUT to its MIDI IN. "
        mode = self._model.mode_advice if self._model else "It may be in a mode that does not answer: try GM/GS mode."
        return Diagnosis(
            Verdict.NO_ANSWERS,
            f"The keyboard's {'active sensing' if link.has_sensing else 'signal'} comes in, but it does not answer"
            " under any device ID.",
            f"{cable}Turn on the receiving of system exclusive in its MIDI settings. {mode}".strip(),
        )

    def _nothing_in(self) -> Diagnosis:
        """Without active sensing, a fault in either cable looks the same."""
        model, cables = self._model, "its MIDI OUT to the interface's MIDI IN"
        if model and model.sends_sensing:
            finding = f"Nothing is coming in, not even the active sensing that the {model.name} sends all the time."
        else:
            silent = f"The {model.name}" if model else "A piano"
            finding = f"Nothing is coming in. {silent} is silent until it is asked, so either cable may be at fault."
            cables += ", and the interface's MIDI OUT to its MIDI IN"
        return Diagnosis(
            Verdict.NOTHING_IN,
            finding,
            f"Switch the keyboard on, and connect {cables}. On some USB cables the labels are the other way round, so"
            " try swapping the two plugs.",
        )

    def _mismatch(self, detected: Detected, names: str) -> Diagnosis | None:
        if self._model and self._model not in detected.models:
            finding = f"The keyboard answers as the {names}, and not as the {self._model.name}."
            choose = Term(f"Use --model {detected.models[-1].id}", f"Choose the {names} in the connection's settings")
            otherwise = f", or leave the model to be detected. {self._model.mode_advice}".strip()
            return Diagnosis(Verdict.OTHER_MODEL, finding, Remark(choose, otherwise))
        expected = self._device_id or (DEFAULT_DEVICE_ID if self._model else detected.device_id)
        if detected.device_id == expected:
            return None
        choose = Term(f"Use --device-id {detected.device_id}, or choose", "Choose")
        return Diagnosis(
            Verdict.WRONG_DEVICE_ID,
            f"The device ID is wrong: the keyboard's is {detected.device_id}, not {expected}.",
            Remark(choose, " it in the connection's settings."),
        )

    def _reading(self, keyboard: Keyboard) -> Diagnosis:
        model = keyboard.model
        if not model.readable:
            self.seen.append(f"The {model.name} never sends its settings, so long messages cannot be tried.")
            return Diagnosis(Verdict.HEALTHY, "The connection works.")
        if not any(keyboard.answers_gs(timeout) for timeout in TIMEOUTS[:2]):
            return self._wrong_mode(model, "requests for its GS setup")
        if mode := find_reach(keyboard).mode:
            self.seen.append(f"It is in {mode.label}.")
        has_bulk = keyboard.reach.has_bulk
        if not has_bulk and not model.memory and not self._damaged:
            self.seen.append("It sends no long replies in this mode, so those cannot be tried.")
            return Diagnosis(Verdict.HEALTHY, "The connection works.", keyboard.reach.advice)
        if has_bulk and not any(_block(keyboard, "system") for _ in range(2)):
            return self._wrong_mode(model, "requests for a bulk dump")
        whole = sum(_block(keyboard, "part.1") for _ in range(_LONG_TRIES)) if has_bulk else _LONG_TRIES
        if model.memory and whole == _LONG_TRIES:
            reads = [_first_item(keyboard, model.memory) for _ in range(_LONG_TRIES)]
            if not any(reads):
                return self._wrong_mode(model, "requests for its user programs")
            whole = max(reads.count(read) for read in reads if read)
        if whole < _LONG_TRIES or self._damaged:
            count = _LONG_TRIES - whole or "some"
            return self._mangled(f"Short replies come, but {count} of {_LONG_TRIES} long ones were damaged or lost.")
        self.seen.append(f"{_LONG_TRIES} long replies came whole.")
        return Diagnosis(Verdict.HEALTHY, "The connection works.")

    def _wrong_mode(self, model: Instrument, what: str) -> Diagnosis:
        if self._damaged:
            return self._mangled(f"Its replies to {what} are damaged.")
        finding = f"The keyboard is there, but ignores {what}. It is likely in the wrong mode."
        return Diagnosis(Verdict.WRONG_MODE, finding, model.mode_advice or "Stop any song or menu, and try again.")

    @staticmethod
    def _mangled(what: str) -> Diagnosis:
        return Diagnosis(
            Verdict.MANGLED,
            f"The interface mangles long SysEx. {what}",
            "Try another MIDI interface, plugged straight into the computer: cheap USB cables often do this."
            " Do not restore through this one.",
        )


def _block(keyboard: Keyboard, key: str) -> bool:
    block = bulk.BLOCKS[key]
    assembler = BlockAssembler.of_block(block)
    keyboard.ask_block(GS, block.address, block.size, assembler)
    return assembler.content is not None


def _first_item(keyboard: Keyboard, memory: StoredMemory) -> bytes | tuple[Packet, ...] | None:
    return item_packets(keyboard, memory.items[0]) if memory.opaque else keyboard.ask_record(memory.items[0])


def item_packets(keyboard: Keyboard, item: StoredItem) -> tuple[Packet, ...]:
    """Whatever comes for one request, with no judgement of whether it is whole."""
    assert keyboard.model.memory
    packets: list[Packet] = []

    def take(packet: Packet) -> Heard:
        if not item.address <= packet.address < item.end:
            return Heard.NOT_MINE
        packets.append(packet)
        return Heard.MORE_TO_COME

    keyboard.ask(keyboard.model.memory.protocol, item.address, item.size, take, TIMEOUTS[1], keyboard.pace.short_quiet)
    return tuple(packets)
