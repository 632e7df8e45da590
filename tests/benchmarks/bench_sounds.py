"""The wire time of each model's own starter sounds: tried just after connecting, in a set list, and restored."""

import tempfile
from contextlib import contextmanager
from pathlib import Path

import pytest

from tests.editing import sound_times
from tests.editing.rig import Player
from tests.keyboard.rig import ALL


@contextmanager
def connected(model, patch, folder):
    player = Player(model, patch, folder, seed=None)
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
    restores = [sound_times.timed_restore(model, sound)[0] for sound in sounds]
    print(f"| {player.model.name} | {span(first)} | {ahead:.1f} s | {span(steps)} | {span(restores)} |")


def main():
    print("| Model | First try (target 2 s) | Reading a set list ahead | A step (target 2 s) | Restore (target 4 s) |")
    with tempfile.TemporaryDirectory() as folder, pytest.MonkeyPatch.context() as patch:
        patch.setenv("EKEYS_DATA", folder)
        for model in ALL:
            measure(model, patch, Path(folder))


if __name__ == "__main__":
    main()
