from itertools import product

from models.instruments.e_series import ARRANGER_PARTS, MODE_ADVICE, gs_options
from models.instruments.instrument import ArrangerMode, Instrument
from models.parameters.tones import ToneList
from models.protocol.arranger import Arranger, Selection, SongControl, panel_numbers
from models.protocol.modes import EXIT_GS, GM_OFF, GM_ON, GS_RESET

_PROGRAMS = (
    Selection("00", 0x7F, 0, 0),
    *(Selection("".join(name), 0x78, 0, index) for index, name in enumerate(product("AB", panel_numbers()))),
)

E86 = Instrument(
    id="e-86",
    name="E-86",
    gs=gs_options(ARRANGER_PARTS, "rx-bank-select"),
    tones=ToneList("e86"),
    modes=dict.fromkeys((GS_RESET, GM_ON, GM_OFF, EXIT_GS), 0.1),
    arranger=Arranger(
        basic_channel=14,
        style_channel=10,
        chord_channels=(13, 15),
        user_programs=_PROGRAMS,
        style_table="e86-styles",
        songs=SongControl(selects=True, advice="For the MIDI file player."),
        sync_advice="Set the E-86's sync mode to Auto 1 for styles, or Auto 2 for songs.",
    ),
    arranger_mode=ArrangerMode(
        bulk=False, addressed=frozenset({"master.tune", "reverb.macro", "reverb.level", "reverb.time"})
    ),
    assumed_keys=frozenset({"rx-bank-select"}),
    disk_sizes=(720,),
    universal_volume=False,
    mode_advice=MODE_ADVICE,
)
