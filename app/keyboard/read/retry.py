"""Asking again for what did not come, and knowing when to stop."""

from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

from app.keyboard.keyboard import TIMEOUTS, Keyboard
from models.errors import PortLost

Wanted = TypeVar("Wanted")

_SILENCES_BEFORE_A_CHECK = 3
# A keyboard that is there but keeps quiet about this many things in a row is not waited for so long.
_SILENCES_BEFORE_HURRYING = 9
_HURRIED_TIMEOUT = 0.06
_EXTRA_ROUNDS = 4
_GIVE_UP_COUNT, _GIVE_UP_SHARE = 12, 0.85


def retry(
    keyboard: Keyboard,
    wanted: Sequence[Wanted],
    ask: Callable[[Wanted, float], bool],
    has: Callable[[Wanted], bool],
    *,
    heard_before: bool = False,
    timeouts: Sequence[float] = TIMEOUTS,
) -> bool:
    """Asks for each thing that it does not have, in rounds. Returns whether any was ever answered.

    PortLost if the keyboard stops answering altogether.
    """
    heard, silences = heard_before, 0
    for timeout in _rounds(timeouts, lambda: sum(map(has, wanted))):
        lacking, unusable = [one for one in wanted if not has(one)], keyboard.unusable_replies
        for one in lacking:
            if has(one):
                continue
            if ask(one, timeout if silences < _SILENCES_BEFORE_HURRYING else _HURRIED_TIMEOUT):
                heard, silences = True, 0
                continue
            silences += 1
            if silences == _SILENCES_BEFORE_A_CHECK or silences % 100 == 0:
                if not keyboard.answers():
                    raise PortLost(
                        f"The {keyboard.model.name} stopped answering. Was it switched off, or a cable pulled out?"
                    )
                # The first few may be empty slots, so the last is tried before the whole kind is given up.
                if not heard and (one is wanted[-1] or not ask(wanted[-1], timeout)):
                    return False
                heard = True
        # An interface that damages every one of so many will do so again, and each further round takes minutes.
        left = sum(not has(one) for one in lacking)
        if keyboard.unusable_replies - unusable >= left >= max(_GIVE_UP_COUNT, _GIVE_UP_SHARE * len(lacking)):
            break
    return heard


def _rounds(timeouts: Sequence[float], count: Callable[[], int]) -> Iterator[float]:
    """Each round's time-out. There are a few more rounds for as long as each brings something."""
    yield from timeouts[:-1]
    for _ in range(1 + _EXTRA_ROUNDS):
        before = count()
        yield timeouts[-1]
        if count() <= before:
            return
