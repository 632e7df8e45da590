"""From a song back to the player's own settings: on stage, and on quitting."""

import pytest

from app.editing.hands.passing import PassingStage
from app.library.starters import starters
from models.instruments.catalog import instrument
from tests.editing.sound_times import in_mid_song, own_sounds, seconds_from_song
from tests.keyboard.rig import ALL

TUNE = bytes.fromhex("00 04 04 0f")


def at_power_on(play, model):
    return play(model, seed=None, mode="arranger" if instrument(model).arranger else None)


@pytest.mark.parametrize("model", ALL)
def test_the_next_step_is_heard_in_two_seconds_and_the_rest_follows(play, model):
    player = at_power_on(play, model)
    mode, rate = player.machine.mode, f"{player.editor.right_hand}.vibrato-rate"
    player.editor.apply({"master.tune": TUNE, rate: b"\x50"}, "Mine")
    player.rest()
    song, sound = in_mid_song(player), own_sounds(model)[0].setup
    assert seconds_from_song(player, sound) <= 2
    assert player.machine.values["master.tune"] == TUNE
    player.run_until(lambda: song.held_before is None)
    player.rest()
    values, defaults = player.machine.values, player.model.defaults
    wanted = player.document.sounds.placed(sound)[0].get(rate, defaults[rate])
    assert (values["master.tune"], values[rate], values["part.1.level"]) == (TUNE, wanted, b"\x64")
    assert (player.machine.mode, player.machine.breaches, player.document.unsaved()) == (mode, {}, [])


def test_a_pianos_keys_go_on_through_e_keys(play):
    player = at_power_on(play, "dp90e")
    player.document.passing.start(check=False)
    in_mid_song(player)
    seconds_from_song(player, own_sounds("dp90e")[0].setup)
    player.rest()
    assert (player.document.passing.stage, player.machine.arranger.local_control) == (PassingStage.PASSING, False)


@pytest.mark.parametrize(("answer", "level"), [("Put them back", b"\x21"), ("Leave it", b"\x64")])
def test_quitting_in_a_song_asks_about_the_edits_that_it_replaced(play, answer, level):
    player = at_power_on(play, "e-56")
    player.editor.apply({"part.4.level": b"\x21"}, "Mine")
    player.rest()
    in_mid_song(player)
    assert not player.quit("Cancel")
    assert player.quit(answer) and "before-song" in player.asked[-1]
    assert player.machine.values["part.4.level"] == level


def test_with_no_edits_it_asks_nothing(play):
    player = at_power_on(play, "e-56")
    in_mid_song(player)
    assert player.quit()


def test_an_edited_drum_comes_back_too(play):
    player, level = at_power_on(play, "e-96"), {"drum.1.38.level": b"\x05"}
    player.editor.apply(level, "Mine")
    player.rest()
    song = in_mid_song(player)
    assert not level.items() <= player.machine.values.items()
    seconds_from_song(player, own_sounds("e-96")[0].setup)
    player.run_until(lambda: song.held_before is None)
    assert level.items() <= player.rest().machine.values.items()


def test_an_e96s_split_is_switched_on_within_the_same_two_seconds(play):
    player = at_power_on(play, "e-96")
    in_mid_song(player)
    began, sound = player.clock.now(), next(one.setup for one in starters() if one.name == "Jazz club split")
    seconds_from_song(player, sound)
    player.run_until(lambda: player.document.part_switcher.sent == {"Lower": True}, 0.02)
    assert player.clock.now() - began <= 2


def test_an_e86_is_sent_nothing_that_its_arranger_mode_cannot_take(play):
    player = at_power_on(play, "e-86")
    in_mid_song(player)
    seconds_from_song(player, next(one.setup for one in starters() if one.name == "Jazz club split"))
    assert player.rest().notices == []
