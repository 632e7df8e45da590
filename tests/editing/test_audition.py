import pytest

from app.editing.audition import Subject

KIT, DRUM = "part.10.tone", "drum.1.38.level"


def try_kit(player, program):
    player.document.audition.try_values(Subject(KIT, "A kit"), lambda: {KIT: bytes([0, program])})
    return player.rest()


@pytest.mark.parametrize("model", ["e-96", "e-09"])
def test_cancelling_kits_brings_back_a_drum_map_that_had_not_been_read(play, model):
    player = play(model, seed=0)
    player.machine.memory.write(DRUM, b"\x05")
    before = dict(player.machine.values)
    assert try_kit(try_kit(player, 8), 16).machine.values[DRUM] != b"\x05"
    player.document.audition.cancel()
    assert player.rest().machine.values == before


def test_a_tone_is_compared_with_the_old_one_and_heard_dry(play):
    player = play("e-96", seed=0)
    audition, held = player.document.audition, player.machine.values
    audition.try_values(Subject("tone", "Flute"), lambda: {"part.1.tone": b"\x00\x49"})
    heard = []
    for step in (lambda: None, audition.switch, audition.switch, audition.toggle_dry, audition.keep):
        player.rest()
        step()
        heard.append((player.rest().machine.values["part.1.tone"][1], held["reverb.level"][0]))
    assert heard == [(73, 64), (0, 64), (73, 64), (73, 0), (73, 64)]
    assert [step.text for step in player.document.history.done] == ["Flute"]


def test_another_edit_keeps_the_audition_so_that_cancel_cannot_take_it_back(play):
    player = play("e-96", seed=0).rest(read_all=True)
    player.document.audition.try_effects({"reverb.macro": b"\x01"})
    player.editor.edit({"part.5.pan": b"\x01"})
    player.document.audition.cancel()
    assert [player.rest().machine.values[name] for name in ("reverb.macro", "part.5.pan")] == [b"\x01", b"\x01"]
    assert [step.text for step in player.document.history.done] == ["Effects", "Part 5 pan"]


def test_a_try_that_loses_its_keyboard_while_waiting_says_so(play):
    player = play("e-09", seed=0)
    player.document.audition.try_values(Subject(KIT, "A kit"), lambda: {KIT: b"\x00\x08"})
    player.run_for(1)
    player.unplug()
    player.plug_in()
    assert "this was not done: A kit" in player.notices[-1] and player.rest().machine.values[KIT] == b"\x00\x00"
