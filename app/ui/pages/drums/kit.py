"""Which parts play a drum map, and with which kit."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from app.editing.editor import Editor
from app.ui.page import Shell
from app.ui.panels.part_controls import shown_tone
from app.ui.widgets import Combo, Row, button, label, shown_text
from app.ui.widgets.binding import watch
from models.parameters.tones import GM2_KIT_BANK, drum_names
from models.setups.side_effects import drum_map


class KitLine(QWidget):
    # The part or its kit is another.
    changed = Signal()

    def __init__(self, editor: Editor, shell: Shell) -> None:
        super().__init__()
        self._editor, self._shell = editor, shell
        self._map_number = 1
        self._players: list[str] = []
        self.kit, self.player = label(role="heading"), label(tone="muted")
        self.players = Combo(self.tr("Part that plays this map"))
        self.players.setSizeAdjustPolicy(Combo.SizeAdjustPolicy.AdjustToContents)
        self.part_button = button("", self._open_part, "part")
        row = Row(self)
        row.setContentsMargins(2, 0, 0, 0)
        row.setSpacing(8)
        for widget in (self.kit, self.player, self.players, self.part_button):
            row.addWidget(widget)
        self.players.activated.connect(self._follow)
        names = (f"{owner}.{key}" for owner in editor.model.parts for key in ("rhythm", "tone", "tone-lsb"))
        watch(editor, names, self, self._follow)
        editor.roles_changed.connect(self._follow)
        editor.remote_changed.connect(self._follow)

    @property
    def owner(self) -> str | None:
        """The part on which the drums are heard."""
        return self._players[self.players.currentIndex()] if self._players else None

    def show_map(self, number: int) -> None:
        self._map_number = number
        self._follow()

    def drums(self) -> dict[int, str]:
        """With no part to say which kit, those of the standard one."""
        tone = shown_tone(self._editor, self.owner) if self.owner else None
        return drum_names(tone.program, tone.msb) if tone else drum_names(1)

    def caveat(self) -> str:
        """Why the names may not be those of the drums that sound, or nothing."""
        if self.owner is None:
            return self.tr("No part plays this map, so it cannot be heard. The names are those of the standard kit.")
        tone = shown_tone(self._editor, self.owner)
        if not self.drums():
            return self.tr("E-Keys has no list of this kit's drums. Click a key to hear it.")
        is_gm2 = tone is not None and tone.msb == GM2_KIT_BANK
        if tone and ((tone.msb and not is_gm2) or tone.lsb or not tone.name):
            nearest = self.tr("The names are those of the {0} kit nearest in number. This kit's drums may differ.")
            return nearest.format("GM2" if is_gm2 else "GS")
        return ""

    def needed(self) -> tuple[list[str], list[str]]:
        """What names the drums and sounds them, and what finds other parts that play the map."""
        first = [f"{self.owner}.{key}" for key in ("rhythm", "tone", "rx-channel")] if self.owner else []
        return first, [f"{owner}.rhythm" for owner in self._editor.model.parts]

    def _open_part(self) -> None:
        if self.owner:
            self._editor.select_part(self.owner)
        self._shell.show_page("part")

    def _follow(self) -> None:
        editor, roles = self._editor, self._editor.roles
        players = [owner for owner in roles if drum_map(editor.model, editor.values, owner) == self._map_number]
        titles = [roles[one].title for one in players]
        if titles != [self.players.itemText(index) for index in range(self.players.count())]:
            kept = next((owner for owner in (self.owner, editor.part) if owner in players), None)
            self._players = players
            self.players.clear()
            self.players.addItems(titles)
            self.players.setCurrentIndex(players.index(kept) if kept else 0)
        self.players.setVisible(len(players) > 1)
        if self.owner:
            self.kit.setText(shown_text(editor, f"{self.owner}.tone"))
            self.player.setText(self.tr("on {0}").format("" if len(players) > 1 else self.players.currentText()))
            self.part_button.setText(self.tr("Change kit…"))
            self.part_button.setToolTip(self.tr("Opens the Part page. A new kit resets this whole map."))
        else:
            self.kit.setText(self.tr("No kit"))
            self.player.setText("")
            self.part_button.setText(self.tr("Choose a part…"))
            self.part_button.setToolTip(
                self.tr("Opens the Part page. Set Drum part there, under Playing, to this map.")
            )
        self.changed.emit()
