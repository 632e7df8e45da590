"""Songs for the tests: built from timed messages, made up at random, and played into the emulator."""

import io
import random

import mido

from app.emulator.keyboard import EmulatedKeyboard
from app.emulator.machine import Machine
from app.files import smf
from app.files.song import read_song
from models.protocol.modes import GM_ON
from models.setups.values import assign
from models.songs.edits import edits_for
from models.songs.outline import Outline
from tests.files.build import END, GS_RESET, dt1, midi

DIVISION = 480
# At 120 beats a minute.
SECOND, BAR = 960, 1920
GM = GM_ON.message()


def raw(written):
    return bytes.fromhex(written) if isinstance(written, str) else written


def track(*events):
    """Of (tick, message). A meta event is written with its length."""
    content, last = b"", 0
    for tick, message in sorted(events, key=lambda one: one[0]):
        data = raw(message)
        body = b"\xf0" + smf.number_bytes(len(data) - 1) + data[1:] if data[0] == 0xF0 else data
        content, last = content + smf.number_bytes(tick - last) + body, tick
    return content + END


def notes(channel, start, count, step=240, note=60):
    ticks = range(start, start + count * step, step)
    return [(at + end * (step // 2), bytes([0x90 + channel, note, 0 if end else 90])) for at in ticks for end in (0, 1)]


def song(*tracks, kind=1):
    return midi(*(track(*events) for events in tracks), kind=kind, division=DIVISION)


def messages_of(content):
    return read_song(content).song.messages()


def add_setup_to_song(content, setup):
    return read_song(content).with_setup(setup).content


def edited(content, model, **typed):
    """Names have underscores for dots: part_1_level."""
    file = read_song(content)
    outline = Outline(file.song, model)
    values = assign(model, outline.opening, [(name.replace("_", "."), str(text)) for name, text in typed.items()])
    return file.edited(outline, edits_for(outline, values))


def as_mido_plays(content):
    """By another program's reading, with its own order for events at one tick."""
    seconds, played = 0.0, []
    for message in mido.MidiFile(file=io.BytesIO(content)):
        seconds += message.time
        played += [] if message.is_meta else [(seconds, bytes(message.bytes()))]
    return played


def at_each_note(model, timed, *, strict=True, machine=None):
    """Yields each note with the machine as it then is. A strict one misses what comes too soon."""
    machine = machine or Machine(model)
    keyboard = EmulatedKeyboard(machine)
    for seconds, message in timed:
        if strict:
            keyboard.receive(message, seconds)
        elif message[0] >= 0xB0:
            machine.handle(message)
        if message[0] & 0xF0 == 0x90 and message[2]:
            yield seconds, message, machine


def heard(content, model, *names):
    """These values, as hex, at each note."""
    played = at_each_note(model, as_mido_plays(content))
    return [" ".join(machine.values[name].hex() for name in names) for _, _, machine in played]


def made_up(seed):
    """With the habits of real songs: two resets, a count-in, late settings, fades, new tones and a second start."""
    chance = random.Random(seed)
    opening = chance.choice([[], [GS_RESET], [GM], [GM, GS_RESET]])
    lead = chance.choice([0, 200, BAR]) + 220 * len(opening)
    conductor = [(220 * at, message) for at, message in enumerate(opening)]
    start = lead + chance.choice([0, BAR])
    again = start + 4 * BAR + chance.choice([0, 60, 300])
    if has_second := chance.random() < 0.4:
        conductor.append((start + 4 * BAR - 130, chance.choice([GS_RESET, GM])))
    for tick, message in ((start + 60, dt1("40 01 30", "03")), (start + BAR + 60, dt1("40 01 34", "63"))):
        conductor += [(tick, message)] * chance.randrange(2)
    tracks = [[*conductor, (start + BAR, "ff 51 03 06 1a 80"), (start, "ff 05 02 6c 61")]]
    for channel in (0, 1, 9):
        first = lead if channel == 9 else start
        events = []
        for tick in (first, *[again] * has_second, *[start + 2 * BAR] * chance.randrange(2)):
            bank = [f"b{channel:x} 00 {chance.choice([0, 8]) * (channel != 9):02x}"] * chance.randrange(2)
            choices = [[*bank, f"c{channel:x} {chance.choice([0, 16, 24]):02x}"]]
            choices += [[f"b{channel:x} {number:02x} {chance.randrange(1, 128):02x}"] for number in (7, 10, 91)]
            nrpn = (0x1A, 36) if channel == 9 else (1, 0x20)
            choices.append([bytes([0xB0 + channel, *pair]) for pair in ((99, nrpn[0]), (98, nrpn[1]), (6, 70))])
            events += [(tick, message) for choice in choices if chance.random() < 0.7 for message in choice]
        events += notes(channel, first, (start + 4 * BAR - first) // 480, 480, 36) + notes(channel, again, 4, 480, 36)
        events += [(start + 3 * BAR + 100 * step, f"b{channel:x} 07 {100 - 20 * step:02x}") for step in range(5)]
        tracks.append(events)
    return song([one for events in tracks for one in events], kind=0) if seed % 3 == 0 else song(*tracks)
