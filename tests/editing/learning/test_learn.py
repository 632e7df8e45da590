import pytest

from app.editing.learning.learn import MidiLearn
from app.editing.learning.targets import SetListStep
from app.editing.session import Session
from app.keyboard.live.remote import StateUpdate
from models.errors import EKeysError
from models.instruments.catalog import INSTRUMENTS, instrument
from models.instruments.reach import Reach
from models.parameters.zones import Hand
from models.protocol.modes import KeyboardMode
from models.setups.setup import default_setup
from tests.editing.rig import QueueDispatcher
from tests.ui.support import FakeRemote


class Store:
    def __init__(self, models=None):
        self.models, self.is_full = models or {}, False

    def read(self, model):
        return dict(self.models.get(model, {}))

    def write(self, model, key, target):
        if self.is_full:
            raise EKeysError("The disk is full.")
        entries = self.models.get(model, {}) | {key: target}
        self.models[model] = {name: text for name, text in entries.items() if text}


class Controller:
    def __init__(self, model="e-96", store=None, session=None):
        self.session = session or Session(instrument(model), QueueDispatcher())
        if session is None:
            self.open(model)
        self.store, self.seconds, self.notices, self.steps = store or Store(), 0, [], []
        self.session.notice.connect(lambda text: self.notices.append(text))
        self.learn = MidiLearn(self.session, self.store, lambda: self.seconds)
        self.learn.stepped.connect(lambda by: self.steps.append(by))

    @property
    def editor(self):
        return self.session.editor

    def open(self, model):
        self.session.edit_offline(default_setup(instrument(model)), "")

    def move(self, number, *values, channel=0):
        for value in values:
            self.session.control_moved.emit(bytes([0xB0 | channel, number, value]))

    def bind(self, name, number):
        self.learn.start(name)
        self.move(number, 127, 0) if number == 64 else self.move(number, 5)
        self.seconds += 2

    def shown(self, name):
        return self.editor.parameter(name).scale.text(self.editor.shown(name))

    def plug_in(self, mode=None):
        self.editor.attach(FakeRemote(Reach(self.editor.model, mode)))
        return self.editor.remote

    def answer(self, values, **more):
        self.editor.receive(StateUpdate(self.editor.remote.serial, values, **more))
        waiting, self.editor.remote._waiting = self.editor.remote._waiting, []
        for done in waiting:
            done()
        self.session.dispatcher.run()


@pytest.fixture
def knobs():
    return Controller()


def test_a_turn_reaches_the_keyboard_as_one_undo_step(play):
    player = play().rest(read_all=True)
    knobs, before = Controller(session=player.session), player.editor.values["part.2.level"]
    knobs.bind("part.2.level", 20)
    assert not player.editor.history.done
    knobs.move(20, *range(30, 91))
    player.rest()
    assert player.machine.memory.values["part.2.level"] == bytes([90])
    knobs.seconds += 2
    knobs.move(20, 91, 92)
    assert len(player.editor.history.done) == 2
    player.document.undo(), player.document.undo()
    player.rest()
    assert player.machine.memory.values["part.2.level"] == before


@pytest.mark.parametrize(
    ("name", "expected"),
    [("keys.transpose", [40, 64, 88]), ("part.2.pan", [1, 64, 127]), ("reverb.level", [0, 64, 127])],
)
def test_a_knob_spans_the_range_with_the_middle_at_64(knobs, name, expected):
    knobs.bind(name, 20)
    for value, raw in zip((0, 64, 127), expected, strict=True):
        knobs.move(20, value)
        assert knobs.editor.shown(name) == bytes([raw])


@pytest.mark.parametrize("model", INSTRUMENTS)
def test_every_kind_of_parameter_that_can_be_learnt_moves(model):
    knobs = Controller(model)
    kinds = {one.key: one.name for one in knobs.editor.model.visible if knobs.learn.can_learn(one.name)}
    kinds = {key.rpartition(".")[2]: name for key, name in kinds.items() if key != "voice-reserve"}
    assert {"tone", "level"} <= kinds.keys()
    for name in kinds.values():
        knobs.bind(name, 20)
        seen = set()
        for value in (0, 127, 0, 64, 0, 127):
            knobs.move(20, value)
            seen.add(knobs.editor.shown(name))
        assert len(seen) > 1 or "Effects page" in knobs.notices[-1], (name, knobs.notices[-1])


def test_one_number_of_several_is_bound_alone(knobs):
    knobs.bind("part.4.scale-tuning:2", 20)
    knobs.bind("part.4.scale-tuning:5-quarter", 64)
    knobs.move(20, 127)
    knobs.move(64, 127, 0)
    assert knobs.shown("part.4.scale-tuning") == "0,63,0,0,-50,0,0,0,0,0,0,0"
    knobs.move(64, 127, 0)
    assert knobs.shown("part.4.scale-tuning") == "0,63,0,0,0,0,0,0,0,0,0,0"
    assert not any(map(knobs.learn.can_learn, ("part.4.scale-tuning", "part.4.scale-tuning:13", "part.4.level:1")))


def test_two_knobs_turned_together_do_not_flood_the_history(knobs):
    knobs.bind("reverb.level", 20)
    knobs.bind("reverb.time", 21)
    for value in range(40):
        knobs.move(20, value)
        knobs.move(21, value)
    assert len(knobs.editor.history.done) == 2


@pytest.mark.parametrize(
    ("values", "presses"),
    [
        ([127, 0, 127, 0, 127], 3),
        ([10, 40, 63, 65, 62, 66, 100, 127, 127, 70, 60, 64, 20, 0], 1),
        ([70, 20, 70], 2),
    ],
)
def test_each_press_of_a_pedal_toggles_a_switch(knobs, values, presses):
    knobs.bind("keys.layer.on", 64)
    knobs.move(64, *values)
    assert len(knobs.editor.history.done) == presses
    assert knobs.shown("keys.layer.on") == ("on" if presses % 2 else "off")


def test_the_press_that_is_learnt_does_nothing_else(knobs):
    knobs.learn.start(SetListStep.NEXT)
    knobs.move(11, 4, 30, 70, 127, 50, 0)
    assert knobs.steps == []
    knobs.move(11, 30, 90)
    assert knobs.steps == [1]


def test_buttons_with_no_release_and_program_changes_step_the_set_list(knobs):
    knobs.learn.start(SetListStep.NEXT)
    knobs.move(80, 127, 127, 127)
    knobs.learn.start(SetListStep.PREVIOUS)
    for program in (4, 4, 5, 4):
        knobs.session.control_moved.emit(bytes([0xC2, program]))
    assert knobs.steps == [1, 1, -1, -1]
    assert knobs.learn.taken == {(0, 80)}
    assert knobs.store.models["e-96"]["channel-3-program-5"] == "set-list.previous"


def test_what_is_no_knob_is_never_learnt(knobs):
    knobs.learn.start("reverb.level")
    for number in (0, 32, 6, 38, 96, 97, 98, 99, 100, 101, *range(120, 128)):
        knobs.move(number, 1)
    for message in (b"\xc0\x01", b"\x90\x40\x40", b"\xb0\x07", b""):
        knobs.session.control_moved.emit(message)
    assert (knobs.learn.waiting, knobs.learn.bindings) == ("reverb.level", {})
    knobs.learn.cancel()
    knobs.move(7, 1)
    assert not knobs.learn.bindings


def test_a_controller_has_one_target_on_its_own_channel(knobs):
    taken = []
    knobs.learn.changed.connect(lambda: taken.append(knobs.learn.taken))
    knobs.bind("reverb.level", 20)
    knobs.bind("reverb.time", 20)
    assert knobs.notices[-1] == "CC 20 on channel 1 is now bound to Reverb time. That replaces Reverb level."
    knobs.move(20, 9)
    knobs.move(20, 11, channel=1)
    assert (knobs.shown("reverb.level"), knobs.shown("reverb.time")) == ("64", "9")
    knobs.learn.forget("channel-1-cc-20")
    knobs.move(20, 12)
    assert (knobs.shown("reverb.time"), knobs.store.models) == ("9", {"e-96": {}})
    assert taken == [{(0, 20)}, {(0, 20)}, set()]


def test_an_unread_value_is_asked_for_once_and_then_moved(knobs):
    knobs.bind("reverb.level", 20)
    remote = knobs.plug_in()
    knobs.move(20, 1, 2, 3)
    assert (remote.wanted, remote.sent) == ([["reverb.level"]], [])
    knobs.answer({"reverb.level": b"\x55"})
    assert remote.sent[-1] == {"reverb.level": b"\x03"}
    knobs.session.document.undo()
    assert remote.sent[-1] == {"reverb.level": b"\x55"}


def test_an_unread_switch_is_toggled_from_what_the_keyboard_has(knobs):
    knobs.bind("part.2.rx-volume", 64)
    remote = knobs.plug_in()
    knobs.move(64, 127, 0)
    knobs.answer({"part.2.rx-volume": b"\x00"})
    assert remote.sent == [{"part.2.rx-volume": b"\x01"}]


def test_a_move_that_waits_is_dropped_with_the_keyboard(knobs):
    knobs.bind("reverb.level", 20)
    old = knobs.plug_in()
    knobs.move(20, 1)
    new = knobs.plug_in()
    new._waiting = old._waiting
    knobs.answer({"reverb.level": b"\x55"})
    assert new.sent == []


def test_a_refusal_is_said_once_for_a_turn():
    knobs = Controller("e-86")
    knobs.bind("chorus.rate", 20)
    remote = knobs.plug_in(KeyboardMode.ARRANGER)
    knobs.notices.clear()
    knobs.move(20, *range(50))
    assert remote.sent == []
    assert len(knobs.notices) == 1 and "cannot be set now" in knobs.notices[0]


def test_nothing_moves_while_the_user_is_being_asked(knobs):
    knobs.bind("reverb.level", 20)
    knobs.learn.is_paused = lambda: True
    knobs.move(20, 1)
    assert not knobs.editor.history.done


def test_a_binding_follows_the_hand():
    knobs = Controller("e-56")
    knobs.bind("part.4.level", 20)
    assert knobs.store.models == {"e-56": {"channel-1-cc-20": "right.level"}}
    remote = knobs.plug_in(KeyboardMode.ARRANGER)
    knobs.answer({"globals.upper.channel": b"\x06"})
    assert knobs.editor.hands[Hand.RIGHT] == "part.7"
    knobs.move(20, 33)
    knobs.answer({"part.7.level": b"\x64"})
    assert remote.sent == [{"part.7.level": bytes([33])}]
    assert knobs.learn.sources_of("part.7.level") and not knobs.learn.sources_of("part.4.level")


def test_stored_memory_is_never_bound_even_by_the_settings_file():
    knobs = Controller("e-56", Store({"e-56": {"channel-1-cc-20": "globals.upper.channel"}}))
    knobs.learn.start("globals.upper.channel")
    assert (knobs.learn.waiting, knobs.learn.bindings) == (None, {})


def test_bindings_are_kept_for_each_model(knobs):
    knobs.bind("reverb.level", 20)
    knobs.learn.start("reverb.time")
    knobs.open("e-09")
    assert (knobs.learn.taken, knobs.learn.waiting) == (set(), None)
    knobs.open("e-96")
    knobs.move(20, 3)
    assert knobs.shown("reverb.level") == "3"


def test_damaged_entries_are_skipped_and_stay():
    damaged = {
        "channel-17-cc-1": "reverb.level",
        "channel-1-cc-0": "reverb.level",
        "channel-1-cc-2": "right.nothing",
        "channel-1-program-1": "reverb.level",
        "junk": "?",
    }
    knobs = Controller(store=Store({"e-96": damaged | {"channel-1-cc-7": "reverb.time"}}))
    assert len(knobs.notices) == 1 and "skipped" in knobs.notices[0]
    knobs.bind("reverb.level", 20)
    assert knobs.learn.taken == {(0, 7), (0, 20)}
    assert damaged.items() <= knobs.store.models["e-96"].items()


def test_a_binding_that_cannot_be_stored_works_and_says_so(knobs):
    knobs.store.is_full = True
    knobs.bind("reverb.level", 20)
    assert knobs.notices[-1].endswith("It lasts only until E-Keys closes. The disk is full.")
    assert knobs.learn.taken == {(0, 20)}
