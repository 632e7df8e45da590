"""Our own messages coming back, through soft thru or a cable loop."""

from collections import deque

from models.protocol import sysex

_REMEMBER_SECONDS = 3.0
# The end of a note below any keyboard's lowest. It changes nothing, and one that comes back can only be ours.
PROBE = bytes([0x80, 0x00, 0x2A])


def _is_request(raw: bytes) -> bool:
    message = sysex.parse_valid(raw) if raw[0] == 0xF0 else None
    return (
        message.command == sysex.RQ1
        if message
        else raw == PROBE or (raw[:2] == b"\xf0\x7e" and raw[3:5] == b"\x06\x01")
    )


class EchoFilter:
    """A true read-back has the very bytes of our write. But no keyboard sends a request, so one that returns shows
    that the line echoes, and from then on each message that we send is expected back once."""

    def __init__(self) -> None:
        self.line_echoes = False
        self._sent: deque[tuple[bytes, float]] = deque(maxlen=1024)

    def sent(self, message: bytes, now: float) -> None:
        self._sent.append((message, now))

    def was_sent(self, message: bytes) -> bool:
        return any(sent == message for sent, _ in self._sent)

    def is_echo(self, message: bytes, now: float, *, awaiting_reply: bool) -> bool:
        while self._sent and self._sent[0][1] < now - _REMEMBER_SECONDS:
            self._sent.popleft()
        index = next((index for index, (sent, _) in enumerate(self._sent) if sent == message), None)
        if _is_request(message):
            self.line_echoes |= index is not None
        elif index is None or not (self.line_echoes or (message[0] == 0xF0 and not awaiting_reply)):
            return False
        # Echoes keep their order, so whatever was sent earlier will not come now.
        for _ in range(0 if index is None else index + 1):
            self._sent.popleft()
        return True
