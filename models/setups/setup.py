"""A setup: whatever is known of one keyboard's memory."""

from collections.abc import Collection, Mapping
from typing import Self

from pydantic import Field, StrictBytes, model_validator

from models.errors import BadValue
from models.instruments import catalog
from models.instruments.instrument import Instrument
from models.parameters.parameter import Area, Parameter, Values
from models.parameters.stored import Packets, record_of, record_packets
from models.validated import ValidatedModel


class Setup(ValidatedModel):
    """Sizes are checked, but not ranges: a value from a keyboard or a file is kept as it came."""

    model: str
    # Working memory, by parameter name. What is absent is unknown.
    values: dict[str, StrictBytes] = Field(default_factory=dict)
    # Stored memory, by item key. Only whole items are held.
    stored: dict[str, Packets] = Field(default_factory=dict)

    @model_validator(mode="after")
    def _values_fit_the_model(self) -> Self:
        model = self.instrument
        for name, data in self.values.items():
            parameter = model.parameters.get(name)
            if parameter is None or parameter.area.stored:
                raise BadValue(f"The {model.name}'s working memory has no parameter {name!r}.")
            if len(data) != parameter.scale.size:
                raise BadValue(f"{name} has {len(data)} data bytes and should have {parameter.size}.")
        return self

    @model_validator(mode="after")
    def _items_fit_the_model(self) -> Self:
        model = self.instrument
        items = {item.key: item for item in model.memory.items} if model.memory and self.stored else {}
        for key, packets in self.stored.items():
            if (item := items.get(key)) is None:
                raise BadValue(f"The {model.name}'s stored memory has no item {key!r}.")
            # Sent to a keyboard, these would overwrite another slot, or end the SysEx early.
            if not all(item.address <= start < item.end and data.isascii() for start, data in packets):
                raise BadValue(f"The packets of {item.label} are damaged, or belong to another slot.")
            if key in model.by_owner and sum(len(data) for _, data in packets) != 2 * item.size:
                raise BadValue(f"{item.label} is not a whole record of {item.size} bytes.")
        return self

    @property
    def instrument(self) -> Instrument:
        return catalog.instrument(self.model)

    @property
    def is_empty(self) -> bool:
        return not self.values and not self.stored

    @property
    def areas(self) -> list[Area]:
        model = self.instrument
        held = {model.parameters[name].area for name in self.values}
        held |= {item.area for item in model.memory.items if item.key in self.stored} if model.memory else set()
        return [area for area in Area if area in held]

    def all_values(self) -> dict[str, bytes]:
        """Working memory, and the fields of the stored records."""
        found = dict(self.values)
        for key, packets in self.stored.items():
            found |= record_fields(self.instrument, key, packets)
        return found

    def only(self, areas: Collection[Area]) -> "Setup":
        model = self.instrument
        return Setup(
            model=self.model,
            values={name: data for name, data in self.values.items() if model.parameters[name].area in areas},
            stored={
                key: held for key, held in self.stored.items() if model.memory and model.memory.item(key).area in areas
            },
        )

    def with_items(self, keys: Collection[str]) -> "Setup":
        """Its working memory, and only these of its stored items."""
        stored = {key: packets for key, packets in self.stored.items() if key in keys}
        return Setup(model=self.model, values=self.values, stored=stored)

    def changed(self, changes: Mapping[str, bytes | None]) -> "Setup":
        """With these values, and no side effects. None makes a value of working memory unknown."""
        model = self.instrument
        values, stored = dict(self.values), dict(self.stored)
        for name, data in changes.items():
            parameter = model.parameters[name]
            if parameter.area.stored and data is not None:
                stored[parameter.owner] = with_field(model, stored.get(parameter.owner), parameter, data)
            elif data is None:
                values.pop(name, None)
            else:
                values[name] = data
        return Setup(model=self.model, values=values, stored=stored)


def default_setup(model: Instrument) -> Setup:
    """The manual's defaults. It gives none for drums, and what goes only by channel message waits to be set."""
    values = {name: data for name, data in model.defaults.items() if name not in model.channel_defaults}
    return Setup(model=model.id, values=values)


def record_fields(model: Instrument, key: str, packets: Packets) -> Values:
    fields = model.by_owner.get(key, ())
    record = record_of(packets) if fields else b""
    return {field.name: field.place.read(record) for field in fields if field.place}


def with_field(model: Instrument, packets: Packets | None, field: Parameter, data: bytes) -> Packets:
    """The record with only this field's bits changed."""
    if packets is None or model.memory is None or field.place is None:
        raise BadValue(f"{field.title} has not been read, so {field.name} cannot be changed.")
    record = bytearray(record_of(packets))
    field.place.write(record, data)
    return record_packets(model.memory.item(field.owner), bytes(record))
