"""What a file of messages holds, before any of it is understood."""

from dataclasses import dataclass, field

from models.codecs.decode import Found
from models.errors import FileError

# More than a file at the size limit holds in bulk packets. It bounds the work that junk can cause.
MESSAGE_LIMIT = 150_000


@dataclass
class Contents:
    # In words: "a MIDI file".
    kind: str
    found: list[Found] = field(default_factory=list)
    # Faults of the container that cost no setting.
    faults: list[str] = field(default_factory=list)
    # Those that may have.
    damage: list[str] = field(default_factory=list)
    # Notes, controllers and program changes.
    channel_events: int = 0
    sysex_count: int = 0

    def add(self, raw: bytes, where: str = "", fault: str = "") -> None:
        """The next SysEx. `fault` is for one that is damaged in a way that its bytes do not show."""
        self.sysex_count += 1
        check_count(self.sysex_count)
        self.found.append(Found(raw, f"message {self.sysex_count}" + (f" ({where})" if where else ""), fault))


def check_count(messages: int) -> None:
    if messages > MESSAGE_LIMIT:
        raise FileError(f"It holds over {MESSAGE_LIMIT:,} SysEx messages, far more than any dump. Split it up.")
