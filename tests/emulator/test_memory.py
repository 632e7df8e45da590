"""Requests, writes and what they reload."""

import pytest

from tests.emulator.rig import EXIT_GS, GM2_ON, GM_OFF, GM_ON, GS_RESET, Rig, dt1, roland, rq1


def test_a_write_reads_back():
    rig = Rig("e-96")
    rig.send("F0 41 10 42 12 40 00 00 00 04 0E 0A 24 F7")
    assert rig.ask(rq1("40 00 00 00 00 04")) == ["F0 41 10 42 12 40 00 00 00 04 0E 0A 24 F7"]


def test_a_piano_takes_writes_and_answers_no_request():
    rig = Rig("lx-15e")
    rig.write("40 11 19 05")
    assert (rig["part.1.level"], rig.ask(rq1("40 11 19 00 00 01"))) == ("05", [])


@pytest.mark.parametrize(
    ("model", "identity"),
    [
        ("e-09", "41 17 02 00 00 00 07 00 00"),
        ("lx-15e", "41 42 00 00 1F 03 01 00 00"),
        ("dp90e", "41 42 00 00 1F 04 01 00 00"),
        ("dp90se", "41 42 00 00 1F 04 01 00 00"),
        *((model, None) for model in ("e-56", "e-86", "e-96")),
    ],
)
def test_identity(model, identity):
    rig, reply = Rig(model), [f"F0 7E 10 06 02 {identity} F7"] if identity else []
    assert [rig.ask(f"F0 7E {device} 06 01 F7") for device in ("7F", "10", "11")] == [reply, reply, []]


def test_only_its_own_device_id_is_heard():
    rig = Rig("e-96", device_id=3)
    rig.send(roland("02 42 12", "40 00 04 05"), dt1("40 00 04 06"), roland("7F 42 12", "40 00 04 07"), GS_RESET)
    assert rig.ask(roland("02 42 11", "40 00 04 00 00 01")) == [roland("02 42 12", "40 00 04 05")]
    assert not rig.breaches


def test_a_macro_reloads_its_own_effect():
    rig = Rig("e-96")
    rig.write("40 01 33 01", "40 01 36 01", "40 01 3A 01", "40 01 30 06")
    keys = ("character", "level", "time", "feedback", "send-to-chorus")
    assert [rig[f"reverb.{key}"] for key in keys] + [rig["chorus.level"]] == ["06", "40", "20", "28", "00", "01"]
    rig.write("40 01 38 05")
    assert [rig[f"chorus.{key}"] for key in ("level", "feedback", "delay", "rate")] == ["40", "70", "7F", "01"]


@pytest.mark.parametrize(("model", "send_after"), [("e-09", "11"), ("dp90e", "00")])
def test_an_effect_type_reloads_its_settings(model, send_after):
    rig = Rig(model)
    rig.write("40 03 00 01 10", "40 03 03 01", "40 03 17 11")
    assert rig["mfx.1"] == "01"
    rig.write("40 03 00 01 10")
    assert rig["mfx.1"] != "01"
    assert rig["mfx.reverb-send"] == send_after


@pytest.mark.parametrize(
    ("message", "reloads"),
    [
        (dt1("40 10 00 00 00"), True),
        ("C9 08", True),
        (dt1("48 01 10 00 00 00 00"), True),
        (dt1("40 11 15 01"), True),
        (dt1("40 11 00 00 08"), False),
        (dt1("40 11 15 02"), False),
        (dt1("48 02 10 04 00"), False),
        ("B9 00 01 C9 08", False),
    ],
)
def test_a_kit_reloads_its_drum_map(message, reloads):
    rig = Rig("e-96")
    rig.write("41 02 4B 01")
    rig.send(message)
    assert (rig["drum.1.75.level"] != "01", rig.breaches) == (reloads, {})


@pytest.mark.parametrize(
    ("model", "reset", "switches"),
    [
        ("e-56", GS_RESET, "01 01"),
        ("e-56", GM_ON, "00 00"),
        ("e-56", EXIT_GS, "00 01"),
        ("e-56", "F0 41 10 5B 12 40 00 7F 00 41 F7", "00 01"),
        ("e-09", GM_OFF, "00 01"),
        ("dp90e", GM2_ON, "00 01"),
    ],
)
def test_a_reset_restores_working_memory_and_sets_its_switches(model, reset, switches):
    rig = Rig(model)
    fresh, stored = rig["drum.1.75.level"], dict(rig.machine.stored)
    rig.write("40 15 19 01", "41 02 4B 01", "40 15 23 00")
    rig.send(reset)
    assert (rig["part.5.level"], rig["drum.1.75.level"], rig.machine.stored) == ("64", fresh, stored)
    assert f"{rig['part.5.rx-nrpn']} {rig['part.5.rx-bank-select']}" == switches


@pytest.mark.parametrize(
    ("model", "reset"), [("e-96", GM2_ON), ("dp90e", GM_OFF), ("e-96", "F0 41 10 5B 12 40 00 7F 00 41 F7")]
)
def test_another_models_reset_does_nothing(model, reset):
    rig = Rig(model)
    rig.write("40 15 19 01")
    rig.send(reset)
    assert rig["part.5.level"] == "01"


def test_a_dump_comes_in_the_manuals_packets():
    rig = Rig("e-86")

    def shape(request):
        return [(reply[15:23], len(reply.split()) - 10) for reply in rig.ask(rq1(request))]

    assert shape("48 00 00 00 1D 10") == [*((f"48 {page:02X} 00", 128) for page in range(29)), ("48 1D 00", 16)]
    assert shape("48 01 10 00 01 60") == [("48 01 10", 128), ("48 02 10", 96)]
    assert shape("49 1E 00 00 00 18") == [("49 1E 00", 24)]
    assert rig.ask(rq1("48 00 00 00 00 10")) == [dt1("48 00 00 00 04 00 00 07 0F 05 04 04 02 04 00 04 00 00 00")]


def test_its_own_dump_restores_another():
    source, other = Rig("e-96"), Rig("e-96")
    source.machine.scramble(1)
    tables = [f"49 {m}{page} 00 00 02 00" for m in "01" for page in "02468AC"]
    for request in ("48 00 00 00 1D 10", *tables, "49 0E 00 00 00 18", "49 1E 00 00 00 18"):
        other.send(*source.ask(rq1(request)), gap=0.04)
    assert (other.machine.values, other.breaches) == (source.machine.values, {})


def test_an_e56_user_program_is_written_and_read_whole():
    rig, program = Rig("e-56"), roland("10 5B 12", "00 60 74" + " 01 0F" * 0x3A)
    neighbour = rig.ask("F0 41 10 5B 11 00 60 3A 00 00 3A 2C F7")
    rig.send(program)
    assert rig.ask("F0 41 10 5B 11 00 60 74 00 00 3A 72 F7") == [program]
    assert rig.ask("F0 41 10 5B 11 00 60 3A 00 00 3A 2C F7") == neighbour != []


def test_the_e09_sends_the_user_programs_asked_for():
    replies = Rig("e-09").ask(roland("10 00 00 17 11", "10 05 00 00 00 02 00 00"))
    assert {reply[:26] for reply in replies} == {"F0 41 10 00 00 17 12 10 05", "F0 41 10 00 00 17 12 10 06"}


def test_the_e56_names_the_chord_that_is_held():
    rig = Rig("e-56")
    rig.send(EXIT_GS, gap=0.2)
    rig.send("9C 39 40 3C 40 40 40")
    (reply,) = rig.ask("F0 41 10 5B 11 00 7F 60 00 00 20 01 F7")
    assert "01 04 0D 06 00 00" in reply


def test_the_arranger_is_remote_controlled():
    e86, e96 = Rig("e-86"), Rig("e-96")
    e86.send(EXIT_GS, gap=0.2)
    e96.write("40 1C 0A 01")
    e86.send("BD 00 78 20 00 CD 01", "B9 00 1B 20 06 C9 40", "FA")
    state = e86.machine.arranger
    assert (state.user_program, state.style, state.division, state.running) == ("A12", "Samba 1", "Intro", True)
    assert e86["part.14.tone"] == "00 00"
    e96.send("BC 63 4F 62 13 06 00", "B0 7A 00")
    assert (e96.machine.arranger.parts_off, e96.machine.arranger.local_control) == ({"Upper 2"}, False)
