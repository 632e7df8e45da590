import pytest
from pydantic import ValidationError

from models.errors import BadValue
from models.instruments.catalog import E09, E56
from models.parameters.stored import record_packets
from models.protocol.sysex import Packet
from models.setups.setup import Setup

PROGRAM, OPAQUE = E56.memory.item("user.11"), E09.memory.item("user.0")
RECORD = record_packets(PROGRAM, bytes(PROGRAM.size))


@pytest.mark.parametrize(
    ("fields", "said"),
    [
        ({"model": "e-1"}, "no model 'e-1'"),
        ({"values": {"part.17.level": b"\x01"}}, "no parameter 'part.17.level'"),
        ({"values": {"user.11.tempo": b"\x78"}}, "working memory has no parameter"),
        ({"values": {"part.1.level": b"\x01\x02"}}, "2 data bytes and should have 1"),
        ({"stored": {"user.99": RECORD}}, "no item 'user.99'"),
        ({"model": "e-96", "stored": {"user.11": RECORD}}, "no item 'user.11'"),
        ({"stored": {"user.12": RECORD}}, "User program 12 are damaged, or belong to another slot"),
        ({"stored": {"user.11": record_packets(PROGRAM, bytes(5))}}, "not a whole record of 58 bytes"),
        ({"model": "e-09", "stored": {"user.0": (Packet(OPAQUE.address, b"\xf7"),)}}, "damaged"),
        ({"model": "e-09", "stored": {"user.0": (Packet(OPAQUE.end, b"\x01"),)}}, "another slot"),
    ],
)
def test_what_does_not_fit_the_model_is_refused_whether_made_or_copied(fields, said):
    with pytest.raises(BadValue, match=said):
        Setup(**{"model": "e-56"} | fields)
    with pytest.raises(BadValue, match=said):
        Setup(model="e-56").model_copy(update=fields)


@pytest.mark.parametrize("fields", [{"values": {"part.1.level": "d"}}, {"stored": {"user.11": b""}}, {"value": {}}])
def test_a_wrong_type_or_field_is_refused(fields):
    with pytest.raises(ValidationError):
        Setup(model="e-56", **fields)


@pytest.mark.parametrize("name", ["part.1.level", "user.11.tempo"])
def test_a_change_of_the_wrong_size_is_refused(name):
    with pytest.raises(BadValue, match="bytes"):
        Setup(model="e-56", stored={"user.11": RECORD}).changed({name: b"\x01\x02"})


def test_a_value_out_of_range_is_kept_as_it_came():
    assert Setup(model="e-96", values={"part.1.level": b"\xff"}).values == {"part.1.level": b"\xff"}
