from datetime import date

import pytest

from app.editing.audition import Subject
from app.files.reader import read_bytes, read_file
from app.files.writer import to_bytes
from app.keyboard.write.restore import restore
from app.library.entry import Kind
from app.library.pieces import kind_of
from app.library.store import Library
from models.instruments.catalog import instrument
from models.parameters.zones import Hand
from models.protocol.modes import GS_RESET, KeyboardMode
from models.setups import sounds
from models.setups.setup import Setup
from models.setups.values import assign
from tests.editing import sound_times
from tests.keyboard.rig import ALL, Rig

# An E-09's own tone needs a channel message, and so 40 reads to see that it reaches no other part.
RESTORE = {"e-09": 5.2}


def starter(model, name):
    return next(one.setup for one in sound_times.own_sounds(model) if one.name == name)


def edit(player, *typed):
    player.editor.apply(assign(player.model, player.editor.values, [one.split("=") for one in typed]), "Edit")
    player.run_for(10)
    player.rest()


def changed(before, machine):
    """But for bank LSBs: at power-on the E-09's hands hear no bank select, so any new tone leaves 0."""
    return [name for name, data in before.items() if machine.values[name] != data and not name.endswith("-lsb")]


def taken(player):
    found = []
    player.document.sounds.take(found.append)
    player.run_until(lambda: found)
    return found[0]


@pytest.mark.parametrize("model", ALL)
def test_a_sound_is_heard_soon_after_connecting(play, model):
    player = play(model, seed=None)
    sound = sound_times.own_sounds(model)[1].setup
    assert sound_times.seconds_to_try(player, sound) <= 2


@pytest.mark.parametrize("mode", ["arranger", "gs"])
def test_an_e09s_bank_lsb_follows_the_rest_and_reaches_no_other_part(play, mode):
    player = play("e-09", seed=None, mode=mode)
    player.machine.memory.put({"keyboard.9.rx-channel": b"\x03", "part.2.rx-channel": b"\x03"})
    sound, before = sound_times.own_sounds("e-09")[1].setup, dict(player.machine.values)
    assert sound_times.seconds_to_try(player, sound) <= 2
    player.run_for(10)
    lsb = sound.values["keyboard.4.tone-lsb"] if mode == "arranger" else b"\x00"
    assert player.machine.values["keyboard.4.tone-lsb"] == lsb and any(sound.values["keyboard.4.tone-lsb"])
    assert {name.rpartition(".")[0] for name in changed(before, player.machine)} <= {
        "keyboard.4",
        "reverb",
        "chorus",
        "mfx",
    }


def test_an_e09_meets_the_figure_once_its_hands_have_been_read(play):
    player = play("e-09", seed=None)
    player.document.last_sound.watch()
    player.run_until(lambda: player.clock.now() > 8)
    assert max(sound_times.seconds_to_try(player, one.setup) for one in sound_times.own_sounds("e-09")) <= 2


@pytest.mark.parametrize("model", ALL)
def test_a_step_that_was_read_ahead_takes_two_seconds_at_most(play, model):
    player, steps = play(model, seed=None), [one.setup for one in sound_times.own_sounds(model)]
    sound_times.seconds_to_read_ahead(player, steps)
    assert max(sound_times.seconds_to_step(player, sound) for sound in steps * 2) <= 2


@pytest.mark.parametrize("model", ALL)
def test_a_restore_is_quick_and_its_safety_copy_takes_it_back(model):
    sound = sound_times.own_sounds(model)[0].setup
    seconds, result, rig = sound_times.timed_restore(model, sound)
    tone, before = f"{rig.model.hands[Hand.RIGHT]}.tone", Rig(model).machine.values
    assert seconds <= RESTORE.get(model, 4) and not result.has_failed
    assert rig.machine.values[tone] == sound.values[tone] != before[tone]
    if rig.model.readable and model != "e-86":
        copy = read_file(result.safety_copy, rig.model).setup
        assert len(copy.values) < 120
        restore(rig.keyboard, copy)
        assert changed(before, rig.machine) == []


def test_what_a_sound_leaves_at_its_default_follows_and_cancel_brings_all_back(play):
    player = play("e-09", seed=None)
    player.machine.memory.put({"keyboard.4.cutoff": b"\x20", "keyboard.4.vibrato-rate": b"\x50"})
    before = dict(player.machine.values)
    player.document.sounds.try_sound(starter("e-09", "Rotary jazz organ"), Subject("entry", "Organ"), len)
    player.run_until(lambda: player.machine.values["keyboard.4.vibrato-rate"] == b"\x40")
    player.rest()
    assert player.machine.values["keyboard.4.cutoff"] == b"\x40"
    player.document.audition.cancel()
    player.rest()
    assert changed(before, player.machine) == []


def test_a_saved_sound_has_the_hands_and_nothing_else(play):
    player = play("e-96", seed=None)
    edit(player, "part.4.tone=Flute", "part.6.tone=Strings", "part.6.pan=L9", "keys.layer.on=on", "part.1.level=3")
    sound = taken(player)
    owners = {player.model.parameters[name].owner for name in sound.values}
    assert owners == {"part.4", "part.6", "part.11", "reverb", "chorus", "keys"}
    assert "part.6.pan" in sound.values and "part.4.pan" not in sound.values
    assert sounds.name_of(sound) == "Flute + Strings"
    assert kind_of(read_bytes(to_bytes(sound, ".json"), "a.json", None).setup) is Kind.SOUND


def test_a_sound_crosses_models_by_hand_and_says_what_is_lost():
    piano, e56 = instrument("dp90e"), instrument("e-56")
    organ, remarks = sounds.placed(starter("e-09", "Rotary jazz organ"), piano, piano.hands, {})
    assert organ.values["part.4.level"] == bytes([110]) and "insertion effect" in " ".join(map(str, remarks))
    hands = {Hand.RIGHT: "part.7", Hand.LEFT: "part.4"}
    three, remarks = sounds.placed(starter("lx-15e", "Piano, strings and bass"), e56, hands, {})
    assert (three.values["part.7.level"][0], three.values["part.4.level"][0]) == (112, 116)
    assert (three.values["keys.layer.on"], three.values["keys.left.on"]) == (b"\x00", b"\x01")
    assert remarks == ["The layer is left out, because the E-56 has none."]


def test_a_hand_that_plays_drums_is_left_alone():
    model = instrument("e-96")
    sound, remarks = sounds.placed(starter("e-96", "Funk clav split"), model, model.hands, {"part.11.rhythm": b"\x01"})
    assert not any(name.startswith("part.11.") for name in sound.values) and "plays drums" in remarks[0]


def test_a_restored_sound_goes_to_the_e56s_own_left_hand():
    sound = starter("e-56", "Bossa guitar and flute")
    _, _, rig = sound_times.timed_restore("e-56", sound)
    assert rig.machine.values["part.3.tone"] == sound.values["part.11.tone"] != rig.machine.values["part.11.tone"]


def next_day(player, *, is_switched_off=True):
    player.shut_down()
    if is_switched_off:
        player.machine.memory.reset(GS_RESET)
    player.start()
    player.document.last_sound.watch()
    player.run_for(5)
    player.rest()
    return player.document.last_sound


def test_the_last_sound_is_offered_only_when_lacking_and_outlasts_an_idle_visit(play):
    player = play("e-96", seed=None)
    edit(player, "part.4.tone=Flute")
    assert next_day(player, is_switched_off=False).offered is None
    assert sounds.name_of(next_day(player).offered) == "Flute"
    assert sounds.name_of(next_day(player).offered) == "Flute"


def test_a_last_sound_that_was_passed_over_goes_into_the_library(play):
    player = play("e-56", seed=None)
    edit(player, "part.4.tone=Flute")
    next_day(player)
    edit(player, "part.4.level=106")
    assert sounds.name_of(next_day(player).offered) != "Flute"
    with Library() as library:
        assert [one.name for one in library.search("last sound")] == [f"Flute (last sound until {date.today()})"]


def test_what_the_mode_left_out_of_the_last_sound_is_not_forgotten(play):
    player = play("e-86", seed=None)
    edit(player, "part.4.scale-tuning=arabic")
    arabic = player.rest().machine.values["part.4.scale-tuning"]
    edit(player, "part.4.tone=Flute")
    player.machine.mode = KeyboardMode.ARRANGER
    next_day(player).bring_back("Last sound", lambda remarks: None)
    player.rest().machine.mode = KeyboardMode.GS
    assert next_day(player).offered.values["part.4.scale-tuning"] == arabic


def test_a_damaged_last_sound_is_reported(play, data_folder):
    player = play("e-96", seed=None)
    (data_folder / "last-sounds").mkdir(parents=True)
    (data_folder / "last-sounds" / "e-96.json").write_text("{")
    assert next_day(player).offered is None and "cannot be offered" in player.notices[-1]


def test_a_setup_with_a_channel_is_no_sound():
    assert not sounds.fits_a_sound(Setup(model="e-96", values={"part.4.level": b"\x01", "part.4.rx-channel": b"\x01"}))
