"""The document follows the keyboard's mode and its panel."""

import pytest

from app.editing.audition import Subject
from app.editing.values import Knowledge
from app.emulator.assumptions import Assumption
from models.codecs.explain import Explainer
from models.protocol.arranger import Selection
from models.protocol.modes import KeyboardMode

LEVEL, TONE, FLUTE = "part.4.level", "part.4.tone", b"\x00\x49"
FILL = Selection("", 1, 9, 0x60)


def test_an_e86_is_edited_in_arranger_mode_and_nothing_is_called_confirmed(play):
    player = play("e-86", seed=0, mode="arranger").rest(read_all=True)
    editor, before = player.editor, dict(player.machine.values)
    assert (editor.is_editable(LEVEL), editor.is_editable("chorus.rate"), player.notices) == (True, False, [])
    editor.edit({LEVEL: b"\x09", "reverb.time": b"\x08"})
    player.document.audition.try_values(Subject(TONE, "Flute"), lambda: {TONE: FLUTE})
    assert [player.rest().machine.values[name] for name in (LEVEL, TONE, "reverb.time")] == [b"\x09", FLUTE, b"\x08"]
    assert [editor.knowledge(name) for name in (LEVEL, "reverb.time")] == [Knowledge.UNCONFIRMED, Knowledge.KNOWN]
    assert not editor.edit({"chorus.rate": b"\x01"}) and "GM/GS mode" in player.notices[-1]
    player.document.audition.cancel()
    player.document.undo()
    editor.silence(["part.4"])
    assert player.rest().machine.values[LEVEL] == b"\x00"
    player.shut_down()
    assert (player.machine.values, player.machine.breaches) == (before, {})


@pytest.mark.parametrize(("model", "start"), [("e-86", "arranger"), ("e-86", "gs"), ("e-56", "arranger")])
def test_a_switch_on_the_panel_is_noticed_and_the_edits_are_offered(play, model, start):
    player = play(model, seed=0, mode=start)
    player.editor.edit({LEVEL: b"\x09"})
    other = next(mode for mode in KeyboardMode if mode != start)
    player.rest().emulator.by_hand(lambda panel: panel.switch_mode(other))
    player.run_for(6)
    assert (player.editor.reach.mode, player.rest().document.unsent.names) == (other, [LEVEL])
    player.document.unsent.send()
    assert (player.rest().machine.values[LEVEL], player.machine.breaches) == (b"\x09", {})


def test_an_e56_in_gs_mode_is_not_made_to_dump_unless_there_is_reason(play):
    player = play("e-56", seed=0).rest(read_all=True)
    received = player.emulator.received
    player.emulator.by_hand(lambda panel: panel.switch_mode(KeyboardMode.ARRANGER))
    player.run_for(20)
    assert player.emulator.received == received
    player.editor.remote.look_at_mode()
    player.run_for(4)
    assert player.editor.reach.mode is KeyboardMode.ARRANGER


@pytest.mark.parametrize("model", ["e-56", "e-86", "e-96"])
def test_a_fill_from_the_panel_is_no_change_of_tone_or_kit(play, model):
    player = play(model, seed=0, mode="arranger")
    player.editor.edit({"drum.1.38.level": b"\x05"})
    player.editor.want(["part.10.tone", "part.1.tone"])
    before, changed = dict(player.rest().editor.values), []
    player.editor.changed.connect(
        lambda: changed.extend(name for name in before if player.editor.values.get(name) != before[name])
    )
    player.emulator.by_hand(lambda panel: panel.choose_style(FILL))
    player.run_for(2)
    assert (player.machine.arranger.division, changed) == ("Fill to variation", [])


def test_the_monitor_names_a_style_in_arranger_mode_and_a_tone_in_gs_mode(play):
    model = play("e-86").model
    said = [
        [explainer.explain(raw).text for raw in FILL.messages(10)][-1]
        for explainer in (Explainer(model), Explainer(model, KeyboardMode.GS))
    ]
    assert said[0].casefold() == "channel 10: style 11 rock 1, fill to variation" and "Part 10 tone" in said[1]


@pytest.mark.parametrize("owner", ["keyboard.4", "part.4"])
def test_the_e09s_panel_reaches_the_part_that_it_changed(play, owner):
    player, names = play("e-09", seed=0), ["keyboard.4.level", "part.4.level"]
    player.editor.want(names)
    player.rest().emulator.by_hand(lambda panel: panel.set(f"{owner}.level", b"\x09"))
    player.rest()
    assert [player.editor.values[name] for name in names] == [player.machine.values[name] for name in names]
    assert player.editor.values[f"{owner}.level"] == b"\x09"


@pytest.mark.parametrize("model", ["e-86", "e-09"])
def test_silent_assumed_addresses_do_not_stop_the_rest_being_read(play, model):
    player = play(model, seed=0)
    player.machine.switch_off(Assumption.ADDRESSES)
    editor = player.rest(read_all=True).editor
    unread = [one for one in editor.model.visible if one.address is not None and one.name not in editor.values]
    assert unread and all(editor.model.is_assumed(one) and editor.is_editable(one.name) for one in unread)


@pytest.mark.parametrize("local", [True, False])
def test_the_keys_transmit_and_sound_only_with_local_control(play, local):
    player, heard = play("e-96", seed=0, mode="arranger"), []
    listener = type(
        "Ear", (), {"values_changed": lambda *_: None, "performed": lambda _, owner, raw: heard.append(owner)}
    )
    player.machine.listen(listener())
    player.editor.performer.set_local_control(13, local)
    player.rest().emulator.by_hand(lambda panel: panel.play(60, 100))
    player.run_for(1)
    assert (list(player.session.notes), heard.count("part.4")) == ([b"\x93\x3c\x64"], int(local))


@pytest.mark.parametrize("model", ["e-96", "e-09", "dp90e"])
def test_what_has_no_address_is_edited_at_once_compared_and_undone(play, model):
    player = play(model, seed=0)
    editor, before, name = player.editor, dict(player.machine.values), "part.4.coarse-tune"
    assert editor.edit({name: b"\x4c"})
    assert (player.rest().machine.values[name], editor.knowledge(name)) == (b"\x4c", Knowledge.UNCONFIRMED)
    for heard in (b"\x40", b"\x4c"):
        player.document.sides.switch()
        assert player.rest().machine.values[name] == heard
    while player.document.undo():
        player.rest()
    assert (player.machine.values, player.machine.breaches) == (before, {})
    assert all("now has its default" in notice for notice in player.notices)


def test_an_e86_in_arranger_mode_refuses_a_chorus_whole_and_compares_reverbs_without_complaint(play):
    player = play("e-86", seed=None, mode="arranger").rest(read_all=True)
    audition = player.document.audition
    audition.try_effects({"reverb.macro": b"\x01"})
    for _ in range(2):
        player.rest()
        audition.switch()
    assert (player.rest().notices, player.machine.values["reverb.macro"]) == ([], b"\x01")
    assert player.editor.values["reverb.character"] == b"\x01"
    audition.try_effects({"chorus.macro": b"\x05"})
    assert "cannot be set now" in player.notices[-1] and not any(
        name.startswith("chorus") for name in player.editor.own
    )
