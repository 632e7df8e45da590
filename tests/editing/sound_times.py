"""How long a sound takes on the wire, in virtual time."""

from app.editing.after_song import StepFromSong
from app.editing.audition import Subject
from app.editing.hands.sounds import LIBRARY_ENTRY
from app.keyboard.write.restore import restore
from app.library.entry import Kind
from app.library.starters import starters
from models.instruments.catalog import instrument
from tests.editing.test_song import opened
from tests.keyboard.rig import Rig

STEP = 0.02


def own_sounds(model):
    return [one for one in starters(instrument(model)) if one.kind is Kind.SOUND]


def lacking(player, sound):
    values, held = player.document.sounds.placed(sound)[0], player.machine.values
    # A bank LSB reaches the E-09's hands only in the mode in which they hear channel messages.
    sent = [name for name in values if name not in player.model.local_names and not name.endswith("-lsb")]
    return [name for name in sent if held[name] != values[name]]


def seconds_until_heard(player, sound, start):
    """Until the emulator has every value of it."""
    began, begun = player.clock.now(), []
    start(begun.append)
    while not begun or lacking(player, sound):
        assert player.clock.now() - began < 20, lacking(player, sound)
        player.run_for(STEP)
    return player.clock.now() - began


def seconds_to_try(player, sound):
    subject = Subject(LIBRARY_ENTRY, "Sound")
    return seconds_until_heard(player, sound, lambda done: player.document.sounds.try_sound(sound, subject, done))


def seconds_to_read_ahead(player, steps):
    sounds, began, ready = player.document.sounds, player.clock.now(), []

    def names():
        return [*sounds.names(), *(name for one in steps for name in sounds.names_to_send(sounds.placed(one)[0]))]

    player.editor.read_first.ahead(names, lambda: ready.append(True))
    player.run_until(lambda: ready, STEP)
    return player.clock.now() - began


def seconds_to_step(player, sound):
    return seconds_until_heard(player, sound, lambda done: player.document.sounds.load(sound, "Step", done))


def timed_restore(model, sound):
    rig = Rig(model)
    began = rig.clock.now()
    result = restore(rig.keyboard, sound)
    return rig.clock.now() - began, result, rig


def in_mid_song(player):
    song = opened(player)
    player.run_until(lambda: player.machine.values["part.1.level"] == b"\x50")
    player.run_for(1)
    return song


def seconds_from_song(player, sound):
    """The song is playing."""
    player.document.song.close()

    def step():
        return player.document.sounds.placed(sound)[0]

    def start(done):
        StepFromSong(player.session, step, lambda: done(None)).start(player.notices.append)

    return seconds_until_heard(player, sound, start)
