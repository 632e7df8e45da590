"""How a hand is switched and moved by octaves, and the one scale of all that the hands play."""

from collections.abc import Collection
from enum import Enum, auto

from app.editing.editor import Editor
from models.effects.effect_routing import inserted_with_sends, is_inserted
from models.parameters import tunings
from models.parameters.effects import THRU
from models.parameters.parameter import Values
from models.parameters.zones import Hand

_ON = b"\x01"
# The hands that a sound switches on and off, each with the player's word for that.
SWITCHED_HANDS = {Hand.LAYER: "layer", Hand.LEFT: "split"}
_HAND_WORDS = {"cutoff": "brightness", "key-shift": "octave", "coarse-tune": "octave", "mfx": "effect"}


class Switching(Enum):
    # By `Hand.setting("on")`, which counts while the keys are passed through.
    LOCAL = auto()
    # By `PartSwitcher`, under the name of the part's role.
    ARRANGER = auto()
    PANEL = auto()


def switching(editor: Editor) -> Switching:
    model = editor.model
    if editor.performer.is_passing or (model.local_control and not model.arranger):
        return Switching.LOCAL
    return Switching.ARRANGER if model.arranger and model.arranger.part_switches else Switching.PANEL


def is_on(editor: Editor, hand: Hand) -> bool:
    """Whether keys that are passed through play it."""
    return hand in editor.hands and editor.shown(hand.setting("on")) == _ON


def along_with_tone(editor: Editor, hand: Hand) -> Values:
    """Whoever chooses a tone for the layer or the left hand wants to hear it."""
    return {hand.setting("on"): _ON} if hand is not Hand.RIGHT and switching(editor) is Switching.LOCAL else {}


def along_with_effect(editor: Editor, setting: Values) -> Values:
    """Whoever chooses an effect that no hand goes through wants to hear it, on all but the left hand."""
    model, hands, after = editor.model, editor.hands, {**editor.values, **setting}
    if setting.get("mfx.type", THRU) == THRU or any(is_inserted(model, editor.values, one) for one in hands.values()):
        return {}
    # The right hand last, since its sends are the ones to keep.
    owners = (hands[hand] for hand in (Hand.LAYER, Hand.RIGHT) if hand in hands)
    return {name: data for owner in owners for name, data in inserted_with_sends(model, after, owner).items()}


def needs_passing(editor: Editor) -> bool:
    """Whether a layer or a left hand is switched on that only passing the keys through can play."""
    return bool(hands_on(editor)) and switching(editor) is Switching.LOCAL and not editor.performer.is_passing


def hands_on(editor: Editor) -> list[Hand]:
    """Besides the right."""
    return [hand for hand in SWITCHED_HANDS if is_on(editor, hand)]


def switch_advice(editor: Editor, were_on: Collection[Hand] = ()) -> str:
    """What is left for the player to do before a sound's layer and split are as it has them."""
    if needs_passing(editor):
        verb = "finish the check" if editor.performer.local_off else "press Play through E-Keys"
        return f"For its layer or split, {verb} on the Play page."
    now = hands_on(editor)
    moves = [
        f"the {word} {'on' if hand in now else 'off'}"
        for hand, word in SWITCHED_HANDS.items()
        if hand in (*now, *were_on)
    ]
    is_on_panel = moves and switching(editor) is Switching.PANEL
    return f"On the {editor.model.name}'s panel, switch {' and '.join(moves)}." if is_on_panel else ""


def octave_name(editor: Editor, owner: str) -> str:
    """Coarse tune goes by channel message, and so reaches a mode that takes no key shift."""
    shift = f"{owner}.key-shift"
    return shift if editor.is_in_reach(shift) else f"{owner}.coarse-tune"


def hand_label(editor: Editor, name: str) -> str:
    """As the Play page has it: "Right hand brightness" for "Part 4 cutoff"."""
    parameter = editor.parameter(name)
    hand = next((hand for hand, owner in editor.hands.items() if owner == parameter.owner), None)
    return f"{hand.label} {_HAND_WORDS.get(parameter.key, parameter.key)}" if hand else parameter.full_label


class HandScale:
    def __init__(self, editor: Editor) -> None:
        self._editor = editor
        # Several maqams tune the same keys, so the latest choices decide what a tuning is called.
        self._chosen: dict[bytes, tuple[str, int]] = {}

    @property
    def names(self) -> list[str]:
        return [f"{owner}.scale-tuning" for owner in self._editor.hands.values()]

    @property
    def is_shared(self) -> bool:
        return len({self._editor.shown(name) for name in self.names}) == 1

    def named(self) -> tuple[str, int] | None:
        """The preset and the tonic that all the hands have."""
        if not (self.is_shared and all(map(self._editor.is_editable, self.names))):
            return None
        data = self._editor.shown(self.names[0]) or b""
        return self._chosen.get(data) or tunings.identify(data)

    def choose(self, preset: str, tonic: int | None = None) -> None:
        """As one undo step, once it is known which parts the hands play. With no `tonic`, in the preset's own key."""
        editor, text = self._editor, f"{preset.capitalize()} scale"
        data = tunings.to_data(tunings.preset(preset, tonic))
        self._chosen[data] = (preset, tunings.home_key(preset) if tonic is None else tonic)

        def change() -> None:
            editor.edit(dict.fromkeys(self.names, data), text)

        editor.read_first.then(text, lambda: editor.hand_names, change, key=self, overwrites=False)
