"""Programs, styles, chords, part switches and clock, as the emulated keyboard takes them."""

from itertools import pairwise

import pytest

from app.editing.audition import Subject
from app.editing.hands.part_switcher import PartSwitcher
from app.keyboard.live import jobs
from app.library.starters import starters
from app.midi.player import Loop
from models.parameters.scales import NOTE_NAMES
from models.parameters.zones import Hand
from models.protocol.arranger import STOP, Selection
from models.protocol.modes import KeyboardMode
from models.setups.chords import KINDS, Chord
from models.setups.setup import record_fields

TEMPO, NRPN = "user.23.tempo", "part.13.rx-nrpn"


def ready(play, model, mode="arranger", **options):
    player = play(model, seed=0, mode=mode, **options)
    if mode and player.editor.reach.mode is None:
        player.editor.remote.set_mode(KeyboardMode(mode))
    player.rest()
    return player, player.editor.performer.arranger, player.machine.arranger


def stored(player, name):
    key = player.model.parameters[name].owner
    return record_fields(player.model, key, player.machine.stored[key])[name]


def edit(player, changes):
    player.editor.want(list(changes))
    assert player.rest().editor.edit(changes)
    return player.rest()


@pytest.mark.parametrize("model", ["e-56", "e-86", "e-96"])
def test_in_gs_mode_no_style_or_program_changes_a_tone(play, model):
    player, control, state = ready(play, model, "gs")
    before = dict(player.machine.values)
    control.choose_program("00")
    control.choose_style_number(8, 0, 4)
    control.hold_chord(Chord(0))
    assert ["GM/GS mode" in notice for notice in player.notices] == [True] * 3
    assert (control.program, control.style, control.chord) == (None, None, None)
    assert (player.rest().machine.values, state.style) == (before, None)


def test_an_e96_gets_a_style_only_once_its_mode_has_been_given(play):
    player = play("e-96", seed=0, mode="arranger")
    control, state = player.editor.performer.arranger, player.machine.arranger
    control.choose_style_number(3, 2, 0)
    assert (player.rest().machine.arranger.style, "Which mode" in player.notices[-1]) == (None, True)
    player.editor.remote.set_mode(KeyboardMode.ARRANGER)
    player.rest()
    control.choose_style_number(3, 2, 8)
    control.choose_style_number(0, 0, 24)
    assert "drum kit" in player.notices[-1]
    assert (player.rest().machine.values["part.10.tone"], state.style, state.style_program) == (b"\0\0", "3:2", 8)


def test_the_e56s_channels_are_its_globals_whatever_was_remembered(play):
    player, control, state = ready(play, "e-56")
    before = dict(player.machine.values)
    control.choose_channel("basic", 4)
    control.choose_program("00")
    control.choose_style_number(0, 1, 2)
    assert (player.rest().machine.values, state.user_program, state.style) == (before, "00", "0:1")
    edit(player, {"globals.basic.channel": b"\x06"})
    control.choose_program("12")
    edit(player, {"globals.basic.on": b"\x00"})
    assert not control.choose_program("13") and "is off" in player.notices[-1]
    assert (player.rest().machine.values, state.user_program) == (before, "12")


def test_the_e56s_channels_are_read_again_with_the_rest(play):
    player, control, state = ready(play, "e-56")
    player.outcome(lambda *ends: player.session.run(jobs.read_again, *ends))
    player.rest()
    control.choose_program("12")
    player.run_for(0.5)
    assert state.user_program == "12"


def test_an_e09_needs_its_channels_chosen(play):
    player, control, state = ready(play, "e-09", None)
    state.panel_channels = {"style": 10, "note-to-arranger": 14}
    control.choose_style_number(0, 4, 9)
    assert "Choose the style channel" in player.notices[-1]
    control.choose_channel("style", 10)
    control.choose_channel("chord", 14)
    control.choose_style_number(0, 4, 9)
    control.hold_chord(Chord(2, "m"))
    player.run_for(0.5)
    assert (state.style, state.style_program, state.chord) == ("0:4", 9, "Dm")


@pytest.mark.parametrize(("model", "mode"), [("e-09", None), ("e-96", "arranger")])
def test_a_style_from_the_panel_on_a_channel_of_the_users_choice_is_no_tone(play, model, mode):
    player, control, state = ready(play, model, mode)
    state.panel_channels = {"style": 5}
    control.choose_channel("style", 5)
    player.rest()
    tones = [name for name in player.model.parameters if name.endswith(".5.tone")]
    seen = []
    player.editor.watch(tones, lambda: seen.extend(player.editor.values.get(name) for name in tones))
    player.emulator.by_hand(lambda panel: panel.choose_style(Selection("", 1, 2, 3)))
    player.run_for(0.5)
    assert state.style == "1:2"
    assert b"\x01\x03" not in seen


def test_an_e56s_channels_are_read_before_what_a_page_wants(play):
    player, control, _ = ready(play, "e-56", "gs")
    player.machine.switch_mode(KeyboardMode.ARRANGER)
    player.session.set_mode(KeyboardMode.ARRANGER)
    player.run_for(0.1)
    player.editor.want([one.name for one in player.model.visible if one.owner in player.model.parts])
    player.run_for(1)
    assert not control.obstacle("basic")


@pytest.mark.parametrize("on_panel", [False, True])
def test_the_selected_program_is_left_for_an_edit_and_its_undo(play, on_panel):
    player, control, state = ready(play, "e-56")
    before, program = stored(player, TEMPO), player.model.arranger.user_program("23")
    if on_panel:
        player.emulator.by_hand(lambda panel: panel.choose_user_program(program))
    else:
        control.choose_program("23")
    edit(player, {TEMPO: b"\x15"})
    assert (stored(player, TEMPO), state.user_program, control.selected) == (b"\x15", "23", "23")
    player.document.undo()
    player.rest()
    assert (stored(player, TEMPO), state.user_program, player.notices) == (before, "23", [])
    player.document.redo()
    player.shut_down()
    assert (stored(player, TEMPO), state.user_program, player.machine.breaches) == (b"\x15", "23", {})


def test_the_selected_program_is_left_for_the_banks_write(play):
    player, control, state = ready(play, "e-56")
    first, second = stored(player, "user.11.tempo"), stored(player, "user.12.tempo")
    player.read_programs(2)
    control.choose_program("11")
    player.document.bank.swap(0, 1)
    player.write_bank()
    player.rest()
    assert (stored(player, "user.11.tempo"), stored(player, "user.12.tempo")) == (second, first)
    assert (first != second, state.user_program, player.machine.breaches) == (True, "11", {})


def test_a_program_chosen_in_the_middle_of_a_write_stays(play):
    player, control, state = ready(play, "e-56")
    control.choose_program("23")
    player.editor.want([TEMPO])
    player.rest().editor.edit({TEMPO: b"\x15"})
    player.run_until(lambda: state.user_program == "00", 0.005)
    control.choose_program("41")
    assert (stored(player.rest(), TEMPO), state.user_program) == (b"\x15", "41")


def test_a_selection_that_was_never_seen_is_not_changed_and_the_advice_is_given(play):
    player, _, state = ready(play, "e-56")
    state.user_program, before = "23", stored(player, TEMPO)
    edit(player, {TEMPO: b"\x15"})
    assert player.model.memory.advice in player.notices[-1]
    assert (stored(player, TEMPO), state.user_program) == (before, "23")


def test_a_style_from_the_panel_puts_out_ours(play):
    player, control, state = ready(play, "e-86")
    control.choose_style(player.model.arranger.styles[0])
    player.rest().emulator.by_hand(lambda panel: panel.choose_style(Selection("", 0x1B, 6, 0)))
    player.rest()
    assert (control.style, control.division, state.style) == (None, None, "Samba 1")


def test_a_part_switch_turns_rx_nrpn_on_first_and_says_so(play):
    player, _, state = ready(play, "e-96")
    switcher = PartSwitcher(player.editor)
    switcher.switch("Lower", False)
    switcher.switch("Acc 1", False)
    assert switcher.sent == {}
    player.rest().rest()
    assert ["Rx NRPN" in notice for notice in player.notices] == [True]
    assert (switcher.sent, state.parts_off) == ({"Lower": False, "Acc 1": False}, {"Lower", "Acc 1"})
    player.document.undo()
    assert (player.rest().machine.values[NRPN], player.machine.breaches) == (b"\x00", {})


def test_a_switch_that_would_not_be_heard_is_not_lit(play):
    player, _, state = ready(play, "e-96")
    switcher = PartSwitcher(player.rest(read_all=True).editor)
    player.emulator.faults.ignore_write = 1
    switcher.switch("Lower", False)
    player.rest().rest()
    assert (switcher.sent, "not switched" in " ".join(player.notices)) == ({}, True)
    player.emulator.faults.ignore_write = 0
    edit(player, {"part.13.rx-channel": b"\x00"})
    switcher.switch("Lower", False)
    player.rest()
    assert ("No part receives" in player.notices[-1], switcher.sent, state.parts_off) == (True, {}, set())


def test_in_gs_mode_only_the_hands_switches_remain(play):
    player, _, state = ready(play, "e-96", "gs")
    switcher = PartSwitcher(player.editor)
    assert switcher.parts == ["Upper 1", "Upper 2", "Lower", "Man Bass", "Man Drums"]
    switcher.switch("Acc 1", False)
    switcher.switch("Upper 2", False)
    player.rest().rest()
    assert (switcher.sent, state.parts_off) == ({"Upper 2": False}, {"Upper 2"})


@pytest.mark.parametrize(("mode", "warnings"), [("arranger", 2), (None, 2), ("gs", 0)])
def test_notes_on_a_chord_channel_are_warned_of_once_for_each_connection(play, mode, warnings):
    player, _, state = ready(play, "e-96", mode)
    performer = player.editor.performer

    def audition():
        for owner in ("part.4", "part.14", "part.14"):
            performer.note_on(owner, 60)
        performer.loop(Loop(((0, b"\x9e\x40\x40"),), 5))
        player.run_for(0.5)
        return sum("steer its arranger" in notice for notice in player.notices)

    assert (audition(), audition(), state.held) == (warnings, warnings, {60, 64} if mode == "arranger" else set())
    player.unplug()
    player.plug_in()
    assert audition() == warnings + 2


def test_every_chord_is_recognised_and_none_hangs(play):
    player, control, state = ready(play, "e-86")
    for chord in (Chord(root, kind) for root in range(len(NOTE_NAMES)) for kind in KINDS):
        control.hold_chord(chord)
        player.run_for(0.15)
        assert (state.chord, len(state.held)) == (chord.name, len(KINDS[chord.kind]))
    player.editor.performer.panic()
    player.run_for(0.3)
    assert (control.chord, player.notices, state.held) == (None, [], set())
    control.hold_chord(Chord(0))
    player.run_for(0.3)
    player.shut_down()
    assert state.held == set()


def test_an_e56s_chord_keeps_to_its_limits_and_waits_for_its_answer(play):
    player, control, state = ready(play, "e-56")
    edit(player, {"globals.note-to-arranger.low": b"\x3c", "globals.note-to-arranger.high": b"\x48"})
    for wait in range(1, 20):
        player.editor.performer.read_chord(lambda name: None)
        player.run_for(wait * 0.004)
        control.hold_chord(Chord(9, "m"))
        player.run_for(0.3)
    assert (state.held, state.chord, player.machine.breaches) == ({60, 64, 69}, "Am", {})


@pytest.mark.parametrize("model", ["e-56", "e-86", "e-96", "e-09"])
def test_the_clock_is_even_through_edits_and_a_change_of_tempo(play, model):
    player, _, state = ready(play, model, None if model == "e-09" else "arranger")
    sync = player.editor.performer.sync
    sync.start_clock()
    sync.start()
    player.editor.edit({"reverb.level": b"\x10"})
    for tempo in (120, 119, 118, 100):
        sync.set_tempo(tempo)
        player.run_for(0.81)
    gaps = [later - earlier for earlier, later in pairwise(state.clocks)]
    # A SysEx on the wire holds a clock back by a few milliseconds.
    assert min(gaps) > 2.5 / 120 - 0.005 and max(gaps) < 2.5 / 100 + 0.005
    assert (state.running, state.tempo) == (True, pytest.approx(100, abs=1))


@pytest.mark.parametrize("end", ["stop", "panic", "disconnect"])
def test_what_the_clock_drives_stops_with_it(play, end):
    player, _, state = ready(play, "e-86")
    performer = player.editor.performer
    performer.sync.start_clock()
    performer.sync.start()
    player.run_for(1)
    if end == "disconnect":
        player.shut_down()
    else:
        getattr(performer, end)()
        player.run_for(2)
        assert performer.sync.command == STOP
    assert (performer.sync.is_clocking, state.running, 40 < len(state.clocks) < 60) == (False, False, True)


@pytest.mark.parametrize(
    ("model", "mode", "expected"),
    [
        ("e-56", "arranger", (None, 0, False)),
        ("e-86", "arranger", (2, 144, False)),
        ("e-96", "arranger", (None, 0, False)),
        ("e-96", "gs", (2, 12, True)),
        ("e-09", None, (None, 144, True)),
    ],
)
def test_a_song_is_chosen_placed_and_continued_where_the_manual_allows(play, model, mode, expected):
    player, _, state = ready(play, model, mode)
    sync = player.editor.performer.sync
    sync.select_song(3)
    sync.go_to_bar(13, 3)
    sync.resume()
    player.run_for(3)
    assert (state.song, state.song_position, state.running) == expected


def test_a_sound_switches_its_layer_and_putting_it_back_leaves_no_trace(play):
    player = play("e-96", seed=None, mode="arranger").rest(read_all=True)
    document, state, before = player.document, player.machine.arranger, dict(player.machine.values)
    sound = next(one.setup for one in starters() if one.name == "Cathedral organ")
    state.parts_off |= {"Upper 2"}
    document.sounds.try_sound(sound, Subject("library entry", "Organ"), lambda remarks: None)
    player.rest().rest()
    assert state.parts_off == set() and document.audition.is_on
    document.audition.cancel()
    player.rest().rest()
    assert (state.parts_off, dict(player.machine.values), document.unsaved()) == ({"Upper 2"}, before, [])


def test_a_layer_that_is_switched_on_is_saved_with_the_sound(play):
    player = play("e-96", seed=None, mode="arranger").rest(read_all=True)
    player.document.part_switcher.switch_hand(Hand.LAYER, True)
    player.rest()
    assert player.document.sounds.present().values[Hand.LAYER.setting("on")] == b"\x01"
    player.document.undo()
    player.rest()
    assert player.machine.arranger.parts_off == {"Upper 2"}
