"""Makes the pictures in docs/images, from the real window on emulated keyboards.

With a folder as its argument, it writes every page of three models there, light and dark, to be looked over.
"""

import io
import os
import sys
import tempfile
from pathlib import Path
from typing import Literal

import mido
from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtWidgets import QApplication, QWidget

from app.editing.history import View
from app.editing.songs.loading import load_song
from app.files import midi_file
from app.files.floppy.items import Item, setup_item, song_item
from app.files.floppy.making import plan_disks, write_images
from app.files.floppy.titles import FileKind
from app.keyboard.connect.connection import Connection
from app.library.store import Library
from app.ui.dialogs.welcome import WelcomeDialog
from app.ui.pages.library.bank_view import BankView
from app.ui.pages.library.disks.maker import DiskMaker
from app.ui.theme import apply_theme
from app.ui.window.main import MainWindow
from app.ui.window.pages import pages_of
from models.instruments.catalog import instrument
from models.parameters.zones import Hand
from models.setups.setup import Setup
from models.setups.values import assign

Scheme = Literal["light", "dark"]
PICTURES: dict[str, list[tuple[str, Scheme]]] = {
    "e-96": [("mixer", "light"), ("part", "light"), ("tuning", "dark"), ("library", "light"), ("set-list", "dark")],
    "e-56": [("welcome", "light"), ("bank", "light")],
    "e-86": [("disks", "light"), ("song", "light")],
    "e-09": [("play", "dark"), ("effects", "dark")],
}
# Tone, level, pan, reverb and chorus.
BAND = """0:5 92 L18 45 40, 0:34 104 C 10 0, 0:26 84 R24 50 20, 0:1 112 C 55 0, 0:49 76 L30 80 30, 0:67 98 R10 60 0,
0:62 88 R36 45 0, 0:17 70 L40 35 60, 0:12 80 R44 70 15, 0:33 108 C 30 0, 0:90 66 L8 90 50, 0:33 100 C 15 0,
0:74 90 R16 75 0, 0:57 86 L22 50 0, 0:53 72 C 95 35, 0:47 82 L48 85 0"""


def band(model_id: str) -> Setup:
    model, keys = instrument(model_id), ("tone", "level", "pan", "reverb", "chorus")
    typed = [
        (f"part.{number}.{key}", text)
        for number, row in enumerate(BAND.split(","), start=1)
        for key, text in zip(keys, row.split(), strict=True)
    ]
    typed += [("right.cutoff", "+14"), ("right.resonance", "+20"), ("right.scale-tuning", "arabic")]
    if model.hands[Hand.RIGHT] != "part.4":
        typed += [("right.tone", "0:5"), ("right.cutoff", "-12"), ("layer.tone", "0:50"), ("left.tone", "0:33")]
        typed += [("layer.level", "72"), ("layer.attack", "+18"), ("left.key-shift", "-12")]
        typed += [("layer.scale-tuning", "arabic"), ("left.scale-tuning", "arabic")]
    if model.gs.mfx:
        typed += [("mfx.type", "Phaser"), ("right.mfx", "on")]
    return Setup(model=model_id, values=assign(model, {}, typed))


def wait(seconds: float) -> None:
    loop = QEventLoop()
    QTimer.singleShot(round(seconds * 1000), loop.quit)
    loop.exec()


def show_disks(window: MainWindow) -> None:
    """Made-up songs, styles and sizes."""

    def song(title: str, kilobytes: int) -> Item:
        content = midi_file.write_midi([b"\x90\x3c\x40"], title).ljust(kilobytes * 1024, b"\0")
        return song_item(title, content)

    def style(title: str) -> Item:
        return Item(title, ".STL", f"G8{title:16}".encode().ljust(21_000), FileKind.STYLE, title)

    stick = Path(tempfile.mkdtemp(dir=os.environ["EKEYS_DATA"]))
    write_images(plan_disks([style("Slow Rumba"), style("Musette"), style("Saidi"), style("Tarantella")], 720), stick)
    write_images(plan_disks([song("Blue Danube", 61), song("La Paloma", 38), song("Santa Lucia", 27)], 720), stick)
    page = window.files.show_disks()
    page.take_files(sorted(stick.iterdir()))
    maker = page.findChild(DiskMaker)
    assert maker
    maker.add([setup_item("Wedding band", band("e-86")), song("Greensleeves", 44), song("The Entertainer", 96)])
    maker.add([song("Hungarian Dance 5", 118), song("Auld Lang Syne", 31)])
    maker.numbered.setChecked(True)


def show_song(window: MainWindow) -> None:
    """A made-up band that plays along with an old song's words."""
    parts = band("e-86").values
    track = mido.MidiTrack()
    for number in (1, 2, 3, 4, 5, 6, 7, 10):
        bank, program = parts[f"part.{number}.tone"]
        track.append(mido.Message("program_change", channel=number - 1, program=program + bank))
        for key, control in (("level", 7), ("pan", 10), ("reverb", 91), ("chorus", 93)):
            value = parts[f"part.{number}.{key}"][0]
            track.append(mido.Message("control_change", channel=number - 1, control=control, value=value))
    verse = "/Should |auld |ac|quain|tance |be |for|got, |/and |ne|ver |brought |to |mind? "
    for syllable in verse.split("|") * 12:
        track.append(mido.MetaMessage("lyrics", text=syllable))
        track += [mido.Message("note_on", channel=channel) for channel in (0, 1, 2, 3, 4, 5, 6, 9)]
        track += [mido.Message("note_off", channel=channel, time=60) for channel in (0, 1, 2, 3, 4, 5, 6, 9)]
    mido.MidiFile(tracks=[track]).save(file=(file := io.BytesIO()))
    loaded = load_song(file.getvalue(), "Auld Lang Syne.mid", window.session.editor.model)
    assert loaded
    window.session.document.song.open(loaded, has_consent=True)
    window.show_page("mixer")
    wait(1)
    window.session.document.song.seek(28)


def show_set_list(window: MainWindow) -> None:
    """The starter sounds, on the second step."""
    with Library() as library:
        sounds = [entry.id for entry in library.search("sound")]
        library.set_lists.arrange(library.set_lists.create("Friday").id, sounds[:6])
    window.show_view(View.SET_LISTS)
    for _ in range(2):
        wait(2)
        window.pages.step_set_list(1)


def show_bank(window: MainWindow) -> None:
    """The emulator's made-up programs, with a few names."""
    window.show_view(View.BANK)
    view = window.findChild(BankView)
    assert view
    view.read.click()
    wait(12)
    for row, name in enumerate(("Wedding march", "Slow waltz", "Tango", "Saidi", "Musette", "Ballad")):
        view.bank.rename(row, name)


def photograph(app: QApplication, model_id: str, shots: dict[Path, tuple[str, Scheme]]) -> None:
    window = MainWindow(instrument(model_id), audible=False)
    window.resize(1280, 720)
    window.session.connect_to(Connection(model=model_id), band(model_id))
    window.show()
    wait(7)
    if not window.session.editor.model.readable:
        window.session.editor.apply(band(model_id).values, "Band")
    for path, (page, scheme) in shots.items():
        apply_theme(app, scheme)
        shown: QWidget = window
        if page == "welcome":
            shown = WelcomeDialog(window, instrument(model_id))
            shown.show()
        elif scene := {"disks": show_disks, "song": show_song, "set-list": show_set_list, "bank": show_bank}.get(page):
            scene(window)
        else:
            window.show_page(page)
        wait(3)
        path.parent.mkdir(parents=True, exist_ok=True)
        if not shown.grab().save(str(path)):
            raise OSError(f"{path} could not be written")
        if shown is not window:
            shown.close()
        print(path)
    window.shut_down(keep_work=False)


def main() -> None:
    app = QApplication([])
    apply_theme(app)
    if len(sys.argv) < 2:
        for model_id, shots in PICTURES.items():
            photograph(app, model_id, {Path(__file__).parent / "images" / f"{shot[0]}.png": shot for shot in shots})
        return
    schemes: tuple[Scheme, ...] = ("light", "dark")
    for model_id in ("e-96", "e-09", "dp90e"):
        shots = [(kind.key, scheme) for scheme in schemes for kind in pages_of(instrument(model_id))]
        photograph(app, model_id, {Path(sys.argv[1], f"{model_id}-{'-'.join(shot)}.png"): shot for shot in shots})


if __name__ == "__main__":
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    with tempfile.TemporaryDirectory() as os.environ["EKEYS_DATA"]:
        main()
