"""Another program's GS synthesizer reads the songs that we write."""

import json
import os
import shutil
import subprocess
from pathlib import Path

import pytest

from models.instruments.catalog import E96
from tests.files.songs import edited, made_up

HERE = Path(__file__).parent
SEEDS = range(12)
ARABIC = [-6, 45, -2, -12, -51, -8, 43, -4, 47, 0, -10, -49]
EDITS = {"part_1_tone": "Detuned Or.1", "part_1_level": 40, "part_1_scale-tuning": "arabic", "part_2_pan": "L20"}
EFFECTS = {"reverb_macro": "Plate", "reverb_time": 90, "chorus_rate": 33}


def test_it_finds_the_edits_at_every_note(tmp_path):
    if not shutil.which("node"):
        pytest.skip("Node.js is not installed, and the outside judge runs on it")
    if not (HERE / "node_modules").is_dir() and not os.environ.get("EKEYS_JUDGE"):
        pytest.skip("spessasynth_core is not installed: run `npm install --no-package-lock` in tests/judge")
    paths = []
    for seed in SEEDS:
        for name, content in (
            ("own", made_up(seed)),
            ("edited", edited(made_up(seed), E96, **EDITS, **EFFECTS).content),
        ):
            paths.append(tmp_path / f"{seed}-{name}.mid")
            paths[-1].write_bytes(content)
    output = subprocess.run(["node", HERE / "play.mjs", *paths], capture_output=True, text=True, check=True).stdout
    songs = json.loads(output.splitlines()[-1])
    for own, copy in zip(songs[::2], songs[1::2], strict=True):
        first = next(one["level"] for one in own if one["channel"] == 0)
        for old, new in zip(own, copy, strict=True):
            assert (new["reverb"]["character"], new["reverb"]["time"], new["chorus"]["rate"]) == (5, 90, 33)
            wanted = {key: old[key] for key in ("channel", "tone", "level", "pan", "scale")}
            if old["channel"] == 0:
                wanted |= {"tone": [8, 16], "level": min(round(old["level"] * 40 / first), 127), "scale": ARABIC}
            elif old["channel"] == 1:
                wanted["pan"] = 44
            assert {key: new[key] for key in wanted} == wanted
