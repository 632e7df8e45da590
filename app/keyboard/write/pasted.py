"""Hex that a user pastes into the monitor."""

from app.files.hex_text import parse_hex
from app.midi.framer import Framer
from app.midi.link import ACTIVE_SENSING, Link
from models.codecs.explain import Explainer
from models.errors import BadValue
from models.instruments.instrument import Instrument
from models.protocol import wire
from models.protocol.modes import mode_of
from models.protocol.sysex import to_hex

_LONGEST_REST = 0.1


def messages_in(text: str) -> list[bytes]:
    content, framer = parse_hex(text), Framer()
    messages = framer.feed(content) + framer.flush()
    if not messages or sum(map(len, messages)) < len(content):
        raise BadValue("These bytes are not whole MIDI messages. A SysEx runs from F0 to F7.")
    return messages


def check_sendable(model: Instrument, messages: list[bytes]) -> None:
    explainer = Explainer(model)
    for number, message in enumerate(messages, start=1):
        if (meaning := explainer.explain(message)).is_damaged:
            raise BadValue(f"Message {number} is {meaning.text[0].lower()}{meaning.text[1:]}.")
        if message[0] == ACTIVE_SENSING:
            raise BadValue(f"{to_hex(message)} is active sensing, after which a keyboard falls silent.")


def send(link: Link, messages: list[bytes]) -> None:
    for message in messages:
        is_reset = message[0] == 0xF0 and mode_of(message)
        link.send(message, rest=_LONGEST_REST if is_reset else 0)
        # If it was a request, the reply must have begun before the next message's turn is judged.
        link.wait(wire.wire_seconds(len(message)) + 2 * wire.GAP_SECONDS if len(messages) > 1 else 0)
