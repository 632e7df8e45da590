"""Importing, searching and scrolling, and how they grow with the library.

Times are CPU time, except the import's and that of the frames during an import.
"""

import os
import random
import statistics
import tempfile
import time
import tracemalloc
from pathlib import Path

from app.editing.document import Document
from app.library.importing import ImportOutcome, import_paths
from app.library.keep import keep_file
from app.library.store import Library
from models.instruments.catalog import E96
from tests.library.support import full_dump, syx

SEARCHES = ("", "p", "piano", "piano 2", "organ hall", "gig 99", "no such thing")


def dumps(count, seed):
    chance, tones, base = random.Random(seed), E96.tones.of_kind(kits=False), full_dump()
    for _ in range(count):
        changes = {f"part.{part}.tone": chance.choice(tones).data for part in range(1, 9)}
        changes |= {f"drum.1.{note}.level": bytes([chance.randrange(128)]) for note in range(35, 82)}
        yield base.model_copy(update={"values": base.values | changes})


def milliseconds(action, times=5, clock=time.process_time):
    taken = []
    for _ in range(times):
        began = clock()
        action()
        taken.append(1000 * (clock() - began))
    return statistics.median(taken)


def peak_megabytes(action):
    tracemalloc.start()
    action()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def measure_import(folder):
    (folder / "dumps").mkdir()
    for number, dump in enumerate(dumps(1000, 0)):
        (folder / "dumps" / f"dump {number}.syx").write_bytes(syx(dump))
    with Library(folder / "imported.sqlite") as library:
        began, cpu = time.perf_counter(), time.process_time()
        added = len(import_paths(library, [folder / "dumps"]).of(ImportOutcome.ADDED))
        taken, cpu = time.perf_counter() - began, time.process_time() - cpu
    print(f"import of {added:,} full dumps: {taken:.1f} s, {cpu:.1f} s of CPU (target: under 10 s)")


def measure_library(library, count):
    held = len(library.search())
    began = time.process_time()
    with library.transaction():
        for number, dump in enumerate(dumps(count - held, count), start=held):
            library.add(dump, f"Gig {number}", original=dump.values["part.1.tone"] + random.randbytes(1500))
    each = 1000 * (time.process_time() - began) / (count - held)
    slowest, words = max((milliseconds(lambda words=words: library.listing(words)[:20]), words) for words in SEARCHES)
    print(f"{len(library.search()):,} entries: slowest search {slowest:.0f} ms, for {words!r} (target: under 50 ms)")
    print(f"  fetching every row, as the command does: {milliseconds(library.search):.0f} ms")
    print(
        f"  adding one {each:.1f} ms; opening {milliseconds(lambda: Library().close()):.0f} ms;"
        f" listing all takes {peak_megabytes(library.search):.1f} MB; the file is"
        f" {library.path.stat().st_size / 1e6:.1f} MB (target: none grows faster than the library)"
    )


def measure_page(library, folder):
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    from PySide6.QtWidgets import QApplication

    from app.ui.pages.library import LibraryPage
    from app.ui.theme import apply_theme
    from tests.ui.support import PAGE_SIZE, FakeShell, offline

    app = QApplication([])
    apply_theme(app)
    pages, editor = [], offline()

    def open_page():
        for page in pages:
            page.hide()
        pages.append(LibraryPage(Document(editor), FakeShell(library)))
        pages[-1].resize(*PAGE_SIZE)
        pages[-1].show()
        app.processEvents()

    print(f"  the page opens in {milliseconds(open_page):.0f} ms (target: under 100 ms)")
    browser = pages[-1].workspace.browser
    bar = browser.list.verticalScrollBar()

    def scroll():
        bar.setValue(random.randrange(bar.maximum()))
        browser.list.viewport().repaint()

    def search(words):
        browser.filters.words.setText("no entry has these words")
        return milliseconds(lambda: (browser.filters.words.setText(words), app.processEvents()), 1)

    print(f"  scrolling takes {milliseconds(scroll, 200):.1f} ms a frame (target: under 16 ms)")
    slowest = max(statistics.median(search(words) for _ in range(5)) for words in SEARCHES)
    print(f"  from typing to the painted list: {slowest:.0f} ms at most (target for the search alone: 50 ms)")
    search("")
    pages[-1].take_files([folder / "dumps"])
    frames = []
    while pages[-1].workspace.jobs.is_busy:
        frames.append(milliseconds(lambda: (scroll(), app.processEvents()), 1, time.perf_counter))
        time.sleep(0.01)
    print(
        f"  scrolling while 1,000 dumps are imported: {statistics.median(frames):.1f} ms a frame, {max(frames):.0f} ms"
        " at worst (target: under 16 and 100 ms)"
    )


def main():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        os.environ["EKEYS_DATA"] = name
        measure_import(folder)
        with Library() as library:
            for count in (2500, 5000, 10000):
                measure_library(library, count)
            files = iter((folder / "dumps").iterdir())
            print(f"  keeping a backup takes {milliseconds(lambda: keep_file(next(files), 'backup')):.0f} ms")
            measure_page(library, folder)


if __name__ == "__main__":
    main()
