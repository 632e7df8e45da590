"""A keyboard at the end of a link. Each method asks once: the callers choose the time-outs, and retry."""

import contextlib
import math
from collections.abc import Callable, Collection, Iterable
from functools import partial

from app.keyboard.assembler import BlockAssembler
from app.keyboard.pace import LONG_QUIET_SECONDS, Pace, Request
from app.keyboard.progress import Progress
from app.midi.link import Heard, Link
from models.codecs import universal
from models.errors import BadMessage, NoAnswer
from models.instruments.instrument import Instrument
from models.instruments.reach import Reach
from models.parameters.parameter import Parameter
from models.parameters.stored import StoredItem
from models.planner import Step
from models.protocol import arranger, sysex, wire
from models.protocol.modes import KeyboardMode, ModeMessage
from models.protocol.sysex import DT1, GS, Packet, Protocol
from models.remarks import Remark, Term

# How long each try waits for a reply to begin.
TIMEOUTS = (0.6, 0.9, 1.2, 1.2)
_PRESENCE_TIMEOUTS = (0.4, 0.6, 0.9)
# Master tune: every model has it, and an E-86 gives it in arranger mode too.
PROBE = (sysex.address("40 00 00"), 4)


class Keyboard:
    def __init__(
        self, link: Link, model: Instrument, device_id: int = sysex.DEFAULT_DEVICE_ID, mode: KeyboardMode | None = None
    ) -> None:
        """A `mode` that is given is the user's word, and is not looked for."""
        self.link = link
        self.model = model
        self.device_id = device_id
        self.mode = mode if model.arranger_mode else None
        self.is_mode_given = self.mode is not None
        self.progress = Progress()
        self.has_answered = False
        self.pace = Pace(link)
        # Messages that were damaged, and whole replies that could not be used.
        self.damaged_messages = self.unusable_replies = 0
        # When a dump was last given up on, so that more of it may yet come.
        self.unfinished_at = -math.inf

    @property
    def readable(self) -> bool:
        return self.model.readable and self.link.port.has_input

    @property
    def reach(self) -> Reach:
        return Reach(self.model, self.mode)

    def can_read(self, parameter: Parameter) -> bool:
        return self.readable and self.reach.by_sysex(parameter)

    def check_readable(self) -> None:
        if not self.model.readable:
            reason = f"The {self.model.name} cannot be read: it takes settings and never sends them."
            hint = Term(" Edit it in the window, save the setup, and send that again later with `ekeys restore`.")
            raise NoAnswer(Remark(reason, hint))
        if not self.link.port.has_input:
            raise NoAnswer(Remark("With no MIDI input the keyboard cannot be read.", Term(" Name one with --in.")))

    def ask(
        self,
        protocol: Protocol,
        start: int,
        size: int,
        take: Callable[[Packet], Heard],
        timeout: float,
        quiet: Callable[[], float] | None = None,
    ) -> bool:
        """Offers `take` each packet from this keyboard. Returns whether anything at all came in reply."""
        link = self.link
        heard_at: list[float] = []
        outcomes: set[Heard] = set()

        def sort(raw: bytes) -> Heard:
            try:
                message = sysex.parse(raw)
            except BadMessage:
                self.damaged_messages += 1
                heard = Heard.USELESS
            else:
                if not message or (message.device_id, message.command) != (self.device_id, DT1):
                    return Heard.NOT_MINE
                heard = take(message.packet) if message.protocol == protocol else Heard.NOT_MINE
                if heard is Heard.NOT_MINE:
                    self.pace.stray(message)
            outcomes.add(heard)
            if heard is not Heard.NOT_MINE:
                heard_at.append(link.clock.now())
                link.dump_pause = max(link.dump_pause, heard_at[-1] - heard_at[-2:][0] if quiet else 0.0)
            if heard in (Heard.MORE_TO_COME, Heard.COMPLETE):
                self.has_answered = True
                self.progress.advance(wire.wire_seconds(len(raw)) + wire.GAP_SECONDS)
            return heard

        link.wait_for_turn()
        sent_at = link.clock.now()
        try:
            link.ask(protocol.rq1(start, size, self.device_id), sort, timeout, quiet)
        finally:
            if quiet is not None and (Heard.COMPLETE not in outcomes or link.has_seen_faults):
                self.unfinished_at = link.clock.now()
        if not heard_at:
            self.pace.no_answer(Request(protocol, range(start, start + size), sent_at))
        return bool(heard_at)

    def ask_single(
        self, parameter: Parameter, timeout: float = TIMEOUTS[0], awaited: Collection[str] = ()
    ) -> dict[str, bytes]:
        """Its value if it came, and those of any late replies for the names `awaited`."""
        found: dict[str, bytes] = {}

        def take(packet: Packet) -> Heard:
            answered = self.model.by_address.get(packet.address)
            if answered is None or (answered is not parameter and answered.name not in awaited):
                return Heard.NOT_MINE
            if len(packet.data) != answered.size:
                return Heard.USELESS
            found[answered.name] = packet.data
            return Heard.COMPLETE if answered is parameter else Heard.MORE_TO_COME

        assert parameter.address is not None
        self.ask(GS, parameter.address, parameter.size, take, timeout)
        return found

    def ask_block(
        self, protocol: Protocol, start: int, size: int, assembler: BlockAssembler, timeout: float = TIMEOUTS[0]
    ) -> bool:
        def quiet() -> float:
            return self.pace.quiet(LONG_QUIET_SECONDS) if assembler.awaits_its_end else self.pace.quiet()

        assembler.begin_reply()
        heard = self.ask(protocol, start, size, assembler.add, timeout, quiet)
        self.link.has_seen_faults |= heard and assembler.content is None
        self.unusable_replies += heard and assembler.content is None
        return heard

    def ask_record(self, item: StoredItem, timeout: float = TIMEOUTS[0]) -> bytes | None:
        assert self.model.memory
        assembler = BlockAssembler.of_record(item)
        self.ask_block(self.model.memory.protocol, item.address, item.size, assembler, timeout)
        return assembler.content

    def ask_chord(self) -> str | None:
        """The manual leaves the reply's length open."""
        assert self.model.memory
        names = []

        def take(packet: Packet) -> Heard:
            if packet.address != arranger.CHORD_ADDRESS:
                return Heard.NOT_MINE
            with contextlib.suppress(BadMessage):
                names.append(arranger.chord_name(sysex.from_nibbles(packet.data, low_first=True)))
            return Heard.COMPLETE

        # As for any dump, notes wait until it has been sent: one that was discarded could hang.
        protocol, timeout = self.model.memory.protocol, TIMEOUTS[0]
        self.ask(protocol, arranger.CHORD_ADDRESS, arranger.CHORD_SIZE, take, timeout, lambda: timeout)
        return names[0] if names else None

    def answers_gs(self, timeout: float) -> bool:
        def take(packet: Packet) -> Heard:
            return Heard.COMPLETE if packet.address == PROBE[0] else Heard.NOT_MINE

        return self.ask(GS, *PROBE, take, timeout)

    def answers(self) -> bool:
        """Whether it is there, in whichever mode. This also shows whether the line echoes."""
        model, link = self.model, self.link
        ways: list[Callable[[float], object]] = [self.answers_gs] if model.readable else []
        ways += [self._answers_identity] if model.identity else []
        records = [model.memory.items[0]] if model.memory and not model.memory.opaque else []
        first_asked: dict[int, float] = {}
        for attempt, timeout in enumerate(_PRESENCE_TIMEOUTS):
            # A record is a dump, which nothing may be sent into. So a slow answer to the others gets time first.
            ways += [partial(self.ask_record, item) for item in records if attempt == 1]
            for index, way in enumerate(ways):
                link.wait_for_turn()
                first_asked.setdefault(index, link.clock.now())
                if way(timeout):
                    link.allow_latency(link.clock.now() - first_asked[index])
                    return True
        return False

    def _answers_identity(self, timeout: float) -> bool:
        replies = []

        def take(raw: bytes) -> Heard:
            identity = universal.identity_of(raw)
            replies.extend([identity] if identity and identity[0] == self.device_id else [])
            return Heard.COMPLETE if replies else Heard.NOT_MINE

        self.link.ask(universal.identity_request(), take, timeout)
        return bool(replies)

    def check_answers(self) -> None:
        """NoAnswer, with the likely causes, unless it answers."""
        if not self.has_answered and not self.answers():
            raise NoAnswer(silence_explained(self.link, self.model, self.device_id))

    def send(self, step: Step) -> None:
        first, *others = step.messages(self.device_id)
        self.link.send(first)
        for message in others:
            self.link.send_now(message)
        self.progress.advance(step.seconds)

    def send_stored(self, packets: Iterable[Packet]) -> None:
        assert self.model.memory
        for packet in packets:
            self.link.send(self.model.memory.protocol.dt1(packet, self.device_id))
            self.progress.advance(Step(packet, {}).seconds)

    def send_mode(self, mode: ModeMessage) -> None:
        self.link.send(mode.message(self.device_id), rest=self.model.modes[mode])
        self.mode = mode.enters if self.model.arranger_mode else None


def silence_explained(link: Link, model: Instrument | None = None, device_id: int | None = None) -> Remark:
    """The window has one line for it, so it gets only the two likeliest causes."""
    causes = []
    if link.echo.line_echoes:
        causes.append("Only our own messages come back: the interface's output may be looped to its input.")
    if link.has_sensing:
        causes.append("Its signal does come in, so check the cable from the computer to its MIDI IN.")
    else:
        causes.append("It may be off, or a cable missing: MIDI OUT goes to MIDI IN, in both directions.")
    causes.append("Receiving system exclusive may be turned off in its MIDI settings.")
    lines = [Term(f"\n- {cause}", f" {cause}" if rank < 2 else "") for rank, cause in enumerate(causes)]
    if device_id is not None:
        lines.insert(-1, Term(f"\n- Its device ID may not be {device_id}: `ekeys detect` finds it."))
    if mode := model.mode_advice if model else "It may be in a mode that does not answer, such as arranger mode.":
        lines.append(Term(f"\n- {mode}"))
    headline = f"The {model.name if model else 'keyboard'} does not answer on {link.port.name}."
    return Remark(headline, *lines, Term("\n`ekeys doctor` looks further."))
