from models.instruments.e_series import ARRANGER_PARTS, gs_options
from models.instruments.instrument import ArrangerMode, Instrument
from models.parameters.tones import ToneList
from models.protocol.arranger import Arranger, SongControl
from models.protocol.modes import EXIT_GS, GM_OFF, GM_ON, GS_RESET

# fmt: off
_SWITCHES = (
    ("Upper 1", 0x10), ("Upper 2", 0x13), ("Lower", 0x11), ("Man Bass", 0x12), ("Man Drums", 0x14),
    ("Accompaniment", 0x20), ("Acc Drums", 0x1A), ("Acc Bass", 0x1B),
    ("Acc 1", 0x1C), ("Acc 2", 0x1D), ("Acc 3", 0x1E), ("Acc 4", 0x1F), ("Acc 5", 0x18), ("Acc 6", 0x19),
    ("Rx only 1", 0x15), ("Rx only 2", 0x16), ("Rx only 3", 0x17),
)
# fmt: on

E96 = Instrument(
    id="e-96",
    name="E-96",
    gs=gs_options(ARRANGER_PARTS, "tone-lsb"),
    tones=ToneList("gs"),
    modes={GS_RESET: 0.05, GM_ON: 0.05, GM_OFF: 0.1, EXIT_GS: 0.1},
    device_ids=range(1, 33),
    arranger=Arranger(
        basic_channel=13,
        style_channel=10,
        chord_channels=(14, 15),
        part_switches=_SWITCHES,
        lyrics=True,
        style_banks=range(1, 128),
        songs=SongControl(
            continues=True, selects=True, gs_mode_only=True, counts_bars=True, advice="For the recorder."
        ),
        sync_advice="Set the E-96's Sync RX to Auto 1 for styles, or Auto 2 for songs.",
    ),
    arranger_mode=ArrangerMode(bulk=True),
    local_control=True,
    disk_sizes=(1440, 720),
)
