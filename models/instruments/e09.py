from models.instruments.instrument import Instrument, usual_hands
from models.parameters.effects import SLOTS, MfxTable
from models.parameters.gs.options import GsOptions, PartSet
from models.parameters.parameter import Area
from models.parameters.stored import StoredItem, StoredMemory
from models.parameters.tones import ToneList
from models.protocol.arranger import Arranger, SongControl
from models.protocol.modes import GM2_ON, GM_OFF, GM_ON, GS_RESET
from models.protocol.sysex import E09_MEMORY, address

# fmt: off
_KEYBOARD_PARTS = PartSet("keyboard", "Keyboard part", 0x50, (
    "Accomp 1", "Accomp Bass", "Accomp 2", "Main", "Accomp 3", "Dual", "Accomp 4", "Accomp 5",
    "Accomp 6", "Accomp Drums", "Split", "Auto Bass", "", "", "Melody Int", "Main Drums",
), played=(12, 15, 16), accompaniment=(1, 2, 3, 5, 7, 8, 9, 10))
# fmt: on
_SLOT = address("00 01 00 00")
_ITEMS = (
    *(
        StoredItem(f"user.{n}", f"User program {n:02}", Area.USER_PROGRAMS, address("10 00 00 00") + n * _SLOT, _SLOT)
        for n in range(100)
    ),
    StoredItem("song.1", "Song", Area.SONGS, address("40 00 00 00"), _SLOT, False, reach=address("01 00 00 00")),
)
_EXTRAS = {"reverb.pre-delay", "assign-mode", "rx-bank-select", "rx-bank-lsb", "tone-lsb", "fine-tune", "mfx-switch"}
_TYPE_ALIASES = {"Equalizer": "Stereo-EQ", "Time Control Delay": "Tm Ctrl Delay", "Fb Pitch Shifter": "Fb P.Shifter"}

E09 = Instrument(
    id="e-09",
    name="E-09",
    gs=GsOptions(
        part_sets=(PartSet(), _KEYBOARD_PARTS),
        extras=frozenset(_EXTRAS),
        tone_modify_span=64,
        mfx=MfxTable("e09-mfx", "MFX", presets="e09-presets", aliases=_TYPE_ALIASES),
    ),
    tones=ToneList("e09", "gm2"),
    modes=dict.fromkeys((GS_RESET, GM_ON, GM2_ON, GM_OFF), 0.05),
    identity=bytes.fromhex("41 17 02 00 00 00 07 00 00"),
    device_ids=range(1, 33),
    memory=StoredMemory(E09_MEMORY, _ITEMS, opaque=True),
    arranger=Arranger(
        style_banks=range(1),
        songs=SongControl(continues=True, advice="Only in the E-09's Song mode."),
        sync_advice="Sync Rx must be on, in the E-09's Function menu.",
    ),
    assumed_keys=frozenset(map(str, SLOTS)),
    hands=usual_hands(_KEYBOARD_PARTS.prefix),
    gm2=True,
    kit_banks=True,
    slow_areas=frozenset({Area.SETUP, Area.DRUMS}),
)
