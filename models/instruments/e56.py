from models.instruments import e56_records
from models.instruments.e_series import MODE_ADVICE, gs_options
from models.instruments.instrument import ArrangerMode, Instrument
from models.parameters.gs.options import PartSet
from models.parameters.parameter import Area
from models.parameters.stored import StoredItem, StoredMemory
from models.parameters.tones import ToneList
from models.parameters.zones import Hand
from models.protocol.arranger import Arranger, Selection, panel_numbers
from models.protocol.modes import EXIT_GS, GM_OFF, GM_ON, GS_RESET
from models.protocol.sysex import E56_MEMORY, address

_PAGE = address("00 3F 78")
# The current program, at 00 60 00, is no item: the manual forbids writing it.
_ITEMS = (
    *(
        StoredItem(f"user.{name}", f"User program {name}", Area.USER_PROGRAMS, address("00 60 3A") + 0x3A * index, 0x3A)
        for index, name in enumerate(panel_numbers())
    ),
    StoredItem("globals", "Globals", Area.GLOBALS, address("00 7E 00"), 0x72),
    *(StoredItem(f"song.{n}", f"Song {n}", Area.SONGS, address(f"0{n} 40 00"), _PAGE, False) for n in (1, 2, 3)),
    *(
        StoredItem(f"card.{page}", f"Card page {page}", Area.CARD, address(start), _PAGE)
        for page, start in enumerate(("21 40 00", "22 00 00", "22 40 00"), start=1)
    ),
    StoredItem("card.globals", "Card globals", Area.CARD, address("21 3E 00"), 0x72, False),
)
_PROGRAMS = (Selection("00", 0, 0, 0x40), *(Selection(name, 0, 0, n) for n, name in enumerate(panel_numbers())))

E56 = Instrument(
    id="e-56",
    name="E-56",
    gs=gs_options(PartSet(), "rx-bank-select"),
    tones=ToneList("e56"),
    modes=dict.fromkeys((GS_RESET, GM_ON, GM_OFF, EXIT_GS), 0.1),
    memory=StoredMemory(
        E56_MEMORY,
        _ITEMS,
        fields=e56_records.fields,
        advice="Choose user program 00 on the E-56 first: the program that is selected may not take a write.",
    ),
    arranger=Arranger(
        channels_in_globals=True,
        user_programs=_PROGRAMS,
        chord=True,
        style_banks=range(128),
        syncs_in_gs_mode=False,
        sync_advice="In Arranger globals, set Sync to auto and turn on Clock, start and stop.",
    ),
    arranger_mode=ArrangerMode(bulk=False),
    hands={Hand.RIGHT: "part.4"},
    hand_channels={Hand.RIGHT: "globals.upper.channel", Hand.LEFT: "globals.lower.channel"},
    played_channels={
        "globals.manual-bass.channel": "Man Bass",
        "globals.manual-drums.channel": "Man Drums",
        "globals.effect.channel": "Sound FX",
    },
    accompaniment_channels={
        "globals.acc1.channel": "Acc 1",
        "globals.acc2.channel": "Acc 2",
        "globals.acc3.channel": "Acc 3",
        "globals.acc-bass.channel": "Acc Bass",
        "globals.acc-drums.channel": "Acc Drums",
    },
    slow_areas=frozenset({Area.CARD}),
    optional_areas=(frozenset({Area.SETUP, Area.DRUMS}), frozenset({Area.SONGS})),
    universal_volume=False,
    mode_advice=f"{MODE_ADVICE} Its user programs, globals and songs may answer only in arranger mode.",
)
