"""The wire time of each model's own starter sounds: tried just after connecting, in a set list, and restored."""

import tempfile
from contextlib import contextmanager
from pathlib import Path

import pytest

from tests.editing import sound_times
from tests.editing.rig import Player
from tests.editing.sound_times import in_mid_song
from tests.keyboard.rig import ALL


@contextmanager
def connected(model, patch, folder, mode=None):
    player = Player(model, patch, folder, seed=None, mode=mode)
    try:
        yield player
    finally:
        player.shut_down()


def span(times):
    return f"{min(times):.1f} to {max(times):.1f} s"


def measure(model, patch, folder):
    sounds, first = [one.setup for one in sound_times.own_sounds(model)], []
    for sound in sounds:
        with connected(model, patch, folder) as player:
            first.append(sound_times.seconds_to_try(player, sound))
    with connected(model, patch, folder) as player:
        ahead, steps = sound_times.seconds_to_read_ahead(player, sounds), []
        for sound in sounds:
            steps.append(sound_times.seconds_to_step(player, sound))
            player.run_for(5)
    after_songs = []
    for sound in sounds:
        with connected(model, patch, folder, "arranger" if player.model.arranger else None) as player:
            in_mid_song(player)
            after_songs.append(sound_times.seconds_from_song(player, sound))
    restores = [sound_times.timed_restore(model, sound)[0] for sound in sounds]
    cells = (player.model.name, span(first), f"{ahead:.1f} s", span(steps), span(after_songs), span(restores))
    print(f"| {' | '.join(cells)} |")


def main():
    print("| Model | First try (2 s) | Reading a set list ahead | A step (2 s) | After a song (2 s) | Restore (4 s) |")
    with tempfile.TemporaryDirectory() as folder, pytest.MonkeyPatch.context() as patch:
        patch.setenv("EKEYS_DATA", folder)
        for model in ALL:
            measure(model, patch, Path(folder))


if __name__ == "__main__":
    main()
