import pytest

from app.library.pieces import piece_of
from app.library.store import Kind, Library, LibraryError, Order
from models.errors import BadValue
from models.instruments.catalog import E09, E56, E96, INSTRUMENTS, LX15E
from models.parameters.stored import moved
from models.setups.setup import Setup, default_setup
from tests.library.support import e09_bank, e56_bank, full_dump, setup_of


def names(entries):
    return [entry.name for entry in entries]


@pytest.mark.parametrize("setup", [*map(default_setup, INSTRUMENTS.values()), full_dump(), e56_bank(), e09_bank()])
def test_a_setup_comes_back_as_it_went_in(setup, data_folder):
    with Library() as library:
        entry = library.add(setup, "One", origin="here", original=b"\xf0 as it came").entry
    with Library(data_folder / "library.sqlite") as library:
        assert library.search() == [entry]
        assert (entry.model, entry.origin) == (setup.model, "here")
        assert library.setup(entry.id) == setup
        assert library.original(entry.id) == (b"\xf0 as it came", ".syx")


def test_the_order_of_the_values_does_not_hide_a_duplicate(library):
    dump = full_dump()
    first = library.add(dump, "First", tags=["a"])
    second = library.add(Setup(model=dump.model, values=dict(reversed(dump.values.items()))), "Second", tags=["b"])
    assert (first.duplicate, second.duplicate, second.entry.id) == (False, True, first.entry.id)
    assert second.entry.tags == ("a", "b")
    assert names(library.search("second")) == ["First"]
    assert not library.add(full_dump("drum.2.127.level=1"), "Third").duplicate


@pytest.mark.parametrize("bank", [e56_bank(), e09_bank()])
def test_a_program_in_another_slot_is_a_duplicate(library, bank):
    one, other = bank.instrument.memory.items[:2]

    def added(item, packets):
        return library.add(Setup(model=bank.model, stored={item.key: packets}), item.label)

    assert added(one, bank.stored[one.key]).entry.kind is Kind.USER_PROGRAM
    assert added(other, moved(bank.stored[one.key], one, other)).duplicate
    assert not added(other, bank.stored[other.key]).duplicate


@pytest.mark.parametrize("kind", [Kind.PART, Kind.TUNING])
def test_the_same_piece_from_another_part_is_a_duplicate(library, kind):
    values = full_dump("part.3.scale-tuning=just").values
    added = [library.add(piece_of(E96, values, kind, f"part.{number}"), "Piece") for number in (1, 2, 3)]
    assert [one.duplicate for one in added] == [False, True, False]
    assert {one.entry.kind for one in added} == {kind}


def test_one_value_on_another_part_is_not_a_duplicate(library):
    library.add(setup_of("part.1.level=90"), "One")
    assert not library.add(setup_of("part.2.level=90"), "Two").duplicate


def test_the_same_effect_bytes_of_another_family_are_not_a_duplicate(library):
    values = {"mfx.type": b"\x01\x00", "mfx.1": b"\x05"}
    library.add(Setup(model=E09.id, values=values), "E-09")
    assert not library.add(Setup(model=LX15E.id, values=values), "Piano").duplicate


def test_nothing_and_the_wrong_kind_are_refused(library):
    with pytest.raises(BadValue, match="nothing to keep"):
        library.add(Setup(model=E56.id), "Empty")
    with pytest.raises(BadValue, match="not a single part"):
        library.add(full_dump(), "Dump", Kind.PART)
    assert library.search() == []


@pytest.fixture
def filled(library):
    library.add(full_dump("part.2.tone=Detuned Or.1", "reverb.macro=Plate"), "Café Müller", tags=["Gig"])
    library.add(setup_of("part.1.tone=Piano 2", "part.1.level=1"), "100% 'live'")
    library.add(setup_of("mfx.type=Phaser", model=E09), "Swirl 2")
    library.add(e56_bank().changed({"user.11.upper.tone": bytes([104])}), "Bank")
    return library


@pytest.mark.parametrize(
    ("words", "found"),
    [
        ("cafe mul", ["Café Müller"]),
        ("ller", ["Café Müller"]),
        ("gig", ["Café Müller"]),
        ("detuned or.", ["Café Müller"]),
        ("plate detu", ["Café Müller"]),
        ("piano 2", ["100% 'live'"]),
        ("phaser", ["Swirl 2"]),
        ("phaser 2", ["Swirl 2"]),
        ("e09", ["Swirl 2"]),
        ("sitar", ["Bank"]),
        ("%", ["100% 'live'"]),
        ("'live'", ["100% 'live'"]),
        ("plate phaser", []),
    ],
)
def test_search_goes_by_name_tags_and_content(filled, words, found):
    assert names(filled.search(words)) == found


@pytest.mark.parametrize(
    "words",
    [
        '"',
        "*",
        "_",
        "plate OR phaser",
        "NOT phaser",
        "label:bank",
        "NEAR(a b)",
        "'; DROP TABLE entries; --",
        "\0(",
        "\udcff^",
    ],
)
def test_search_syntax_is_only_text(filled, words):
    assert filled.search(words) == []
    if words.isprintable():
        assert filled.search(words, kind=Kind.SETUP) == []
        entry = filled.add(setup_of("part.9.level=3"), words).entry
        assert (entry.name, filled.search(words)) == (words, [entry])


def test_a_pasted_page_of_words_is_searched(filled):
    assert names(filled.search("swirl " * 5000)) == ["Swirl 2"]


def test_filters_and_orders(filled):
    filled.describe(2, rating=4)
    assert names(filled.search(kind=Kind.BACKUP)) == ["Bank", "Café Müller"]
    assert names(filled.search(model="E09")) == ["Swirl 2"]
    assert names(filled.search(tag="Gig")) == ["Café Müller"]
    assert filled.search(tag="Gi") == []
    assert names(filled.search(rating=3)) == names(filled.search(order=Order.RATING))[:1] == ["100% 'live'"]
    assert names(filled.search(order=Order.NAME)) == ["100% 'live'", "Bank", "Café Müller", "Swirl 2"]


def test_tags_that_differ_in_case_are_one(filled):
    filled.describe(2, tags=["GIG"])
    [tag] = filled.tags()
    assert len(filled.search(tag=tag)) == 2


def test_a_listing_is_the_search_fetched_late(library):
    with library.transaction():
        for number in range(250):
            library.add(Setup(model=E96.id, values={"part.1.tone": bytes(divmod(number, 128))}), f"Entry {number}")
    assert list(library.listing("entry", order=Order.NAME)) == library.search("entry", order=Order.NAME)
    listing = library.listing()
    library.delete([1])
    library.purge([1])
    assert (listing[-1].headline, listing[-3:-1]) == ("It has been deleted for good.", library.search()[-2:])


def test_a_description_is_kept_and_searched(filled):
    entry = filled.describe(3, name="Whirl", tags=["a, B", "b"], notes="For the\nencore")
    assert (entry.name, entry.tags, entry.notes) == ("Whirl", ("a", "B"), "For the\nencore")
    assert (filled.search("encore"), filled.search("swirl")) == ([entry], [])
    for wrong in ({"name": " "}, {"rating": 6}):
        with pytest.raises(BadValue):
            filled.describe(3, **wrong)
    assert filled.entry(3) == entry


def test_saving_over_keeps_the_history(library):
    old, new = setup_of("part.1.tone=Flute"), setup_of("part.1.tone=Oboe")
    entry = library.add(old, "Wind", original=b"old").entry
    assert library.save_over(entry.id, new)
    assert not library.save_over(entry.id, new)
    latest, first = library.history(entry.id)
    assert (library.setup(entry.id), library.setup(entry.id, first.id)) == (new, old)
    assert (library.original(entry.id), library.search("flute")) == (None, [])
    assert library.revert(entry.id, first.id)
    assert (library.setup(entry.id), library.original(entry.id).content) == (old, b"old")
    assert library.setup(entry.id, latest.id) == new


def test_the_bin(filled):
    filled.delete([1, 2])
    assert (len(filled.search()), len(filled.search(in_bin=True))) == (2, 2)
    filled.undelete([1])
    filled.purge([1, 2])
    assert (len(filled.search()), filled.search(in_bin=True)) == (3, [])
    with pytest.raises(LibraryError, match="no entry 2"):
        filled.setup(2)


def test_a_duplicate_brings_its_twin_out_of_the_bin(filled):
    filled.delete([2])
    assert not filled.add(filled.setup(2), "Again").entry.in_bin


def test_an_id_is_never_used_again(filled):
    filled.delete([4])
    filled.purge([4])
    assert filled.add(e09_bank(), "New").entry.id == 5


def test_set_lists_keep_their_order_and_lose_what_is_purged(filled):
    gig = filled.set_lists.create("Friday")
    filled.set_lists.arrange(gig.id, [3, 1, 2, 3])
    filled.delete([1])
    filled.purge([1])
    filled.set_lists.rename(gig.id, "Saturday")
    assert (filled.set_lists.all(), filled.set_lists.steps(gig.id)) == ([(gig.id, "Saturday")], [3, 2, 3])
    filled.set_lists.delete(gig.id)
    assert (filled.set_lists.all(), len(filled.search())) == ([], 3)
