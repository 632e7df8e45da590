"""Our own SysEx, under the non-commercial ID 7D, for what Roland's messages cannot say. Keyboards ignore it.

It is written only into saved setups, never into a backup: `F0 7D "EKEYS" <ASCII JSON> F7`.
"""

import re

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from models.errors import BadMessage
from models.instruments.instrument import Instrument

_HEADER = b"\xf0\x7dEKEYS"
_HEX = re.compile(r"[0-9A-F]+")


class EKeysNote(BaseModel):
    model_config = ConfigDict(frozen=True, defer_build=True)

    model: str = Field(pattern=r"^[ -~]*$")
    # Values that the file's messages do not give, such as bank LSBs, in hexadecimal. None where they give too many.
    data: dict[str, str | None] = {}

    def message(self) -> bytes:
        return _HEADER + self.model_dump_json(exclude_defaults=True).encode() + b"\xf7"

    def apply(self, model: Instrument, values: dict[str, bytes]) -> bool:
        """Corrects what the messages gave. Returns whether it had anything to say."""
        for name, written in self.data.items():
            parameter = model.parameters.get(name)
            if written is None:
                values.pop(name, None)
            elif parameter and not parameter.area.stored and len(written) == 2 * parameter.size:
                values[name] = bytes.fromhex(written)
        return bool(self.data)


def note_of(raw: bytes) -> EKeysNote | None:
    if not raw.startswith(_HEADER):
        return None
    try:
        note = EKeysNote.model_validate_json(raw[len(_HEADER) : -1])
    except ValidationError:
        raise BadMessage("it is a damaged E-Keys note") from None
    if not all(written is None or _HEX.fullmatch(written) for written in note.data.values()):
        raise BadMessage("it is a damaged E-Keys note")
    return note
