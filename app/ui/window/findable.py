"""All that Find can find, and what choosing each does."""

from collections.abc import Callable, Iterator
from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QMenu, QMenuBar

from app.editing.audition import Subject
from app.editing.document import Document
from app.editing.hands.edits import along_with_tone, hand_label, octave_name
from app.editing.history import View
from app.ui.dialogs.finder import Result
from app.ui.widgets import Card, bring_into_view
from app.ui.window.pages import PageStack, page_for, pages_of
from models import finding
from models.effects import effect_settings
from models.errors import EKeysError
from models.parameters import tunings
from models.parameters.parameter import Area, Values
from models.parameters.tones import Tone
from models.parameters.zones import HAND_KEYS, Hand
from models.setups.side_effects import drum_map
from models.setups.values import tone_changes

_HAND_KEYS = ("level", "cutoff", "reverb", "chorus", "attack", "release")
_MOST_ENTRIES = 20


class Findable(QObject):
    def __init__(self, document: Document, pages: PageStack, menu_bar: QMenuBar) -> None:
        super().__init__()
        self._document, self._editor, self._model = document, document.editor, document.editor.model
        self._pages, self._menu_bar = pages, menu_bar

    def results(self) -> Iterator[Result]:
        for source in (self._places, self._hands, self._commands, self._scales, self._effects, self._tones):
            yield from source()
        yield from self._settings()

    def for_words(self, typed: str) -> list[Result]:
        """What is too many to list beforehand."""
        return [*self._tones_for_a_hand(typed), *self._entries(typed)]

    def _tones_for_a_hand(self, typed: str) -> list[Result]:
        """As in "left hand flute"."""
        editor, tones = self._editor, self._model.tones.of_kind(kits=False)
        for hand, owner in editor.hands.items():
            named = finding.spaced(hand.label)
            rests = [one.replace(named, " ") for one in finding.readings(typed) if named in one and one != named]
            if rests and not drum_map(self._model, editor.values, owner):
                places = finding.matching(rests[0].replace(" on ", " "), [f"{one.name} {one.family}" for one in tones])
                return [self._tone(owner, tones[place], self.tr("Tone")) for place in places]
        return []

    def _entries(self, typed: str) -> list[Result]:
        """A library that cannot be opened says so on its own page."""
        try:
            library = self._pages.shell.library()
            found = {one.id: one for words in finding.readings(typed) for one in library.listing(words)[:_MOST_ENTRIES]}
        except EKeysError:
            return []
        kind, outcome = self.tr("Library"), self.tr("Show it in the library")
        return [Result(one.name, kind, outcome, partial(self._show_entry, one.id)) for one in found.values()]

    def _go(self, key: str) -> str:
        title = next(kind.title for kind in pages_of(self._model) if kind.key == key)
        return self.tr("Go to the {0} page").format(title)

    def _places(self) -> Iterator[Result]:
        model, shell, page = self._model, self._pages.shell, self.tr("Page")
        for kind in pages_of(model):
            yield Result(kind.title, page, self._go(kind.key), partial(shell.show_page, kind.key))
        views = {View.SET_LISTS: self.tr("Set lists")} | ({View.BANK: self.tr("Program bank")} if model.memory else {})
        for view, title in views.items():
            yield Result(title, page, self._go("library"), partial(shell.show_view, view))
        for title in (self.tr("Save sound"), self.tr("Bring back last sound")):
            yield Result(title, self.tr("Button"), self._go("play"), partial(shell.show_page, "play"))
        cards = {mode.label: self.tr("Modes") for mode in model.modes}
        if model.local_control:
            cards[self.tr("Local Control")] = self.tr("Local Control")
        for title, card in cards.items():
            yield Result(title, self.tr("Setting"), self._go("system"), partial(self._show_card, "system", card))
        yield Result(
            self.tr("Scale"), self.tr("Setting"), self._go("play"), partial(self._show_card, "play", self.tr("Scale"))
        )

    def _hands(self) -> Iterator[Result]:
        editor, kind, outcome = self._editor, self.tr("Setting"), self._go("play")
        for hand, owner in editor.hands.items():
            tone = f"{owner}.tone"
            yield Result(self.tr(hand.label), kind, outcome, partial(self._show, "play", tone), "tone", tone)
            for name in (*(f"{owner}.{key}" for key in _HAND_KEYS), octave_name(editor, owner)):
                show = partial(self._show, "play", name)
                yield Result(hand_label(editor, name), kind, outcome, show, name.rpartition(".")[2], name)

    def _commands(self) -> Iterator[Result]:
        menus, pages = self._menu_bar.findChildren(QMenu), {kind.title for kind in pages_of(self._model)}
        openers = [menu.menuAction() for menu in menus]
        for menu in menus:
            heading = _plain(menu.title())
            for action in menu.actions():
                text = _plain(action.text())
                if not (text and action.isVisible() and action.isEnabled()) or action in openers or text in pages:
                    continue
                outcome = self.tr("Do it")
                if action.isCheckable():
                    outcome = self.tr("Turn it off") if action.isChecked() else self.tr("Choose it")
                if keys := action.shortcut().toString(QKeySequence.SequenceFormat.NativeText):
                    outcome = f"{outcome} ({keys})"
                title = text if menu.parent() is self._menu_bar else f"{heading}: {text}"
                yield Result(title, self.tr("Command"), outcome, action.trigger)

    def _scales(self) -> Iterator[Result]:
        for preset in tunings.PRESETS:
            outcome, do = self._if_in_reach(
                self._document.hand_scale.names[0],
                self.tr("Tune all the hands to it"),
                partial(self._choose_scale, preset),
            )
            words = "tuning maqam" if preset in tunings.MAQAMS else "tuning temperament"
            yield Result(self.tr(preset.capitalize()), self.tr("Scale"), outcome, do, words)

    def _effects(self) -> Iterator[Result]:
        model, tries = self._model, self.tr("Try it on the keyboard")
        for effect in reversed(effect_settings.effects_of(model)):
            title, chooser = effect_settings.effect_title(model, effect), effect_settings.TYPE_NAMES[effect]
            for kind, settings in (
                (self.tr("{0} type"), effect_settings.types(model, effect)),
                (self.tr("{0} preset"), effect_settings.presets(model, effect)),
            ):
                for one in settings:
                    outcome, do = self._if_in_reach(chooser, tries, partial(self._try_effect, chooser, one.values))
                    yield Result(one.name, kind.format(title), outcome, do, "effect")

    def _tones(self) -> Iterator[Result]:
        """Each goes to the part in view that can play it."""
        editor, model = self._editor, self._model
        is_in_view = self._pages.key != "play" or editor.part in editor.hands.values()
        owners = [*([editor.part] if is_in_view else []), editor.right_hand, *editor.roles]
        for kits, kind in ((False, self.tr("Tone")), (True, self.tr("Drum kit"))):
            if owner := next((one for one in owners if bool(drum_map(model, editor.values, one)) == kits), None):
                yield from (self._tone(owner, tone, kind) for tone in model.tones.of_kind(kits=kits))

    def _tone(self, owner: str, tone: Tone, kind: str) -> Result:
        tries = self.tr("Try it on {0}").format(self._editor.roles[owner].title)
        outcome, do = self._if_in_reach(f"{owner}.tone", tries, partial(self._try_tone, owner, tone))
        return Result(tone.name, kind, outcome, do, tone.family)

    def _settings(self) -> Iterator[Result]:
        """The part that is being edited comes first, and then the plainest."""
        editor, model, kind = self._editor, self._model, self.tr("Setting")
        roles = {owner: f"{role.name} {role.part.role}" for owner, role in editor.roles.items()}
        lacking = {hand.setting(key) for hand in Hand if not model.has_hand(hand) for key in HAND_KEYS}
        switches = {hand.setting("on") for hand in Hand}
        outcomes = {page.key: self._go(page.key) for page in pages_of(model)}
        for one in sorted(model.visible, key=lambda one: (one.owner != editor.part, one.key.count("."))):
            if one.name in lacking:
                continue
            meant, page = editor.parameter(one.name), page_for(model, one)
            is_minor = one.area is not Area.SETUP or (one.owner in roles and one.owner != editor.part)
            show, words = partial(self._show, page, one.name), f"{one.name} {roles.get(one.owner, '')}"
            title = meant.label if one.local else meant.full_label
            if one.name in switches:
                title = self.tr("{0} on or off").format(title)
            if one.key == "bend.pitch":
                title = self.tr("{0} bend range").format(one.title)
            yield Result(title, kind, outcomes[page], show, words, one.name, is_minor)

    def _if_in_reach(self, name: str, outcome: str, do: Callable[[], object]) -> tuple[str, Callable[[], object]]:
        if self._editor.is_in_reach(name):
            return outcome, do
        return self.tr("Not in this mode: see why"), partial(self._pages.shell.notify, self._editor.mode_advice)

    def _show(self, key: str, name: str) -> None:
        self._pages.show_page(key).reveal(name)

    def _show_card(self, key: str, title: str) -> None:
        for card in self._pages.show_page(key).findChildren(Card):
            if card.accessibleName() == title:
                bring_into_view(card)

    def _show_entry(self, entry_id: int) -> None:
        self._pages.show_page("library").show_entry(entry_id)

    def _choose_scale(self, preset: str) -> None:
        self._document.hand_scale.choose(preset)
        self._show("play", self._document.hand_scale.names[0])

    def _try_effect(self, chooser: str, values: Values) -> None:
        self._show("effects", chooser)
        self._pages.shell.show_page("effects")
        self._document.audition.try_effects(values)

    def _try_tone(self, owner: str, tone: Tone) -> None:
        editor, name, role = self._editor, f"{owner}.tone", self._editor.roles[owner]
        title = self.tr("{0} on {1}").format(tone.name, role.part.title)

        def changes() -> Values:
            along = along_with_tone(editor, role.hand) if role.hand else {}
            return {**tone_changes(editor.model, owner, tone, editor.values), **along}

        if not (self._pages.page and self._pages.page.reveal(name)):
            self._show("part", name)
        self._document.audition.try_values(Subject(name, title), changes)


def _plain(text: str) -> str:
    return "&".join(part.replace("&", "") for part in text.split("&&"))
