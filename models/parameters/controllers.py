"""The control changes, NRPNs and RPNs that stand for GS parameters, by the parameter's key."""

from models.parameters.parameter import Area, Parameter
from models.protocol.control_changes import Controls, nrpn, rpn

CONTROLS = {"level": 7, "pan": 10, "reverb": 91, "chorus": 93, "portamento-time": 5}
# Off below 64, and on from there.
PEDALS = {"portamento": 65}
# The RPN's LSB.
TUNINGS = {"fine-tune": 1, "coarse-tune": 2}
# The receive switch that a message must pass, besides the one for all control changes.
SWITCHES = {"level": "rx-volume", "pan": "rx-pan", "portamento": "rx-portamento"} | dict.fromkeys(TUNINGS, "rx-rpn")
# The NRPN's LSB, and the GM2 controller.
TONE_MODIFY = {
    "vibrato-rate": (0x08, 76),
    "vibrato-depth": (0x09, 77),
    "vibrato-delay": (0x0A, 78),
    "cutoff": (0x20, 74),
    "resonance": (0x21, 71),
    "attack": (0x63, 73),
    "decay": (0x64, 75),
    "release": (0x66, 72),
}
# The NRPN's MSB. A drum's pitch has one too, but that is relative to the kit's own, which is not known.
DRUM_NRPNS = {"level": 0x1A, "pan": 0x1C, "reverb": 0x1D, "chorus": 0x1E}
_PART_KEYS = frozenset({*CONTROLS, *PEDALS, *TUNINGS, *TONE_MODIFY, "tone", "tone-lsb", "bend.pitch", "mono-poly"})


def has_message(parameter: Parameter) -> bool:
    if parameter.area is Area.DRUMS:
        return parameter.key in DRUM_NRPNS
    return parameter.key in _PART_KEYS and parameter.owner[-1].isdigit()


def controls_for(parameter: Parameter, data: bytes) -> Controls:
    """Nothing for a value that no controller can carry, or for a tone, which needs a program change."""
    key, value = parameter.key, data[0]
    if not has_message(parameter) or not data.isascii():
        return ()
    if parameter.area is Area.DRUMS:
        return nrpn(DRUM_NRPNS[key], int(parameter.owner.rpartition(".")[2]), value)
    if key in TONE_MODIFY:
        return nrpn(1, TONE_MODIFY[key][0], value)
    if key in TUNINGS:
        return rpn(TUNINGS[key], *data)
    if key in PEDALS:
        return ((PEDALS[key], 127 if value else 0),)
    if key == "bend.pitch":
        return rpn(0, value - 64) if value >= 64 else ()
    if key == "mono-poly":
        return ((127, 0),) if value else ((126, 1),)
    # As a controller, pan 0 is hard left and not random.
    return ((CONTROLS[key], value),) if key in CONTROLS and (key, value) != ("pan", 0) else ()
