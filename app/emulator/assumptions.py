"""What E-Keys assumes of the instruments where no manual says. The emulator can be told to behave otherwise."""

from enum import StrEnum

from models.instruments.instrument import Instrument
from models.instruments.reach import Reach
from models.parameters.parameter import Area
from models.protocol.modes import KeyboardMode


class Assumption(StrEnum):
    # Off: a part's level and reverb send have changed places in the dump.
    BULK_LAYOUT = "bulk-layout"
    BULK_RELOADS_KIT = "bulk-reloads-kit"
    # Off: a part's block turns Rx Bank Select on.
    BANK_SELECT_OUTSIDE_DUMP = "bank-select-outside-dump"
    # Off: an unnamed byte changes with every dump.
    UNNAMED_BYTES_STAY = "unnamed-bytes-stay"
    MACRO_VALUES = "macro-values"
    # Off: the addresses that its manual does not list are not there.
    ADDRESSES = "addresses"
    NRPN_IN_ARRANGER_MODE = "nrpn-in-arranger-mode"
    PROGRAMS_IN_GS_MODE = "programs-in-gs-mode"
    # Off: a record is asked for by its number of nibbles.
    RECORD_SIZES = "record-sizes"
    # Off: songs and the card's globals do not answer a request of the assumed size.
    SONG_SIZE = "song-size"
    # Off: the selected user program takes a write.
    SELECTED_PROGRAM = "selected-program"
    CHORD_REPLY = "chord-reply"
    # Off: every tenth user program is longer.
    PROGRAM_SHAPES = "program-shapes"
    # Off: the keyboard parts hear channel messages even after a GS Reset, and the song's never do.
    SONG_PARTS_LISTEN = "song-parts-listen"
    # Off: no channel can be set to take styles or chords.
    ARRANGER_CHANNELS = "arranger-channels"
    # Off: the part switches are heard on the right hand's channel.
    SWITCHES_ON_BASIC_CHANNEL = "switches-on-basic-channel"
    # Off: the keys play a sound of their own, and no GS part.
    KEYS_PLAY_A_PART = "keys-play-a-part"


def assumptions_of(model: Instrument) -> list[Assumption]:
    memory, arranger = model.memory, model.arranger
    has_records = bool(memory and not memory.opaque)
    applies = {
        Assumption.BULK_LAYOUT: model.gs.bulk,
        Assumption.BULK_RELOADS_KIT: model.gs.bulk,
        Assumption.BANK_SELECT_OUTSIDE_DUMP: model.gs.bulk and "rx-bank-select" in model.gs.extras,
        Assumption.UNNAMED_BYTES_STAY: model.gs.bulk,
        Assumption.MACRO_VALUES: True,
        Assumption.ADDRESSES: model.assumed_keys,
        Assumption.NRPN_IN_ARRANGER_MODE: Reach(model, KeyboardMode.ARRANGER).is_limited,
        Assumption.PROGRAMS_IN_GS_MODE: has_records,
        Assumption.RECORD_SIZES: has_records,
        Assumption.SONG_SIZE: has_records and Area.SONGS in model.areas,
        Assumption.SELECTED_PROGRAM: has_records,
        Assumption.CHORD_REPLY: arranger and arranger.chord,
        Assumption.PROGRAM_SHAPES: memory and memory.opaque,
        Assumption.SONG_PARTS_LISTEN: len(model.gs.part_sets) > 1,
        Assumption.ARRANGER_CHANNELS: arranger and not (arranger.style_channel or arranger.channels_in_globals),
        Assumption.SWITCHES_ON_BASIC_CHANNEL: arranger and arranger.part_switches,
        Assumption.KEYS_PLAY_A_PART: arranger is None,
    }
    return [assumption for assumption, is_made in applies.items() if is_made]
