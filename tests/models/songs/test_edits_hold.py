"""Any edit of any song is what the emulator has at every note, and all else is as it was."""

import random
from collections import Counter

import pytest

from app.files.song import read_song
from models.instruments.catalog import INSTRUMENTS, instrument
from models.songs.edits import edits_for
from models.songs.outline import Outline
from tests.conftest import SAMPLES
from tests.files.songs import as_mido_plays, at_each_note, made_up, messages_of

MODELS = ("e-96", "e-09", "e-56", "dp90e", "e-86")
PART_KEYS = ("level", "pan", "reverb", "chorus", "cutoff", "attack", "scale-tuning", "key-shift", "tone", "tone")


def some_edits(outline, chance):
    model, values = outline.model, {}
    owners = list(outline.passages) or ["part.1"]
    names = [f"{chance.choice(owners)}.{chance.choice(PART_KEYS)}" for _ in range(4)]
    names += chance.sample(["reverb.macro", "reverb.time", "chorus.level", "drum.1.36.level", "drum.1.38.pitch"], 2)
    for name in names:
        owner, _, key = name.rpartition(".")
        kinds = {one.is_kit for one in outline.passages.get(owner, ())}
        if key == "tone" and len(kinds) == 1:
            tone = chance.choice([one for one in model.tones.of_kind(kits=kinds.pop()) if not one.assumed])
            if not tone.is_kit or not tone.msb:
                values[name] = tone.data
                values |= {f"{name}-lsb": bytes([tone.lsb])} if f"{name}-lsb" in model.parameters else {}
        elif key == "scale-tuning":
            values[name] = bytes(chance.randrange(128) for _ in range(12))
        elif key != "tone":
            values[name] = bytes([chance.randrange(8) if key == "macro" else chance.randrange(41, 88)])
    return values


def free_to_change(model, values):
    """What an edit brings with it."""
    owners = {name.rpartition(".")[0] for name in values if name.endswith(".tone")}
    free = {f"{owner}.{key}" for owner in owners for key in ("rx-bank-select", "rx-bank-lsb", "tone-lsb")}
    free |= {one.name for one in model.by_owner["reverb"] if "reverb.macro" in values}
    return free | {name for names in model.drum_maps.values() for name in names if owners}


def check(content, model, chance, read):
    file = read_song(content)
    outline = Outline(file.song, model)
    values = some_edits(outline, chance)
    copy, remarks = file.edited(outline, edits_for(outline, values))
    before, after = read(content), read(copy)
    free, levels = values.keys() | free_to_change(model, values), {}
    others = [name for name, one in model.parameters.items() if name not in free and not one.area.stored]
    plays = (at_each_note(model, timed, strict=strict) for timed, strict in ((before, 0), (after, 0), (after, 1)))
    shifts, last_sysex, sysex = [], -1.0, iter([*(at for at, data in after if data[0] == 0xF0), 1e9])
    first_note = file.song.seconds[file.song.first_note or 0] + 1e-6
    next_sysex, compared = next(sysex), -9.0
    for (was, note, old), (seconds, same_note, new), (_, _, strict) in zip(*plays, strict=True):
        assert same_note == note
        shifts += [] if shifts and abs(seconds - was - shifts[-1]) < 1e-4 else [seconds - was]
        while next_sysex <= seconds + 0.05:
            last_sysex, next_sysex = next_sysex, next(sysex)
        for name, data in values.items():
            owner = name.rpartition(".")[0]
            if owner in model.parts and strict.values[f"{owner}.rx-channel"][0] != note[0] & 0x0F:
                continue
            if owner in model.parts and name.endswith(".level"):
                own = outline.first_levels[name]
                first = levels.setdefault(name, own or outline.highest_levels[name])
                assert new.values[name][0] == min(round(old.values[name][0] * data[0] / first), 127), (name, seconds)
            # In mid-song, what one SysEx has undone needs the gap before the next can put it right.
            elif strict.values[name] != data:
                assert abs(seconds - last_sysex) < 0.05 and owner not in model.parts, (name, seconds)
        # At the first note's tick, the other tracks' settings may come just before it or just after.
        if was - compared > (0.9 if len(after) < 999 else 20) and was > first_note:
            compared = was
            assert [name for name in others if old.values[name] != new.values[name]] == []
    assert len([shift for shift in shifts if shift > 1e-4]) <= sum(
        "room" in str(one) or "pause" in str(one) for one in remarks
    )
    kept = Counter(one.data for one in read_song(copy).song.events if not one.is_ours or not 0xB0 <= one.data[0] < 0xD0)
    lost = (
        Counter(one.data for one in file.song.events if one.data[0] != 0xF0 and not 0xB0 <= one.data[0] < 0xD0) - kept
    )
    assert not lost


@pytest.mark.parametrize("seed", range(60))
def test_made_up_songs(seed):
    check(made_up(seed), instrument(MODELS[seed % 5]), random.Random(seed), as_mido_plays)


@pytest.mark.exhaustive
@pytest.mark.parametrize("path", sorted(SAMPLES.glob("*.mid")), ids=lambda path: path.stem)
def test_real_songs(path):
    chance = random.Random(path.name)
    model = INSTRUMENTS["e-96" if path.name.startswith("bulk") else chance.choice(MODELS)]
    check(path.read_bytes(), model, chance, messages_of)
