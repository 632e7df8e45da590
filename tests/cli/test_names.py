"""Each file is read back here as a sequencer reads it: by bank select and program change, counted from 0."""

import re
import shutil
import subprocess
from xml.etree import ElementTree

import pytest

from app.cli.main import run
from models.instruments.catalog import INSTRUMENTS
from tests.conftest import SAMPLES

DTD = SAMPLES.parent / "reference" / "midnam" / "MIDINameDocument10.dtd"


@pytest.fixture
def written(tmp_path):
    def write(model, ending):
        path = tmp_path / f"names{ending}"
        assert run(["names", "--model", model, str(path)]) == 0
        return path

    return write


def read_midnam(path):
    """Names, and drums by note, each by whether it is a kit, MSB, LSB and program change."""
    root, names, drums = ElementTree.parse(path).getroot(), {}, {}
    lists = {one.get("Name"): {int(n.get("Number")): n.get("Name") for n in one} for one in root.iter("NoteNameList")}
    on_10 = root.find(".//ChannelNameSetAssign[@Channel='10']").get("NameSet")
    for name_set in root.iter("ChannelNameSet"):
        for bank in name_set.iter("PatchBank"):
            select = {one.get("Control"): int(one.get("Value")) for one in bank.iter("ControlChange")}
            for patch in bank.iter("Patch"):
                key = (name_set.get("Name") == on_10, select["0"], select["32"], int(patch.get("ProgramChange")))
                names[key] = patch.get("Name")
                for used in patch.iter("UsesNoteNameList"):
                    drums[key] = lists[used.get("Name")]
    return names, drums


def read_ins(path):
    parts, names, drums = {}, {}, {}
    for line in path.read_bytes().decode("ascii").split("\r\n"):
        if line.startswith("."):
            part = parts[line] = {}
        elif line.startswith("["):
            assert line[1:-1] not in part
            section = part[line[1:-1]] = {}
        elif line and not line.startswith(";"):
            section.update([line.split("=", 1)])
    for section in parts[".Instrument Definitions"].values():
        for key, title in section.items():
            if found := re.fullmatch(r"Patch\[(\d+)]", key):
                for program, name in parts[".Patch Names"][title].items():
                    names["Drum[*,*]" in section, *divmod(int(found[1]), 128), int(program)] = name
            elif found := re.fullmatch(r"Key\[(\d+),(\d+)]", key):
                notes = {int(note): name for note, name in parts[".Note Names"][title].items()}
                drums[True, *divmod(int(found[1]), 128), int(found[2])] = notes
    return names, drums


def read_reabank(path):
    names = {}
    for line in path.read_text(encoding="ascii").splitlines():
        if found := re.fullmatch(r"Bank (\d+) (\d+) (.+)", line):
            bank = ("kits" in found[3], int(found[1]), int(found[2]))
        elif line and not line.startswith("//"):
            program, name = line.split(" ", 1)
            names[*bank, int(program)] = name
    return names


@pytest.mark.parametrize("model", INSTRUMENTS)
def test_all_three_have_every_tone_and_kit_and_agree(written, model):
    tones = INSTRUMENTS[model].tones.all
    names, drums = read_midnam(written(model, ".midnam"))
    assert names == {(one.is_kit, one.msb, one.lsb, one.program - 1): one.name for one in tones}
    assert len(names) == len(tones) and len(drums) >= 9
    assert read_ins(written(model, ".INS")) == (names, drums)
    assert read_reabank(written(model, ".reabank")) == names


def test_numbers_as_the_manuals_give_them(written, capsys):
    names, drums = read_midnam(written("e-09", ".midnam"))
    assert (names[False, 8, 2, 0], names[True, 0, 4, 43]) == ("St.Piano 1", "China Perc")
    assert drums[True, 120, 0, 0][35] == "Acoustic Bass Drum" and (True, 0, 4, 43) not in drums
    assert "no list of the drum notes of 52 kits" in capsys.readouterr().err
    assert b"Patch[1026]=E-09 tones 8:2\r\n" in written("e-09", ".ins").read_bytes()
    assert "Bank 8 0 E-56 tones 8:0\n0 Piano 1w\n" in written("e-56", ".reabank").read_text(encoding="ascii")
    assert "Bank 0 68 DP90e tones 0:68 (assumed)\n" in written("dp90e", ".reabank").read_text(encoding="ascii")


@pytest.mark.skipif(not shutil.which("xmllint"), reason="xmllint is not installed")
@pytest.mark.skipif(not DTD.is_file(), reason="the DTD is not beside the project, in ../shared/reference/midnam")
@pytest.mark.parametrize("model", INSTRUMENTS)
def test_the_name_document_is_valid(written, model):
    command = ["xmllint", "--noout", "--nonet", "--dtdvalid", DTD, written(model, ".midnam")]
    checked = subprocess.run(command, capture_output=True, text=True)
    assert checked.returncode == 0, checked.stderr


def test_a_wrong_call_writes_nothing(tmp_path, capsys):
    assert run(["names", "--model", "e-56", str(tmp_path / "names.xml")]) == 2
    assert ".midnam, .ins, .reabank" in capsys.readouterr().err
    assert run(["names", str(tmp_path / "names.ins")]) == 2
    assert run(["names", "--model", "e-56", str(tmp_path / "no folder" / "names.ins")]) == 1
    assert list(tmp_path.iterdir()) == []
