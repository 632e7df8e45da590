"""Disks to test with."""

from datetime import datetime

from app.files.floppy.layout import LAYOUTS
from app.files.floppy.writing import write_image

WHEN = datetime(1996, 5, 17, 20, 30, 14)
STYLE = b"G8" + b"Slow Rumba".ljust(16) + bytes(range(256)) * 9


def song(title="Blue Danube", notes=400):
    events = b"\x00\xff\x03" + bytes([len(title)]) + title.encode("latin-1")
    events += b"\x00\x90\x3c\x40\x10\x80\x3c\x00" * notes + b"\x00\xff\x2f\x00"
    return b"MThd\0\0\0\6\0\0\0\1\0\x60MTrk" + len(events).to_bytes(4) + events


FILES = {"WALTZ.MID": song(), "RUMBA.STL": STYLE, "MYSET.UPR": bytes(range(255, -1, -1)) * 12}


def image(files=FILES, size=720):
    return write_image(files, LAYOUTS[size], WHEN)
