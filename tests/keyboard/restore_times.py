"""A full backup, restored to the keyboard that it came from after five of its values have changed."""

import random
from typing import NamedTuple

from app.keyboard.read.backup import back_up
from app.keyboard.write.restore import Restored, restore
from models.codecs import encode
from models.parameters.parameter import Area
from models.parameters.scales import Steps
from models.protocol import wire
from models.setups.setup import Setup
from models.setups.side_effects import is_trigger
from tests.keyboard.rig import Rig

_PROGRAMS = (Area.USER_PROGRAMS,)
_WORKING = (Area.SETUP, Area.DRUMS)
# The model, its mode, the areas backed up (none for the usual ones), and those in which the changes are.
CASES = {
    "E-96": ("e-96", "gs", (), _WORKING),
    "E-96, arranger mode": ("e-96", "arranger", (), _WORKING),
    "E-86": ("e-86", "gs", (), _WORKING),
    "E-56": ("e-56", "gs", (), _WORKING + _PROGRAMS),
    "E-56, only its programs": ("e-56", "arranger", _PROGRAMS, _PROGRAMS),
    "E-56, arranger mode, setup and drums": ("e-56", "arranger", _WORKING, _WORKING),
    "E-09": ("e-09", None, (), _PROGRAMS),
    "E-09, setup and drums": ("e-09", None, _WORKING, _WORKING),
}


class Run(NamedTuple):
    seconds: float
    # The least time in which the keyboard could send the backup's packets.
    dump_seconds: float
    result: Restored
    setup: Setup
    rig: Rig


def change_item(rig, key):
    first, *rest = rig.machine.stored[key]
    rig.machine.stored[key] = (first._replace(data=first.data[:-1] + bytes([first.data[-1] ^ 1])), *rest)


def change_five(rig, setup, areas, chance):
    """Each in an area that is drawn first, so that the thousands of drum values do not crowd out the rest."""
    changing = setup.only(areas)
    numbers = [
        one
        for one in map(rig.model.parameters.get, changing.values)
        if not one.hidden and isinstance(one.scale, Steps) and not is_trigger(one.name)
    ]
    items = chance.sample(list(changing.stored), min(5, len(changing.stored)))
    for area in chance.choices(areas, k=5):
        if area.stored:
            change_item(rig, items.pop())
            continue
        one = chance.choice([one for one in numbers if one.area is area])
        numbers.remove(one)
        ends = map(one.scale.pack, (one.scale.low, one.scale.high))
        rig.machine.memory.put({one.name: next(data for data in ends if data != setup.values[one.name])})


def five_changed(model, mode, areas, changing, seed=0, *, scrambled=True, also=lambda rig: None):
    rig = Rig(model, mode=mode, seed=1 if scrambled else None)
    setup = back_up(rig.keyboard, areas).setup
    change_five(rig, setup, changing, random.Random(seed))
    also(rig)
    rig.link.wait(5)
    rig.reconnect()
    rig.traffic.clear()
    began = rig.clock.now()
    result = restore(rig.keyboard, setup)
    seconds = rig.clock.now() - began
    steps = encode.working_steps(rig.model, setup.values, use_channel=False, use_bulk=rig.keyboard.reach.has_bulk)
    dump = [*(raw for step in steps for raw in step.messages()), *encode.stored_messages(setup)]
    return Run(seconds, wire.floor_seconds(dump), result, setup, rig)
