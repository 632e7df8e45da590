"""What the E-56, E-86 and E-96 have in common."""

from models.parameters.gs.options import GsOptions, PartSet

_EXTRAS = frozenset({"master.name", "master.voice-reserve", "reverb.send-to-chorus", "drum.name", "assign-mode"})

# fmt: off
ARRANGER_PARTS = PartSet(roles=(
    "Acc 1", "Acc Bass", "Acc 2", "Upper 1", "Acc 3", "Upper 2", "Acc 4", "Acc 5",
    "Acc 6", "Acc Drums", "Lower", "Man Bass", "Rx only 1", "Rx only 2", "Rx only 3", "Man Drums",
), played=(12, 16), accompaniment=(1, 2, 3, 5, 7, 8, 9, 10))
# fmt: on
MODE_ADVICE = "It may be in arranger mode: switch it to GM/GS mode on its panel."


def gs_options(parts: PartSet, *extras: str) -> GsOptions:
    return GsOptions(part_sets=(parts,), extras=_EXTRAS | set(extras), bulk=True, voice_limit=28)
