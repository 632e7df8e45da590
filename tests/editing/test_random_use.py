"""Seeded random use, checked against a plain account of what the keyboard, the files and each program should hold."""

import random

import pytest

from app.editing.audition import Subject
from app.files.reader import read_file
from models.errors import PortLost
from models.protocol.modes import GS_RESET
from models.setups.setup import record_fields

STEPS, PROGRAMS = 70, 6
PLAIN = ("part.1.level", "part.2.level", "part.2.pan", "part.3.reverb", "reverb.time")
WATCHED = (*PLAIN, "reverb.macro", "reverb.level", "part.2.tone")
MUTED = ("part.1", "part.2", "part.5")
MUTED_LEVELS = [f"{owner}.level" for owner in MUTED]


class RandomUse:
    """`expected` is what the user last saw of the watched values, and `programs` what each program should hold."""

    def __init__(self, player, seed):
        self.player, self.chance, self.log = player, random.Random(seed), []
        self.machine, self.is_readable = player.machine, player.model.readable
        self.has_bank = player.model.id == "e-56"
        self.saved, self.steps = {}, []
        self.begin()

    def begin(self):
        player = self.player
        player.editor.want(WATCHED)
        if self.has_bank:
            player.read_programs(PROGRAMS)
        player.rest()
        self.start = self.shown()
        self.untouched = {name: data for name, data in self.machine.values.items() if not self.may_change(name)}
        self.stored_at_start = dict(self.machine.stored)
        self.keys = [slot.key for slot in player.document.bank.slots[:PROGRAMS]] if self.has_bank else []
        # By the step of the history that led to it: the values, and each program's tempo and place in the order.
        self.order = list(range(len(self.keys)))
        self.places = dict(enumerate(self.keys))
        self.tempos = {number: self.tempo(key) for number, key in self.places.items()}
        self.marks = {number: self.mark(key) for number, key in self.places.items()}
        self.states = {None: self.state()}

    def may_change(self, name):
        """A kit reloads its part's drum map."""
        drum_map = f"drum.{self.machine.values['part.2.rhythm'][0]}"
        return name in WATCHED or name.startswith(("reverb.", "part.2.tone", drum_map))

    def shown(self):
        editor = self.player.editor
        return {name: editor.shown(name) for name in WATCHED}

    def held(self):
        return {name: self.machine.values[name] for name in WATCHED}

    def fields(self, key):
        return {
            name.split(".", 2)[2]: data
            for name, data in record_fields(self.player.model, key, self.machine.stored[key]).items()
        }

    def tempo(self, key):
        return self.fields(key)["tempo"]

    def mark(self, key):
        return self.fields(key) | {"tempo": None}

    def state(self):
        return self.shown(), dict(self.tempos), list(self.order)

    def last_step(self):
        done = self.player.document.history.done
        return id(done[-1]) if done else None

    def note_step(self):
        # Held on to, so that no later step gets the same `id`.
        self.steps += self.player.document.history.done[-1:]
        self.states[self.last_step()] = self.state()

    def settle(self):
        """A change may wait for a read, and an audition counts as a step once it is kept."""
        self.player.run_until(lambda: not self.player.editor.read_first.waiting)
        if self.player.document.audition.is_on:
            self.player.document.audition.keep()
            self.note_step()

    def play(self):
        actions = [self.edit] * 3 + [self.macro, self.undo, self.undo, self.redo, self.switch, self.audition]
        actions += [self.mute, self.save, self.lose_cable, self.quit, self.check, self.pause]
        actions += [self.edit_program, self.edit_program, self.move, self.move, self.write] * self.has_bank
        for _ in range(STEPS):
            action = self.chance.choice(actions)
            self.log.append(action.__name__)
            action()
        self.check()
        self.quit()

    def pause(self):
        self.player.run_for(self.chance.uniform(0.01, 0.6))

    def make(self, changes):
        self.player.editor.edit(changes)
        self.settle()
        assert changes.items() <= self.player.editor.values.items()
        self.note_step()

    def edit(self):
        self.make({self.chance.choice(PLAIN): bytes([self.chance.randint(1, 127)])})

    def macro(self):
        self.make({"reverb.macro": bytes([self.chance.randrange(8)])})

    def edit_program(self):
        number, tempo = self.chance.choice(list(self.places)), bytes([self.chance.randint(40, 200)])
        self.tempos[number] = tempo
        self.make({f"{self.places[number]}.tempo": tempo})

    def move(self):
        old, new = self.chance.sample(range(PROGRAMS), 2)
        self.player.document.bank.move([old], new)
        self.order.insert(new, self.order.pop(old))
        self.note_step()

    def write(self):
        player, is_cut = self.player, self.chance.random() < 0.3

        def cut():
            player.run_for(self.chance.uniform(0.05, 1.5))
            player.unplug()

        result = player.write_bank(meanwhile=cut if is_cut else lambda: None)
        if result and is_cut:
            if not isinstance(result, PortLost) and not result.has_failed:
                assert [self.mark(key) for key in self.keys] == [self.marks[number] for number in self.order]
            self.return_cable()
            result = player.write_bank()
        assert result is None or (result.is_verified and not result.has_failed)
        self.places = {number: self.keys[row] for row, number in enumerate(self.order)}
        self.check()

    def go(self, move):
        move()
        values, self.tempos, self.order = (one.copy() for one in self.states[self.last_step()])
        self.player.editor.want(WATCHED)
        self.player.rest() if not all(map(self.player.editor.is_editable, WATCHED)) else None
        assert self.shown() == values

    def undo(self):
        self.go(self.player.document.undo)

    def redo(self):
        self.go(self.player.document.redo)

    def switch(self):
        sides, before = self.player.document.sides, self.shown()
        for _ in range(times := self.chance.choice([1, 2])):
            sides.switch()
            self.settle()
            self.note_step()
        assert times == 1 or self.shown() == before

    def audition(self):
        audition, before, chance = self.player.document.audition, self.shown(), self.chance
        is_effects = chance.random() < 0.5
        for _ in range(chance.randint(1, 5)):
            tried = chance.choice([{"part.2.tone": bytes([0, chance.randrange(100)])}, {"part.2.pan": b"\x11"}])
            if is_effects:
                audition.try_effects({"reverb.macro": bytes([chance.randrange(8)])})
            else:
                audition.try_values(Subject("entry", "An entry"), lambda tried=tried: tried)
            self.player.run_until(lambda: not audition.is_waiting)
            chance.choice([audition.switch, audition.toggle_dry, self.pause])()
            self.player.run_until(lambda: not audition.is_waiting)
        if chance.random() < 0.5:
            audition.cancel()
            assert self.shown() == before
        else:
            self.settle()

    def mute(self):
        self.player.editor.silence(self.chance.sample(MUTED, 2))
        self.player.editor.want(["part.5.level"])
        if self.player.model.local_control:
            self.player.editor.performer.set_local_control(1, False)

    def save(self):
        self.player.answers = [lambda choices: choices[0]]
        if self.player.gate.save():
            saved = read_file(self.player.path).setup
            assert not saved.stored and self.holds(saved, self.shown())
            self.saved = self.shown()
        self.player.answers = []

    def holds(self, setup, values):
        return all(setup.values.get(name, self.player.model.defaults[name]) == data for name, data in values.items())

    def lose_cable(self):
        self.player.unplug()
        for _ in range(self.chance.randrange(3)):
            self.chance.choice([self.edit, self.edit_program] if self.has_bank else [self.edit])()
        self.return_cable()
        self.check()

    def return_cable(self):
        player, before = self.player, self.shown()
        steps, held = len(player.document.history.done), dict(self.machine.values)
        player.plug_in()
        player.editor.want([*WATCHED, *(f"{key}.tempo" for key in self.keys)])
        player.rest()
        unasked = {name for name, data in self.machine.values.items() if held[name] != data}
        assert all(name in MUTED_LEVELS and (held[name] == b"\x00" or not self.is_readable) for name in unasked)
        assert (self.shown(), len(player.document.history.done)) == (before, steps)
        player.document.unsent.send()

    def check(self):
        self.player.editor.silence(())
        self.player.rest()
        self.check_keyboard(self.shown())

    def check_keyboard(self, shown):
        machine = self.machine
        assert self.held() == shown
        assert {name: machine.values[name] for name in self.untouched} == self.untouched
        for number, key in self.places.items():
            assert (self.tempo(key), self.mark(key)) == (self.tempos[number], self.marks[number])
        assert all(machine.stored[key] == held for key, held in self.stored_at_start.items() if key not in self.keys)
        assert machine.breaches == {}

    def quit(self):
        player, sides, shown = self.player, self.player.document.sides, self.shown()
        edited = [shown] * sides.is_edited + [shown | sides.other_values()] * sides._state.is_other_edited
        is_unwritten = [self.places[number] for number in self.order] != self.keys
        player.files.clear()
        player.answers = [lambda choices: choices[0]] * 3
        assert player.quit()
        player.answers = []
        self.check_keyboard(shown)
        assert self.machine.arranger.local_control
        files = [read_file(path).setup for path in {*player.files, player.path} if path.exists()]
        for side in edited:
            side = {name: side[name] for name in WATCHED}
            assert side in (self.start, self.saved) or any(self.holds(one, side) for one in files if one.values)
        assert is_unwritten <= any(one.stored for one in files)
        if not self.is_readable:
            self.machine.memory.reset(GS_RESET)
        player.path.unlink(missing_ok=True)
        player.start()
        self.begin()


@pytest.mark.exhaustive
@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("model", ["e-56", "e-96", "e-09", "dp90e"])
def test_nothing_is_lost_unasked_and_no_untouched_program_changes(play, model, seed):
    use = RandomUse(play(model, seed=0 if model == "dp90e" else seed + 1), seed)
    try:
        use.play()
    except AssertionError as fault:
        fault.add_note(" ".join(use.log))
        raise
