"""A song that plays on the emulator through the real transport thread, and is edited meanwhile."""

from collections import Counter

import pytest

from app.editing import transfers
from app.editing.audition import Subject
from app.editing.document import Unsaved
from app.editing.songs.loading import load_song
from app.keyboard.live.remote import PlayOptions
from models.codecs import encode
from models.instruments.catalog import instrument
from models.parameters.tones import Tone
from models.protocol.modes import KeyboardMode
from models.setups.setup import Setup, default_setup
from tests.conftest import SAMPLES
from tests.files.build import GS_RESET, dt1
from tests.files.songs import BAR, GM, at_each_note, heard, made_up, notes, song

FLUTE, PAN = {"part.1.tone": b"\x00\x49"}, {"part.1.pan": b"\x11"}
# A bar is 2 s. The tone changes in bar 3, there is a fade in bar 4, and a second reset before bar 5.
SONG = song(
    [(0, GS_RESET), (200, dt1("40 01 30", "03")), (4 * BAR - 300, GS_RESET)],
    [(300, "c0 05"), (300, "b0 07 50"), (2 * BAR - 5, "c0 18"), (3 * BAR, "b0 07 28"), *notes(0, BAR, 16, 480)],
    [(2 * BAR, "b1 40 7f"), (2 * BAR, "b1 0b 20"), (2 * BAR + 9, dt1("41 02 24", "11")), *notes(9, BAR, 16, 480, 36)],
)


class Ear:
    def __init__(self, player, *names):
        self.player, self.names, self.notes, self.held, self.controls = player, names, [], Counter(), {}
        player.machine.listen(self)

    def values_changed(self, values):
        pass

    def performed(self, owner, message):
        if message[0] & 0xF0 == 0x90 and message[2]:
            self.held[owner, message[1]] += 1
            values = " ".join(self.player.machine.values[name].hex() for name in self.names)
            self.notes.append((owner, self.player.clock.now(), message[1], values))
        elif message[0] < 0xA0:
            self.held[owner, message[1]] = 0
        elif message[0] & 0xF0 == 0xB0:
            self.controls[owner, message[1]] = message[2]

    def of(self, owner="part.1"):
        return [values for heard_by, _, _, values in self.notes if heard_by == owner]


def opened(player, content=SONG):
    loaded = load_song(content, "a.mid", player.model, player.folder / "a.mid")
    player.document.song.open(loaded, has_consent=True)
    player.run_until(lambda: player.document.song.is_playing and not player.document.song.is_preparing, 0.05)
    return player.document.song


def to_the_end(player):
    player.run_until(lambda: not player.document.song.is_playing)
    assert not player.machine.breaches


def saved(player):
    assert player.gate.save()
    return player.files[-1].read_bytes()


@pytest.mark.parametrize(
    "model, mode",
    [("e-96", "arranger"), ("e-86", "arranger"), ("e-56", "arranger"), ("e-09", "arranger"), ("dp90e", None)],
)
def test_edits_hold_while_it_plays_and_in_the_file_and_the_keyboard_gets_its_own_back(play, model, mode):
    player = play(model, seed=None, mode=mode)
    player.editor.edit({"reverb.time": b"\x21"})
    player.rest()
    names = ("part.1.tone", "part.1.level", "reverb.macro")
    ear, open_song = Ear(player, *names), opened(player)
    player.run_until(lambda: ear.notes, 0.05)
    assert [player.editor.values[name].hex() for name in names] == ["0005", "50", "03"]
    player.editor.edit(FLUTE | {"part.1.level": b"\x28", "reverb.macro": b"\x05"})
    to_the_end(player)
    wanted = ["0049 28 05"] * 8 + ["0049 14 05"] * 4 + ["0049 32 05"] * 4
    assert ear.of()[2:] == wanted[2:] and not +ear.held
    assert heard(saved(player), player.model, *names)[::2] == wanted and player.files[-1].name == "a-edited.mid"
    assert not player.document.unsaved()
    held = open_song.held_before
    open_song.close()
    order = transfers.RestoreOrder(held.setup, "", [held.reset], safety_copy=False)
    assert not player.outcome(lambda *ends: transfers.restore(player.session, order, *ends)).has_failed
    assert player.machine.values["reverb.time"] == b"\x21" and held.copy.exists()
    assert player.machine.mode in (None, KeyboardMode.ARRANGER)


def test_a_seek_restores_the_state_there_and_no_note_hangs(play):
    player = play("e-96", seed=None)
    ear, open_song = Ear(player, "part.1.tone", "part.1.level", "drum.1.36.level"), opened(player)
    player.run_until(lambda: ear.notes, 0.05)
    factory = ear.of()[0][-2:]
    for seconds, values, expression in (
        (6, "0018 28 11", 0x20),
        (2, f"0005 50 {factory}", 127),
        (8, f"0000 64 {factory}", 127),
    ):
        open_song.pause()
        open_song.seek(seconds)
        player.run_for(1)
        assert not +ear.held and open_song.position == seconds
        ear.notes.clear()
        open_song.play()
        player.run_until(ear.of, 0.05)
        assert (ear.of()[0], ear.controls["part.2", 11]) == (values, expression)
        assert player.editor.values["part.1.level"].hex() == values[5:7]
    open_song.seek(5)
    player.run_for(0.7)
    assert ear.controls["part.2", 64] == 127
    assert player.quit()
    assert not +ear.held and ear.controls["part.2", 64] == 0 and not player.machine.breaches


def test_undo_and_cancel_give_the_song_its_own_back_wherever_it_has_got_to(play):
    player = play("e-96", seed=None)
    open_song, editor, values = opened(player), player.editor, player.machine.values
    player.run_for(0.3)
    editor.edit({"part.1.level": b"\x28"})
    player.document.audition.try_values(Subject("tone", "Flute"), lambda: FLUTE)
    player.run_until(lambda: open_song.position > 6.2)
    assert (values["part.1.tone"], values["part.1.level"]) == (b"\x00\x49", b"\x14")
    player.document.audition.cancel()
    player.document.undo()
    player.run_for(0.4)
    assert (values["part.1.tone"], values["part.1.level"], player.document.unsaved()) == (b"\x00\x18", b"\x28", [])
    player.document.redo()
    player.run_for(0.3)
    assert values["part.1.level"] == editor.values["part.1.level"] == b"\x14"
    open_song.pause()
    player.document.sides.switch()
    player.run_for(0.3)
    assert values["part.1.level"] == b"\x28" and player.document.unsaved() == [Unsaved.OTHER_SIDE]
    player.document.sides.switch()
    player.run_for(0.3)
    assert values["part.1.level"] == b"\x14" and player.document.unsaved() == [Unsaved.THIS_SIDE]


def test_one_passage_is_replaced_alone(play):
    player = play("e-09", seed=None)
    ear, open_song = Ear(player, "part.1.tone"), opened(player)
    open_song.changes.replace_tone("Tone", open_song.loaded.outline.passages["part.1"][1], Tone(17, 8, 4))
    to_the_end(player)
    assert (
        ear.of() == ["0005"] * 4 + ["0810"] * 8 + ["0000"] * 4 == heard(saved(player), player.model, "part.1.tone")[::2]
    )


def test_mute_outlasts_the_songs_levels_and_resets_and_is_not_saved(play):
    player = play("e-96", seed=None)
    ear, open_song = Ear(player, "part.1.level"), opened(player)
    player.run_for(0.1)
    player.editor.silence(["part.1"])
    player.run_until(lambda: open_song.position > 7)
    assert player.editor.values["part.1.level"] == b"\x28"
    to_the_end(player)
    assert set(ear.of()[2:]) == {"00"} and not open_song.is_unsaved
    player.editor.silence([])
    assert player.rest().machine.values["part.1.level"] == b"\x64"


def test_tempo_transposition_and_loop(play):
    player = play("dp90e", seed=None)
    ear, open_song = Ear(player), opened(player, song([(0, GM)], notes(0, BAR, 4, 960), notes(9, BAR, 4, 960, 36)))
    player.run_until(lambda: ear.notes, 0.02)
    open_song.set_options(PlayOptions(2.0, 3, loops=True))
    player.run_for(5)
    own = [(at, note) for owner, at, note, _ in ear.notes if owner == "part.1"]
    assert len(own) > 8 and own[3][0] - own[2][0] == pytest.approx(0.5, abs=0.005)
    assert {note for _, note in own[1:]} == {63} and {one[2] for one in ear.notes if one[0] == "part.10"} == {36}
    open_song.pause()
    player.run_for(0.2)
    assert not +ear.held and not open_song.is_unsaved


def test_a_lost_cable_keeps_the_edits_and_play_goes_on(play):
    player = play("e-96", seed=None)
    open_song = opened(player)
    player.run_for(0.5)
    player.editor.edit(FLUTE)
    player.unplug()
    assert not open_song.is_playing and player.document.unsaved() == [Unsaved.THIS_SIDE]
    player.machine.switch_mode(KeyboardMode.ARRANGER)
    player.plug_in()
    assert player.rest().machine.values["part.1.tone"] == b"\x00\x00" and not player.document.unsent.names
    ear = Ear(player, "part.1.tone", "part.1.level")
    open_song.play()
    player.run_until(ear.of)
    assert ear.of()[0] == "0049 50"
    assert not player.quit("Cancel") and "a.mid has edits" in player.asked[-1]


@pytest.mark.parametrize("model", ["e-09", "dp90e"])
def test_a_dumps_parts_are_heard_on_a_model_that_takes_none(play, model):
    packets = encode.messages(Setup(model="e-96", values=default_setup(instrument("e-96")).values | FLUTE | PAN))
    player = play(model, seed=None)
    ear = Ear(player, "part.1.tone", "part.1.pan")
    opened(player, song([(0, GS_RESET), *((9, packet) for packet in packets if packet[5] == 0x48)], notes(0, BAR, 2)))
    to_the_end(player)
    assert ear.of() == ["0049 11"] * 2


def test_nothing_is_sent_without_consent(play):
    player = play("e-96").rest()
    before = dict(player.machine.values)
    player.document.song.open(load_song(SONG, "a.mid", player.model))
    player.run_for(10)
    assert player.machine.values == before and not player.document.song


@pytest.mark.parametrize("content", [*map(made_up, range(6)), "bulk_bwv630.mid", "edit_wah_efx.mid"], ids=range(8))
def test_it_plays_as_the_file_means_it(play, content, request):
    if isinstance(content, str):
        request.getfixturevalue("samples")
        content = (SAMPLES / content).read_bytes()
    player = play("e-96" if len(content) != 16915 else "dp90e", seed=None)
    names = [f"part.{number}.{key}" for number in (1, 2, 10) for key in ("tone", "level", "pan", "cutoff")]
    ear, open_song = Ear(player, *names), opened(player, content)
    player.run_until(lambda: not open_song.is_playing or open_song.position > 30, 1)
    meant = at_each_note(player.model, [(0, GS_RESET), *open_song.loaded.file.song.messages()], strict=False)
    states = [" ".join(machine.values[name].hex() for name in names) for _, _, machine in meant]
    assert ear.notes and not player.machine.breaches
    assert list(dict.fromkeys(one[3] for one in ear.notes))[:6] == list(dict.fromkeys(states[: len(ear.notes)]))[:6]
