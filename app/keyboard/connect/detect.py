"""Finds a keyboard's model and device ID with requests alone."""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from app.keyboard.connect.mode import can_find_mode, look_for_mode
from app.keyboard.keyboard import PROBE, Keyboard, silence_explained
from app.midi.link import Link
from models.codecs import universal
from models.errors import NoAnswer
from models.instruments.catalog import INSTRUMENTS
from models.instruments.instrument import Instrument
from models.parameters.stored import StoredMemory
from models.protocol import sysex
from models.protocol.modes import KeyboardMode
from models.protocol.sysex import DEFAULT_DEVICE_ID, DT1, GS, to_hex
from models.remarks import Remark, Term

ALL_DEVICE_IDS = range(1, 33)
# An identity's last four bytes are the software's version.
_IDENTITY_BYTES = 5
_GS_FAMILY = bytes([sysex.ROLAND]) + GS.model_id
_TIMEOUTS = (0.25, 0.8)


class Detected(NamedTuple):
    """Several models where nothing tells them apart."""

    models: list[Instrument]
    device_id: int
    # Where it has shown on the way.
    mode: KeyboardMode | None = None


class UnknownInstrument(NoAnswer):
    """Something answers, and it is none of ours."""


class _Replies:
    """Replies count whenever they come, so the requests need not each wait for theirs."""

    def __init__(self, link: Link, device_id: int | None) -> None:
        self._link, self._only = link, device_id
        self.identified: Detected | None = None
        # The device IDs and identities of instruments that are none of ours, and may share the line with one that is.
        self.strangers: list[tuple[int, bytes]] = []
        self.gs: list[int] = []
        # A model that has answered under its own model ID.
        self.owner: Detected | None = None
        self.probes: Counter[int] = Counter()
        self._probed_at: dict[int, float] = {}

    def __bool__(self) -> bool:
        return bool(self.identified or self.gs or self.owner)

    @property
    def name_a_model(self) -> bool:
        return bool(self.identified or self.owner)

    def named(self) -> Detected | None:
        return self.identified or self.owner

    def take(self, raw: bytes) -> None:
        message = sysex.parse_valid(raw) if raw[0] == 0xF0 else None
        identity = universal.identity_of(raw) if raw[0] == 0xF0 and raw[-1] == 0xF7 else None
        if identity and self._only in (None, identity[0]):
            if models := _by_identity(identity[1]):
                self.identified = self.identified or Detected(models, identity[0])
            else:
                self.strangers.append(identity)
        is_probed = message and (message.protocol, message.command, message.address) == (GS, DT1, PROBE[0])
        if message and is_probed and self._only in (None, message.device_id):
            self.gs.append(message.device_id)
            if message.device_id in self._probed_at:
                self._link.allow_latency(self._link.clock.now() - self._probed_at[message.device_id])
        for model, memory in _known_by_memory():
            # By its start alone: a damaged reply shows the model just as well.
            is_own = raw[:2] == b"\xf0\x41" and raw.startswith(memory.protocol.model_id + bytes([DT1]), 3)
            if is_own and raw[2] + 1 in model.device_ids and self._only in (None, raw[2] + 1):
                self.owner = Detected([model], raw[2] + 1)

    def probe(self, device_ids: Iterable[int], timeout: float) -> None:
        for device_id in device_ids:
            self._link.wait_for_turn()
            if self:
                return
            self._link.send_now(GS.rq1(*PROBE, device_id))
            self.probes[device_id] += 1
            self._probed_at[device_id] = self._link.clock.now()
        self._link.wait(timeout, until=lambda: bool(self))

    def ask_for_memory(self, device_id: int, timeout: float) -> None:
        for model, memory in _known_by_memory():
            self._link.wait_for_turn()
            if device_id in model.device_ids and not self.name_a_model:
                self._link.send(memory.protocol.rq1(memory.items[0].address, memory.items[0].size, device_id))
                self._link.wait(max(timeout, 2 * self._link.latency), until=lambda: self.name_a_model)


def _known_by_memory() -> list[tuple[Instrument, StoredMemory]]:
    return [(model, model.memory) for model in INSTRUMENTS.values() if model.memory and not model.identity]


def detect(link: Link, device_id: int | None = None, *, probe_timeout: float = 0.5) -> Detected:
    """NoAnswer if nothing does. `probe_timeout` is the wait for each request that only one model would answer."""
    replies, on_unsolicited = _Replies(link, device_id), link.on_unsolicited
    link.on_unsolicited = replies.take
    try:
        found = _search(link, replies, device_id, probe_timeout)
    finally:
        link.on_unsolicited = on_unsolicited
    if found is None and replies.strangers:
        raise _unknown(replies.strangers[0][1])
    if found is None:
        raise NoAnswer(silence_explained(link, device_id=device_id))
    return found


def _search(link: Link, replies: _Replies, device_id: int | None, probe_timeout: float) -> Detected | None:
    usual = device_id or DEFAULT_DEVICE_ID
    for attempt, timeout in enumerate(_TIMEOUTS):
        link.send(universal.identity_request())
        replies.probe([usual], timeout)
        if not replies:
            replies.ask_for_memory(usual, timeout)
        if not replies and device_id is None and not attempt:
            replies.probe((other for other in ALL_DEVICE_IDS if other != usual), timeout)
        if replies:
            break
    else:
        return None
    # One lost reply must not turn an E-09 or an E-56 into an E-96, whose backup would leave out their programs.
    if not replies.name_a_model:
        replies.ask_for_memory(replies.gs[0], probe_timeout)
    if not replies.name_a_model:
        link.send(universal.identity_request())
        replies.ask_for_memory(replies.gs[0], probe_timeout)
    link.wait(link.latency, until=lambda: replies.name_a_model)
    if named := replies.named():
        return named
    # A GS instrument of another kind gives the same answer as ours, but also says what it is.
    others = {number for number, identity in replies.strangers if identity.startswith(_GS_FAMILY)}
    ours = [
        number for number in replies.gs if number not in others or replies.gs.count(number) > replies.probes[number]
    ]
    return _plain_gs(link, ours[0]) if ours else None


def named_by(link: Link, raw: bytes, device_id: int) -> Detected | None:
    """The model that this message shows to be there, if it is a reply that only some models give."""
    replies = _Replies(link, device_id)
    replies.take(raw)
    return replies.named()


def _by_identity(identity: bytes) -> list[Instrument]:
    known = [model for model in INSTRUMENTS.values() if model.identity and len(identity) > _IDENTITY_BYTES]
    exact = [model for model in known if model.identity and model.identity[:6] == identity[:6]]
    return exact or [
        model for model in known if model.identity and model.identity.startswith(identity[:_IDENTITY_BYTES])
    ]


def _unknown(identity: bytes) -> UnknownInstrument:
    found = f"An instrument answers, but it is none that E-Keys knows: its identity is {to_hex(identity)}."
    plain_gs = Term("--model e-96", "connecting to it as an E-96")
    return UnknownInstrument(Remark(found, " If it is a GS instrument, ", plain_gs, " may work."))


def _plain_gs(link: Link, device_id: int) -> Detected:
    """One whose arranger mode gives less than the others' is known by that."""
    plain = [model for model in INSTRUMENTS.values() if not model.identity and not model.memory]
    models = [model for model in plain if device_id in model.device_ids] or plain
    for keyboard in filter(can_find_mode, (Keyboard(link, model, device_id) for model in models)):
        if look_for_mode(keyboard) is KeyboardMode.ARRANGER:
            return Detected([keyboard.model], device_id, KeyboardMode.ARRANGER)
    return Detected(models, device_id)
