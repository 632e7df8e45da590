"""All of an instrument's parameters, checked against each other."""

from itertools import pairwise
from typing import Self

from pydantic import InstanceOf, PositiveInt, model_validator

from models.parameters.parameter import Parameter
from models.validated import ValidatedModel


class ParameterMap(ValidatedModel):
    # Each was validated when it was made, and there are thousands.
    parameters: list[InstanceOf[Parameter]]
    # The length of each block of the bulk dump and each stored record.
    blocks: dict[str, PositiveInt]

    @model_validator(mode="after")
    def _names_differ(self) -> Self:
        for name, following in pairwise(sorted(parameter.name for parameter in self.parameters)):
            if name == following:
                raise ValueError(f"{name} is declared twice")
        return self

    @model_validator(mode="after")
    def _addresses_do_not_overlap(self) -> Self:
        spans = sorted((one.address, one.size, one.name) for one in self.parameters if one.address is not None)
        for (start, size, name), (next_start, _, next_name) in pairwise(spans):
            if start + size > next_start:
                raise ValueError(f"the addresses of {name} and {next_name} overlap")
        return self

    @model_validator(mode="after")
    def _bits_do_not_overlap(self) -> Self:
        """Parameters may share a byte of a block, but not a bit."""
        taken = {key: bytearray(length) for key, length in self.blocks.items()}
        for parameter in self.parameters:
            # Without a bulk dump, a place in working memory is never used.
            if parameter.place and (parameter.place.block in taken or parameter.area.stored):
                key, first, length, mask, _ = parameter.place
                block = taken.get(key, bytearray())
                if first + length > len(block):
                    raise ValueError(f"{parameter.name} lies outside the block {key}")
                for offset in range(first, first + length):
                    if block[offset] & mask:
                        raise ValueError(f"{parameter.name} shares bits of {key} with another parameter")
                    block[offset] |= mask
        return self
