"""Whatever is fed in, out comes a result or our own error."""

import contextlib
import json
import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from app.files import listing
from app.files.hex_text import parse_hex
from app.files.reader import read_bytes
from app.files.scala import read_scala
from app.files.writer import ENDINGS, reading_to_bytes, to_bytes
from app.midi.framer import Framer
from models.errors import EKeysError
from models.instruments import catalog
from models.protocol.sysex import PROTOCOLS, Packet, from_septets
from models.setups.setup import Setup
from tests.files.build import BOTH, E09, E56, LX15E, dump, random_setup
from tests.files.songs import add_setup_to_song, messages_of
from tests.files.test_reader import FORMS
from tests.files.test_scala import JUST
from tests.files.test_traded import FORMS as TRADED

SETUPS = [random_setup(model, 1, 0.004) for model in (E56, E09, LX15E)]
FILES = [*FORMS.values(), b"".join(dump()[:4]), *(to_bytes(setup, ending) for setup in SETUPS for ending in ENDINGS)]
FILES += [text.encode()[:900] for text in TRADED.values()]
SONGS = [content for content in FORMS.values() if b"MThd" in content]
SEEDS = st.integers(0, 2**32)


def mutated(contents, seed):
    chance = random.Random(seed)
    content = bytearray(chance.choice(contents))
    for _ in range(chance.randint(1, 4)):
        at, other = chance.randint(0, len(content)), chance.randint(0, len(content))
        pieces = (b"", chance.randbytes(1), bytes([chance.choice(b"\0\x7f\xf0\xf7\xff")]), content[other : other + 9])
        content[at : at + chance.choice((0, 1, 1, 1, 5, 10**6))] = chance.choice(pieces)
    return bytes(content)


def opens_or_is_refused(content, model=None, *, channel_messages=False):
    try:
        opened = read_bytes(content, "a", model, channel_messages=channel_messages)
    except EKeysError as error:
        assert str(error).startswith("a: ")
        return
    assert Setup(**dict(opened.setup)) == opened.setup
    assert set(opened.damage) <= set(opened.problems)
    assert bool(listing.summary(opened.setup, 80)) <= (not opened.setup.is_empty)
    if not opened.setup.is_empty:
        again = read_bytes(reading_to_bytes(opened, ".syx"), "a", opened.setup.instrument)
        assert again.setup == opened.setup


@settings(max_examples=300)
@given(SEEDS, st.booleans())
def test_the_readers(seed, channel_messages):
    opens_or_is_refused(mutated(FILES, seed), channel_messages=channel_messages)


@settings(max_examples=100)
@given(SEEDS, st.sampled_from([None, *catalog.INSTRUMENTS]))
def test_sound_messages_with_any_contents(seed, model):
    chance = random.Random(seed)

    def data(count):
        return bytes(chance.choices(range(chance.choice((2, 16, 128))), k=count))

    def message():
        if chance.random() < 0.3:
            kind = bytes.fromhex(chance.choice(("7f7f0401", "7f7f0405", "7e7f0808", "7f7f0903", "7f7f0a01")))
            return b"\xf0" + kind + data(chance.randrange(16)) + b"\xf7"
        protocol = chance.choice((PROTOCOLS[0],) * 8 + PROTOCOLS)
        start = bytes([chance.choice((0, 0x10, 0x40, 0x40, 0x41, 0x48, 0x49, 0x50))]) + data(protocol.width - 1)
        return protocol.dt1(Packet(from_septets(start), data(chance.choice((1, 2, 16, 116, 200)))))

    opens_or_is_refused(b"".join(message() for _ in range(6)), catalog.INSTRUMENTS.get(model))


ODD = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=6) | st.sampled_from(["", "F0", "01"]),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(st.sampled_from(["bytes", "user.11", ""]), inner),
    max_leaves=4,
)


@settings(max_examples=200)
@given(st.sampled_from(SETUPS), SEEDS, ODD)
def test_json_with_anything_in_any_place(setup, seed, odd):
    chance, document = random.Random(seed), json.loads(to_bytes(setup, ".json")) | {"messages": []}
    holder = chance.choice([document, document["values"], *document.get("stored", {}).values()])
    holder[chance.choice(list(holder))] = odd
    opens_or_is_refused(json.dumps(document).encode())


@settings(max_examples=300)
@given(SEEDS)
def test_songs(seed):
    content = mutated(SONGS, seed)
    with contextlib.suppress(EKeysError):
        times = [seconds for seconds, _ in messages_of(content)]
        assert times == sorted(times)
        assert add_setup_to_song(content, Setup(model="e-96", values=BOTH)).startswith(b"MThd")


@pytest.fixture(scope="module")
def scala_path(tmp_path_factory):
    return tmp_path_factory.mktemp("scala") / "a.scl"


@settings(max_examples=200)
@given(seed=SEEDS)
def test_scala_and_pasted_hex(scala_path, seed):
    scala_path.write_bytes(mutated([JUST.encode()], seed))
    with contextlib.suppress(EKeysError):
        assert [-64 <= cents <= 63 for cents in read_scala(scala_path)] == [True] * 12
    with contextlib.suppress(EKeysError):
        assert parse_hex(mutated(FILES, seed).decode("latin-1"))


@settings(max_examples=200)
@given(SEEDS, st.integers(1, 20))
def test_the_framer_gives_the_same_however_the_bytes_arrive(seed, size):
    content, framer = mutated(FILES, seed), Framer()
    pieces = [one for start in range(0, len(content), size) for one in framer.feed(content[start : start + size])]
    assert pieces == Framer().feed(content)
    assert all(message[0] >= 0x80 and message[1:-1].isascii() for message in pieces)
