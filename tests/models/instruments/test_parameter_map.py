"""An instrument whose parameters clash is refused on first use."""

from dataclasses import replace

import pytest
from pydantic import ValidationError

from models.instruments.catalog import E09, E56, E96
from models.instruments.parameter_map import ParameterMap
from models.parameters.gs.options import PartSet
from models.parameters.parameter import Area, Row
from models.parameters.scales import SWITCH, Steps


def e09_with(parts):
    return replace(E09, gs=E09.gs._replace(part_sets=(PartSet(), parts)))


def e56_with(owner, at, bits=0xFF):
    field = Row("extra", None, "Extra", SWITCH, None, "A switch.", at, bits)
    fields = [*E56.memory.fields(), field.parameter(owner, "Extra", 0, owner, Area.USER_PROGRAMS)]
    return replace(E56, memory=replace(E56.memory, fields=lambda: fields))


@pytest.mark.parametrize(
    ("declare", "said"),
    [
        (lambda: e09_with(PartSet("part", page=0x50)), r"part\.1\..* is declared twice"),
        (lambda: e09_with(PartSet("keyboard")), r"addresses of keyboard\.10\.tone and part\.10\.tone overlap"),
        (lambda: e09_with(PartSet("keyboard", page=0x80)), "three 7-bit bytes"),
        (lambda: replace(E96, gs=E96.gs._replace(defaults=(("rx-note", 2),))), r"default of part\.1\.rx-note"),
        (lambda: e56_with("user.11", 0x22, 0x01), r"user\.11\.extra shares bits"),
        (lambda: e56_with("user.11", 0x3A), r"user\.11\.extra lies outside"),
        (lambda: e56_with("user.99", 0), r"user\.99\.extra lies outside"),
    ],
)
def test_a_clash_is_named_when_the_map_is_first_used(declare, said):
    model = declare()
    with pytest.raises(ValidationError, match=said):
        model.parameter("master.volume")


def test_a_free_bit_of_a_shared_byte_may_be_used():
    assert e56_with("user.11", 0x22, 0x02).parameter("user.11.extra").place.mask == 0x02


def test_an_address_inside_a_longer_parameter_is_an_overlap():
    def at(offset, size):
        return Row(f"at-{offset}", offset, "Tune", Steps(size=size), None, "Tunes.").parameter("a", "A", 0, "")

    assert len(ParameterMap(parameters=[at(2, 1), at(0, 2)], blocks={}).parameters) == 2
    with pytest.raises(ValidationError, match=r"a\.at-0 and a\.at-1 overlap"):
        ParameterMap(parameters=[at(1, 1), at(0, 2)], blocks={})
