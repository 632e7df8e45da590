"""Disks to test with."""

import io
from datetime import datetime

import mido

from app.files.fat_layout import LAYOUTS
from app.files.floppy.writing import write_image
from tests.emulator.rig import Rig

WHEN = datetime(1996, 5, 17, 20, 30, 14)
STYLE = b"G8" + b"Slow Rumba".ljust(16) + bytes(range(256)) * 9


def song(title="Blue Danube", notes=400):
    events = b"\x00\xff\x03" + bytes([len(title)]) + title.encode("latin-1")
    events += b"\x00\x90\x3c\x40\x10\x80\x3c\x00" * notes + b"\x00\xff\x2f\x00"
    return b"MThd\0\0\0\6\0\0\0\1\0\x60MTrk" + len(events).to_bytes(4) + events


FILES = {"WALTZ.MID": song(), "RUMBA.STL": STYLE, "MYSET.UPR": bytes(range(255, -1, -1)) * 12}


def image(files=FILES, size=720):
    return write_image(files, LAYOUTS[size], WHEN)


def play(content, model):
    """An emulated keyboard after a MIDI file has been played into it, at the file's own pace."""
    rig = Rig(model)
    for message in mido.MidiFile(file=io.BytesIO(content)):
        rig.clock.sleep(message.time)
        if not message.is_meta:
            rig.port.send(bytes(message.bytes()))
    rig.heard(1)
    return rig
