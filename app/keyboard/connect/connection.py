"""From a port's name to a keyboard."""

import contextlib
import json
from collections.abc import Callable

from pydantic import BaseModel, ConfigDict, Field

from app.keyboard.connect.detect import Detected, detect, named_by
from app.keyboard.keyboard import Keyboard
from app.midi import tcp
from app.midi.link import Link
from app.midi.port import Port
from app.midi.system_port import SystemPort
from app.storage import data_folder, write_atomically
from models.errors import BadValue, FileError, PortLost
from models.instruments import catalog
from models.instruments.instrument import Instrument
from models.protocol.modes import KeyboardMode
from models.protocol.sysex import DEFAULT_DEVICE_ID
from models.remarks import Remark, Term

EMULATOR = "emulator"
LEAST_GAP_MS = 40
LONGEST_GAP_MS = 10_000


class Connection(BaseModel):
    """How to reach a keyboard. What is None is detected; with no input, the keyboard is only written."""

    model_config = ConfigDict(frozen=True, defer_build=True)

    input: str | None = EMULATOR
    output: str | None = EMULATOR
    model: str | None = None
    device_id: int | None = Field(default=None, ge=1, le=32)
    mode: KeyboardMode | None = None
    gap_ms: float = Field(default=LEAST_GAP_MS, ge=LEAST_GAP_MS, le=LONGEST_GAP_MS)

    @property
    def name(self) -> str:
        return self.output or self.input or ""

    @property
    def is_emulated(self) -> bool:
        return self.name.casefold() == EMULATOR

    @property
    def instrument(self) -> Instrument | None:
        """The model, where it is known without asking."""
        if self.model:
            return catalog.instrument(self.model)
        return catalog.DEFAULT if self.is_emulated else None


def open_port(connection: Connection) -> Port:
    is_special = connection.is_emulated or connection.name.startswith(tcp.SCHEME)
    if not is_special:
        return SystemPort.open(connection.input, connection.output)
    if connection.input not in (None, connection.name):
        raise BadValue(Remark(f"{connection.name} is both input and output", Term(", so give it with --port"), "."))
    port: Port
    if connection.is_emulated:
        from app.emulator.keyboard import EmulatedKeyboard, EmulatorPort
        from app.emulator.machine import Machine

        machine = Machine(
            connection.instrument or catalog.DEFAULT, connection.device_id or DEFAULT_DEVICE_ID, connection.mode
        )
        port = EmulatorPort(EmulatedKeyboard(machine))
    else:
        port = tcp.TcpPort.connect(connection.name)
    port.has_input = connection.input is not None
    return port


def open_controller(name: str) -> Port:
    """An input alone."""
    return open_port(Connection(input=name, output=None))


def open_link(connection: Connection) -> Link:
    return Link(open_port(connection), gap=connection.gap_ms / 1000)


def find_keyboard(
    link: Link, connection: Connection, choose: Callable[[Detected], Instrument], *, probe_timeout: float = 0.5
) -> Keyboard:
    """`choose` is asked only between models that cannot be told apart, and only if no answer is remembered."""
    if model := connection.instrument:
        return Keyboard(link, model, connection.device_id or DEFAULT_DEVICE_ID, connection.mode)
    if not link.port.has_input:
        advice = Term("Name its model with --model.", "Choose its model.")
        raise BadValue(Remark("With no MIDI input the keyboard cannot be detected. ", advice))
    detected = detect(link, connection.device_id, probe_timeout=probe_timeout)
    model = detected.models[0] if len(detected.models) == 1 else remembered_model(detected) or choose(detected)
    keyboard = Keyboard(link, model, detected.device_id, connection.mode)
    keyboard.mode = keyboard.mode or detected.mode
    keyboard.has_answered = True

    def check_late_reply(raw: bytes) -> None:
        """Detection does not wait long, and a backup as the wrong model would leave out the user's programs."""
        named = named_by(link, raw, detected.device_id)
        if named and model not in named.models:
            own = named.models[0]
            hint = Term(f" Try again with --model {own.id}.")
            raise PortLost(Remark(f"The keyboard answered late, and is an {own.name}.", hint))

    link.on_unsolicited = check_late_reply
    return keyboard


def _answers() -> dict[str, str]:
    try:
        answers = json.loads((data_folder() / "models.json").read_bytes())
    except (OSError, ValueError):
        return {}
    return answers if isinstance(answers, dict) else {}


def _question(detected: Detected) -> str:
    return " or ".join(model.id for model in detected.models)


def remembered_model(detected: Detected) -> Instrument | None:
    answer = _answers().get(_question(detected))
    return next((model for model in detected.models if model.id == answer), None)


def remember_model(detected: Detected, model: Instrument) -> None:
    # If this cannot be saved the question is simply asked again.
    with contextlib.suppress(OSError, FileError):
        data_folder().mkdir(parents=True, exist_ok=True)
        write_atomically(
            data_folder() / "models.json", json.dumps(_answers() | {_question(detected): model.id}).encode()
        )
