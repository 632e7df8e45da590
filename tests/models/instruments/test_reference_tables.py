"""Our tables against the reference tables beside the project."""

import csv
import re

import pytest

from app.emulator import factory
from models import words
from models.instruments.catalog import instrument
from models.parameters import effects, tones
from models.parameters.gs import bulk
from models.parameters.scales import Choice, Curve, Linear
from models.protocol.sysex import address

E96 = instrument("e-96")


@pytest.fixture
def table(samples):
    def rows(name):
        with (samples.parent / "reference" / f"{name}.tsv").open(encoding="utf-8") as file:
            return list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))

    return rows


def mask_of(bits):
    high, _, low = ("7-0" if bits == "all" else bits).partition("-")
    return (2 << int(high)) - (1 << int(low or high))


def occupants(key):
    """By byte of the block and mask: the individual address that those bits start at, or None."""
    found = {}
    for name, place in E96.layout.places[key]:
        start, step = E96.parameters[name].address, 2 if place.packing == "nibbles" else 1
        found |= {(place.offset + at, place.mask): start and start + step * at for at in range(place.length)}
    return found


@pytest.mark.parametrize(
    ("block", "key", "x"),
    [("system", "system", ""), ("common", "common", "")]
    + [("part", f"part.{number}", x) for number, x in enumerate("1234567890ABCDEF", start=1)],
)
def test_every_bit_of_area_48(table, block, key, x):
    expected = {}
    for row in table("gs-bulk-layout"):
        if row["block"] == block:
            written = row["individual_address"][:8].replace("x", x)
            expected[int(row["offset"]), mask_of(row["bits"])] = address(written) if written[0] == "4" else None
    assert occupants(key) == expected


@pytest.mark.parametrize("m", [0, 1])
def test_every_named_bit_of_a_drum_map(table, m):
    expected, found = {}, {}
    for row in table("gs-bulk-layout"):
        if row["block"] == "drum":
            first, last = map(int, row["offset"].split("-"))
            start = address(row["individual_address"][:8].replace("m", str(m)).replace("rr", "00"))
            expected |= {(at, mask_of(row["bits"])): start + at - first for at in range(first, last + 1)}
    for key, block in bulk.BLOCKS.items():
        if key.startswith(f"drum.{m + 1}"):
            shift = (block.address - address(f"49 {m}0 00")) // 2
            found |= {(at + shift, mask): start for (at, mask), start in occupants(key).items() if start}
    assert found == expected


def test_the_macros(table):
    for row in table("tables/gs-macros"):
        macro = effects.macros(row.pop("effect"))[int(row.pop("macro"))]
        assert macro.name == row.pop("name")
        loaded = {key.replace("_", "-"): int(raw) for key, raw in row.items() if raw and raw.isdigit()}
        assert {key: raw for key, raw in macro.values.items() if key != "send-to-chorus"} == loaded


def test_the_e09s_effect_settings(table):
    types, rows, curves = (
        instrument("e-09").gs.mfx.types,
        table("tables/e09-mfx-parameters"),
        table("tables/efx-value-tables"),
    )
    assert sum(len(kind.slots) for kind in types.values()) == len(rows)
    for row in rows:
        slot = types[bytes.fromhex(row["type_msb"] + row["type_lsb"])].slots[int(row["address"], 16) - 2]
        scale, (kind, _, detail) = slot.scale, row["display"].partition(":")
        assert (slot.label, scale.low, scale.high, slot.default) == (
            row["parameter"],
            *(int(row[column], 16) for column in ("min", "max", "default")),
        )
        if kind == "enum":
            assert list(scale.labels.values()) == detail.split("|")
        elif kind == "table":
            assert isinstance(scale, Curve)
            assert scale.points == tuple(point[detail] for point in curves)
        elif kind == "linear":
            assert [scale.amount(scale.low), scale.amount(scale.high)] == list(map(int, re.findall(r"-?\d+", detail)))


def test_the_pianos_effect_settings(table):
    types, rows = instrument("dp90e").gs.mfx.types, table("tables/piano-efx-parameters")
    assert sum(len(kind.slots) for kind in types.values()) == len(rows)
    for row in rows:
        slot = types[bytes.fromhex(row["type"])].slots[int(row["parameter number"])]
        # We add "Note" to a rate or time that has the same name as its twin in hertz or seconds.
        assert (slot.label.removesuffix(" Note"), slot.scale.low, slot.scale.high) == (
            row["parameter name"].removesuffix(" Note"),
            int(row["raw min"]),
            int(row["raw max"]),
        )
        assert slot.undocumented == (row["confidence"] != "high")
        assert row["confidence"] != "low" or not isinstance(slot.scale, Choice | Linear)


def listed(model):
    return {(tone.is_kit, tone.msb, tone.lsb, tone.program): tone.name for tone in instrument(model).tones.all}


@pytest.mark.parametrize("model", ["e-09", "e-56", "e-86"])
def test_a_models_own_tones(table, model):
    ours = listed(model)
    for row in table(f"tables/tones-{model.replace('-', '')}"):
        number = (int(row["msb"]), int(row["lsb"]), int(row["program"]))
        assert row["name"] in (ours.get((False, *number)), ours.get((True, *number)))
    assert {program for kit, msb, _, program in ours if not kit and msb == 0} == set(range(1, 129))


def test_the_gs_and_gm2_tones(table):
    gs = {(int(row["bank_msb"]), 0, int(row["program"])): row["name"] for row in table("tables/gs-tones")}
    melodic = {number[1:]: name for number, name in listed("e-96").items() if not number[0]}
    assert melodic == {number: name for number, name in gs.items() if number[0] < 126}
    for model in ("e-09", "dp90e"):
        ours = listed(model)
        for kit, name in ((False, "gm2-tones"), (True, "gm2-drum-kits")):
            for row in table(f"tables/{name}"):
                assert row["name"] in ours[kit, int(row["msb"]), int(row["lsb"]), int(row["program"])]


def test_the_gs_kits_and_their_drums(table):
    kits = {tone.program: words.label_key(tone.name) for tone in E96.tones.of_kind(kits=True)}
    assert kits == {int(row["program"]): words.label_key(row["name"]) for row in table("tables/gs-drum-kits")[:9]}
    for row in table("tables/gs-drum-notes"):
        if int(row["kit_program"]) in kits:
            assert tones.drum_names(int(row["kit_program"]))[int(row["note"])] == row["name"]


def test_the_gm2_kits_drums(table):
    for row in table("tables/gm2-drum-notes"):
        assert tones.drum_names(int(row["kit_program"]), 120)[int(row["note"])] == row["name"]


def test_the_pianos_assumed_tones(table):
    ours = {(tone.msb, tone.lsb, tone.program): tone.name for tone in instrument("dp90e").tones.all if tone.assumed}
    rows = table("tables/tones-pianos-assumed")
    assert ours == {(int(row["msb"]), int(row["lsb"]), int(row["program"])): row["name_fp60"] for row in rows}


def test_the_settings_that_a_pianos_controls_drive(table):
    types = instrument("dp90e").gs.mfx.types
    for row in table("tables/piano-efx-parameters"):
        assert types[bytes.fromhex(row["type"])].slots[int(row["parameter number"])].control == int(row["control"] or 0)


def test_the_emulators_drums(table):
    for row in table("tables/gs-drum-defaults"):
        held, note, _ = factory.drum_map(E96, 1, int(row.pop("program")) - 1), row.pop("note"), row.pop("kit")
        assert {key: str(held[f"drum.1.{note}.{key.replace('_', '-')}"][0]) for key in row} == row
