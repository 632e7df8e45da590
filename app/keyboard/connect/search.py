"""Looks for keyboards on every port, which sends requests to whatever is connected. So it is done only when asked."""

import contextlib
import threading
from collections.abc import Callable, Iterator
from typing import NamedTuple

from app.keyboard.connect.connection import Connection
from app.keyboard.connect.detect import Detected, detect
from app.midi import port_names
from app.midi.link import Link
from app.midi.system_port import PortList
from models.errors import NoAnswer, PortError
from models.protocol.sysex import DEFAULT_DEVICE_ID


class Tried(NamedTuple):
    connection: Connection
    outcome: Detected | PortError | NoAnswer


def search(ports: PortList, open_link: Callable[[Connection], Link], stop: threading.Event) -> Iterator[Tried]:
    """Each output with its likely input. Only if that finds nothing, the other pairs, under the usual device ID."""
    likely = [(port_names.partner(output, ports.inputs), output) for output in ports.outputs]
    others = [(source, output) for output in ports.outputs for source in ports.inputs if (source, output) not in likely]
    has_found = False
    for pairs, device_id in ((likely, None), (others, DEFAULT_DEVICE_ID)):
        for source, output in (pair for pair in pairs if pair[0] is not None):
            connection = Connection(input=source, output=output)
            outcome: Detected | PortError | NoAnswer
            try:
                with contextlib.closing(open_link(connection)) as link:
                    link.cancel = stop
                    outcome, has_found = detect(link, device_id), True
            except (PortError, NoAnswer) as error:
                outcome = error
            yield Tried(connection, outcome)
        if has_found:
            return
