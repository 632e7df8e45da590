from dataclasses import replace

from models.instruments.instrument import Instrument
from models.parameters.effects import MfxTable
from models.parameters.gs.options import GsOptions
from models.parameters.tones import ToneList
from models.protocol.modes import EXIT_GS, GM2_ON, GM_ON, GS_RESET

_SYSTEM_EXTRAS = {"mfx.chorus-send", "mfx.depth", "part-voice-reserve"}
_PART_EXTRAS = {"rx-bank-select", "rx-bank-lsb", "tone-lsb", "tone-remain", "bank-lsb-range", "part-efx"}

LX15E = Instrument(
    id="lx-15e",
    name="LX-15e",
    gs=GsOptions(
        extras=frozenset(_SYSTEM_EXTRAS | _PART_EXTRAS),
        voice_limit=64,
        mfx=MfxTable("piano-efx", "EFX", own_keys=("chorus-send", "depth")),
        # The manual gives the sends no default, but any choice of a type sets them to 0.
        defaults=(("rx-bank-lsb", 0), ("mfx.reverb-send", 0)),
    ),
    tones=ToneList("gs", "gm2", "pianos"),
    modes=dict.fromkeys((GS_RESET, GM_ON, GM2_ON, EXIT_GS), 0.05),
    identity=bytes.fromhex("41 42 00 00 1F 03 01 00 00"),
    readable=False,
    sends_sensing=False,
    local_control=True,
    gm2=True,
    docs_page="pianos",
    always_heard_lsbs=range(0x40, 0x44),
    zeroed_by_mfx_type=("mfx.reverb-send", "mfx.chorus-send"),
)
DP90E = replace(LX15E, id="dp90e", name="DP90e", identity=bytes.fromhex("41 42 00 00 1F 04 01 00 00"))
DP90SE = replace(DP90E, id="dp90se", name="DP90Se")
