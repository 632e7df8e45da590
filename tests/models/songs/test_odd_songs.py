"""Whatever a song holds, it is checked, fixed, edited, described and played without a fault of ours."""

import random

import pytest

from app.files.song import read_song
from app.keyboard.live.remote import PlayOptions
from app.keyboard.live.song_command import play_song
from app.library.songs import describe_song
from models.instruments.catalog import INSTRUMENTS
from models.protocol.modes import MODES
from models.protocol.sysex import GS, Packet, address
from models.songs.check import findings, fixes
from models.songs.edits import edits_for
from models.songs.lyrics import Lyrics
from models.songs.outline import Outline
from tests.files.songs import song
from tests.keyboard.rig import Rig
from tests.models.songs.test_edits_hold import some_edits

CONTROLS = (0, 32, 6, 38, 7, 10, 64, 65, 74, 91, 98, 99, 100, 101, 121, 122, 126, 127)
UNIVERSAL = ("7f 7f 04 01", "7f 7f 04 05 01 01 01 01 01", "7e 7f 08 08", "7f 7f 09 03", "7f 7f 0a 01", "7f", "")


def odd_event(chance, model):
    def data(count):
        return bytes(chance.choice([0, 1, 2, 8, 64, 127, chance.randrange(128)]) for _ in range(count))

    channel, one = chance.choice([0, 1, 9]), chance.choice([one for one in model.visible[:900] if one.address])
    start = address(chance.choice(["48 00 00", "48 01 10", "48 02 70", "49 02 00", "48 01 12"]))
    meta = chance.choice([0x51, 0x58, 0x05, 0x01, 0x21, 0x03])
    return chance.choice(
        [
            *[bytes([0x90 + channel, 60, 90])] * 3,
            bytes([0xC0 + channel]) + data(1),
            *(bytes([0xB0 + channel, chance.choice(CONTROLS)]) + data(1) for _ in range(4)),
            GS.dt1(Packet(one.address, data(chance.choice([one.size, one.size, 1, 5])))),
            GS.dt1(Packet(address("40 11 02") + chance.choice([0, 0x13, 0x80]), data(1))),
            GS.dt1(Packet(start, bytes(chance.randrange(16) for _ in range(chance.choice([128, 16, 3]))))),
            b"\xf0" + bytes.fromhex(chance.choice(UNIVERSAL)) + data(chance.choice([0, 2, 4, 15])) + b"\xf7",
            chance.choice(MODES).message(),
            bytes([0xFF, meta, size := chance.randrange(5)]) + (b"\x07" + data(size))[:size],
        ]
    )


@pytest.mark.parametrize("seed", range(28))
def test_odd_songs(seed):
    chance, model = random.Random(seed), list(INSTRUMENTS.values())[seed % 7]
    tracks = [[(chance.randrange(2000), odd_event(chance, model)) for _ in range(25)] for _ in range(2)]
    file = read_song(content := song([(1000, "90 3c 40"), *tracks[0]], tracks[1]))
    outline, lyrics = Outline(file.song, model), Lyrics(file.song)
    assert all(map(str, findings(outline))) and describe_song(content, model).summary.headline
    assert not lyrics or len(lyrics.at(1)) == 3
    for edits in (fixes(outline), edits_for(outline, some_edits(outline, chance))) if not file.misreading else ():
        copy = read_song(file.edited(outline, edits).content)
        assert [one.data for one in copy.song.events if one.data[0] == 0x90] == [
            one.data for one in file.song.events if one.data[0] == 0x90
        ]
    rig = Rig(model.id)
    stored = dict(rig.machine.stored)
    play_song(rig.keyboard, outline, PlayOptions(), reset=True, notice=print)
    assert rig.machine.stored == stored and set(rig.machine.breaches) <= {"damaged", "out of range"}
