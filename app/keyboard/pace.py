"""How quick this keyboard is. No manual says, so it is learnt from what comes and what does not."""

from collections import deque
from typing import NamedTuple

from app.midi.link import Link
from models.protocol.sysex import Message, Protocol

# A dump that has paused this long has ended.
QUIET_SECONDS = 1.0
# The same, where more of it is known to be due.
LONG_QUIET_SECONDS = 1.6
_LONGEST_QUIET = 3.0
_SHORT_QUIET = 0.3
# A further packet may be a full one, and so take this much longer than those before it.
_FULL_PACKET_SECONDS = 0.05
# After this many requests that followed a dump and got no answer, the keyboard is given this long to recover.
_RESTS = {2: 0.15, 6: 0.35}
_SOON_SECONDS = 0.1


class Request(NamedTuple):
    protocol: Protocol
    addresses: range
    sent_at: float


class Pace:
    def __init__(self, link: Link) -> None:
        self._link = link
        self._unanswered: deque[Request] = deque(maxlen=4)
        self._ignored_after_dump = 0

    def quiet(self, least: float = QUIET_SECONDS) -> float:
        return min(max(least, 3 * self._link.dump_pause), _LONGEST_QUIET)

    def short_quiet(self) -> float:
        """For a reply that looks finished, where a steady line would by now have brought more."""
        return self.quiet(_SHORT_QUIET if self._link.dump_pause and not self._link.has_seen_faults else QUIET_SECONDS)

    def one_more_packet(self) -> float:
        """For a reply that is as long as expected: time enough for a further packet to show itself."""
        pause = self._link.dump_pause
        return min(1.25 * pause + _FULL_PACKET_SECONDS, _LONGEST_QUIET) if pause else QUIET_SECONDS

    def no_answer(self, request: Request) -> None:
        self._unanswered.append(request)
        if 0 <= request.sent_at - self._link.dump_heard_at < self._link.rest_after_dump + _SOON_SECONDS:
            self._ignored_after_dump += 1
            self._link.rest_after_dump = _RESTS.get(self._ignored_after_dump, self._link.rest_after_dump)

    def stray(self, reply: Message) -> None:
        """A reply to a request that was given up shows how long to wait for the next."""
        for request in reversed(self._unanswered):
            if request.protocol == reply.protocol and reply.address in request.addresses:
                self._link.allow_latency(self._link.clock.now() - request.sent_at)
                self._unanswered.remove(request)
                return
