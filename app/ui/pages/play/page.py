"""The page itself: a panel for each hand, what they share, and the keys."""

from PySide6.QtGui import QResizeEvent, QShowEvent
from PySide6.QtWidgets import QBoxLayout, QHBoxLayout, QVBoxLayout, QWidget

from app.editing.document import Document
from app.editing.hands.edits import octave_name
from app.ui.page import Page, Shell
from app.ui.pages.play.hand_panel import HandPanel
from app.ui.pages.play.keys import Keys
from app.ui.pages.play.shared import EffectsCard, ScaleCard
from app.ui.pages.play.sounds import SoundsBar
from app.ui.pages.play.through import ThroughBar
from app.ui.widgets import PageHeader, PageScroll, bring_into_view, page_layout, reveal
from app.ui.widgets.binding import watch
from models.parameters.zones import Hand

_FROM_THE_LEFT = (Hand.LEFT, Hand.RIGHT, Hand.LAYER)
_SPACING = 8
# In a narrower page the effects and the scale go below the hands.
_WIDE = 1000
_LOW = 370
_ACROSS, _DOWN = QBoxLayout.Direction.LeftToRight, QBoxLayout.Direction.TopToBottom


class PlayPage(Page):
    tallest = 820

    def __init__(self, document: Document, shell: Shell) -> None:
        super().__init__(document, shell)
        editor = self.editor
        self.header, self.area = PageHeader(self.tr("Play")), PageScroll()
        self.sounds, self.through = SoundsBar(document, shell), ThroughBar(document)
        self.panels: dict[Hand, HandPanel] = {}
        self.effects, self.scale = EffectsCard(editor, self._open_effects), ScaleCard(editor, document.hand_scale)
        self.keys = Keys(editor, document.passing)
        self._lay_out()
        watch(editor, editor.hand_names, self, self._follow_hands)
        editor.remote_changed.connect(self._follow_remote)
        editor.performer.passing_changed.connect(self._refresh)
        if document.part_switcher:
            document.part_switcher.changed.connect(self._refresh)
        self._follow_hands()

    def reveal(self, name: str) -> QWidget | None:
        if name in self.scale.scale.names:
            bring_into_view(self.scale.presets)
            return self.scale.presets
        return self.through.reveal(name) or reveal(self, name)

    def showEvent(self, event: QShowEvent) -> None:
        self._want()

    def resizeEvent(self, event: QResizeEvent) -> None:
        is_wide = self.width() >= _WIDE
        self._middle.setDirection(_ACROSS if is_wide else _DOWN)
        self._shared.setDirection(_DOWN if is_wide else _ACROSS)
        for card in (self.effects, self.scale):
            card.setMaximumWidth(max(224, self.width() // 5) if is_wide else self.width())
            card.setMinimumWidth(card.maximumWidth() if is_wide else 0)
        self._shared.setStretchFactor(self.effects, int(not is_wide))
        # The keys and their bar stay in sight while the rest scrolls, unless they would leave it no room.
        holder = self._column if self.height() >= _LOW else self.area.body
        if holder.indexOf(self.keys) < 0:
            holder.addWidget(self.through)
            holder.addWidget(self.keys, 1)

    def _lay_out(self) -> None:
        column, body = page_layout(self), self.area.body
        self._middle, self._hands, self._shared = QHBoxLayout(), QHBoxLayout(), QVBoxLayout()
        column.addWidget(self.header)
        column.addWidget(self.sounds)
        self._column = column
        column.addWidget(self.area, 6)
        body.addLayout(self._middle, 4)
        column.addWidget(self.through)
        column.addWidget(self.keys, 1)
        self._middle.addLayout(self._hands, 1)
        self._middle.addLayout(self._shared)
        self._shared.addWidget(self.effects)
        self._shared.addWidget(self.scale, 1)
        for layout in (column, body, self._middle, self._hands, self._shared):
            layout.setSpacing(_SPACING)

    def _follow_hands(self) -> None:
        editor, hands = self.editor, self.editor.hands
        wanted = {hand: (owner, octave_name(editor, owner)) for hand, owner in hands.items()}
        shown = {hand: (panel.owner, panel.controls["octave"].name) for hand, panel in self.panels.items()}
        if wanted == shown:
            return
        had_focus = any(panel.isAncestorOf(self.focusWidget() or self) for panel in self.panels.values())
        for hand in [hand for hand in shown if shown[hand] != wanted.get(hand)]:
            retired = self.panels.pop(hand)
            retired.setParent(None)
            retired.deleteLater()
        for place, hand in enumerate(hand for hand in _FROM_THE_LEFT if hand in hands):
            if hand not in self.panels:
                self.panels[hand] = HandPanel(self.document, hand, hands[hand])
                self._hands.insertWidget(place, self.panels[hand], 1)
        self.setFocusProxy(self.panels[Hand.RIGHT].tone)
        if had_focus and not self.isAncestorOf(self.window().focusWidget() or self.window()):
            self.setFocus()
        self._refresh()
        self._want()

    def _follow_remote(self) -> None:
        self._follow_hands()
        self._refresh()
        self._want()

    def _refresh(self) -> None:
        editor = self.editor
        for panel in self.panels.values():
            panel.refresh()
        self.scale.refresh()
        self.keys.refresh()
        blind = self.tr("The {0} cannot be read. What you have not set here is shown at its default.")
        self.header.subtitle.setText(blind.format(editor.model.name) if editor.remote and not editor.can_read else "")

    def _want(self) -> None:
        if self.isVisible():
            editor = self.editor
            names = [name for hand in editor.hands for name in self.panels[hand].names]
            names += [*(box.name for box in self.effects.boxes.values()), *self.scale.scale.names]
            editor.want(list(dict.fromkeys([*editor.model.hand_channels.values(), *names, *editor.hand_names])))

    def _open_effects(self) -> None:
        """On the right hand, whichever hand was edited last: that is where effects are judged."""
        self.editor.select_part(self.editor.right_hand)
        self.shell.show_page("effects")
