"""Which part is selected: the right hand at first, and then the user's choice or the key that was played."""

import pytest

from app.midi.link import Traffic
from models.instruments.catalog import INSTRUMENTS
from models.protocol.modes import KeyboardMode
from models.setups.hands import Group
from models.setups.setup import Setup

UPPER_ON_9 = {"globals.upper.channel": b"\x08"}


def grouped(editor, group):
    return [(role.part.number, role.name) for role in editor.roles.values() if role.group is group]


def keyboard_sends(player, *channels):
    for channel in channels:
        player.emulator.by_hand(lambda panel, channel=channel: [bytes([0x8F + channel, 60, 100])])
    player.run_for(0.2)


@pytest.mark.parametrize("model", INSTRUMENTS)
def test_it_starts_on_the_right_hand(play, model):
    editor = play(model, seed=0).editor
    assert editor.part == ("keyboard.4" if model == "e-09" else "part.4")
    assert next(iter(editor.roles.values())).name == "Right hand" and editor.roles.keys() == editor.model.parts.keys()


def test_an_e56s_roles_come_from_its_globals_and_outlast_the_cable(play):
    player = play("e-56", seed=0, mode="arranger").rest(read_all=True)
    editor = player.editor
    assert grouped(editor, Group.HANDS)[:3] == [(4, "Right hand"), (3, "Left hand"), (11, "Man Bass")]
    assert [number for number, _ in grouped(editor, Group.ACCOMPANIMENT)] == [5, 6, 7, 2, 10]
    editor.edit(UPPER_ON_9)
    assert editor.part == "part.9" and not editor.keys_play("part.4")
    player.rest().emulator.by_hand(lambda panel: panel.switch_mode(KeyboardMode.GS))
    player.run_until(lambda: editor.reach.mode is KeyboardMode.GS)
    player.rest(read_all=True)
    assert editor.part == "part.4" and not grouped(editor, Group.ACCOMPANIMENT)
    player.emulator.by_hand(lambda panel: panel.switch_mode(KeyboardMode.ARRANGER))
    player.rest().session.live.look_at_mode()
    player.run_until(lambda: editor.reach.mode is KeyboardMode.ARRANGER)
    player.rest(read_all=True)
    assert editor.part == "part.9"
    player.unplug()
    assert editor.remote is None and editor.part == editor.right_hand == "part.9"


def test_a_chosen_part_stays(play):
    player = play("e-56", seed=0, mode="arranger").rest(read_all=True)
    player.editor.select_part("part.2")
    player.editor.edit(UPPER_ON_9)
    assert player.editor.part == "part.2"
    player.session.edit_offline(Setup(model="e-56"), "")
    assert player.editor.part == "part.2"
    player.session.edit_offline(Setup(model="e-09"), "")
    assert player.editor.part == "keyboard.4"


def test_only_the_players_keys_select(play):
    player = play("e-96", seed=0, mode="arranger").rest(read_all=True)
    editor, selection = player.editor, player.session.key_selection
    keyboard_sends(player, 11)
    assert editor.part == "part.4"
    selection.is_on = True
    editor.performer.tap("part.6", 50)
    keyboard_sends(player, 1, 2, 10)
    player.run_for(0.2)
    assert editor.part == "part.4"
    keyboard_sends(player, 2, 11)
    assert editor.part == "part.11"
    keyboard_sends(player, 6, 4)
    assert editor.part == "part.4"
    editor.select_part("part.6")
    keyboard_sends(player, 4, 6)
    assert editor.part == "part.6"


def test_an_echo_of_our_own_note_is_no_key(play):
    player = play("e-96", seed=0)
    selection, note = player.session.key_selection, b"\x9a\x30\x64"
    selection.is_on = True
    for traffic, part in (
        (Traffic(5, True, note), "part.4"),
        (Traffic(5.1, False, note), "part.4"),
        (Traffic(7, False, note), "part.11"),
    ):
        selection.hear(traffic)
        player.dispatcher.run()
        assert player.editor.part == part


def test_keys_that_are_passed_through_select_by_the_split(play):
    player = play("dp90e", seed=0)
    editor = player.editor
    player.session.key_selection.is_on = editor.performer.is_passing = True

    def part_of(note):
        editor.performer.key_seen.emit(note, 90)
        player.dispatcher.run()
        return editor.part

    assert part_of(40) == "part.4" and not editor.keys_play("part.11")
    editor.edit({"keys.left.on": b"\x01"})
    assert [part_of(47), part_of(48)] == ["part.11", "part.4"]
