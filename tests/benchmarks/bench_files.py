"""Opening a full dump in each format, and the worst that a file at the size limit can cost."""

import contextlib
import random
import time

from app.files.reader import SIZE_LIMIT, read_bytes
from app.files.writer import ENDINGS, reading_to_bytes
from models.errors import EKeysError
from tests.files.build import END, LEVEL_90, NOTE, dump, midi


def filled(piece, opening=b""):
    return opening + piece * ((SIZE_LIMIT - 100) // len(piece))


LARGE = {
    "random bytes": lambda: random.Random(1).randbytes(SIZE_LIMIT),
    "F0 alone": lambda: filled(b"\xf0"),
    "one endless message": lambda: filled(b"\x01", LEVEL_90[:8]),
    "short messages": lambda: filled(LEVEL_90),
    "full dumps": lambda: filled(b"".join(dump())),
    "a song": lambda: midi(filled(NOTE) + END),
    "prose": lambda: filled(b"A bad face (fed a deaf bee); see #2.\n"),
    "hex text": lambda: filled("".join(f"0x{byte:02X}, " for byte in b"".join(dump())).encode()),
    "one hex word": lambda: filled(b"01", b"f041"),
    "a listing": lambda: filled(b"00000000  f0 41 10 42 12 40 11 19  5a 3c f7 00 00 00 00 00  |.A.B.@..Z<......|\n"),
    "decimal text": lambda: filled("".join(f"{byte}, " for byte in b"".join(dump())).encode()),
    "a web page": lambda: filled("".join(f"<b>{byte:02X}</b>&nbsp;" for byte in b"".join(dump())).encode()),
    "a log with no F0": lambda: filled(
        b"12:00:00.000 system-exclusive hex 41 10 42 12 40 11 19 5A 3C dec " * 2 + b"\n"
    ),
    "a byte a line": lambda: filled(b"01\n", b"F0\n41\n"),
    "words that all differ": lambda: b" ".join(b"w%x" % n for n in range(SIZE_LIMIT // 8)),
    "broken JSON": lambda: filled(b'"a", ', b'{"format": "ekeys-setup", "messages": ['),
}


def cpu_seconds(content, times=1):
    began = time.process_time()
    for _ in range(times):
        with contextlib.suppress(EKeysError):
            read_bytes(content, "a")
    return (time.process_time() - began) / times


def main():
    opened = read_bytes(b"".join(dump()), "a")
    for ending in ENDINGS:
        content = reading_to_bytes(opened, ending)
        best = min(cpu_seconds(content, 10) for _ in range(3))
        print(f"a full dump as {ending}: {1000 * best:.1f} ms" + (" (target: about 4 ms)" if ending == ".syx" else ""))
    for name, content in LARGE.items():
        print(f"16 MB of {name}: {cpu_seconds(content()):.1f} s (target: under 10 s)")


if __name__ == "__main__":
    main()
