"""One effect: its list of settings, its plot and its controls."""

from typing import cast

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QSizePolicy, QWidget

from app.editing.audition import Audition
from app.editing.editor import Editor
from app.sound.recipes import recipe
from app.sound.responses import Effect, Response
from app.ui.pages.effects.advice import Advice
from app.ui.pages.effects.browser import EffectBrowser
from app.ui.pages.effects.knobs import Knobs
from app.ui.pages.effects.part_switches import InsertSwitches
from app.ui.pages.effects.plot import ResponsePlot
from app.ui.pages.effects.plotter import Plotter
from app.ui.pages.effects.user_presets import EffectPresets
from app.ui.widgets import Card, ChoiceBox, Control, PageScroll, Row, button, label
from models.effects.effect_settings import TYPE_NAMES, effect_title, setting_name
from models.parameters.effects import THRU


class Panel(Card):
    def __init__(
        self, editor: Editor, effect: str, audition: Audition, user_presets: EffectPresets, plotter: Plotter
    ) -> None:
        super().__init__()
        self._editor, self.effect, self._audition, self._plotter = editor, effect, audition, plotter
        title = effect_title(editor.model, effect)
        self.setAccessibleName(title)
        self.heading = label(title, "heading")
        self.type_box = ChoiceBox(editor, TYPE_NAMES[effect], "")
        self.save_button = button(self.tr("Save…"), None, "save")
        self.save_button.setToolTip(self.tr("Saves this effect's settings to the library."))
        self.browser = EffectBrowser(editor, effect, audition, user_presets)
        self.plot = ResponsePlot(self.tr("{0} response").format(title))
        self.advice, self.knobs = Advice(editor, effect), Knobs(editor, effect, self.browser)
        self.footnote = label(role="small", tone="muted")
        self.footnote.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.unused_button = button(self.tr("All slots"))
        self.unused_button.setCheckable(True)
        self.unused_button.setToolTip(
            self.tr("Also shows the numbered settings that have no known meaning for this effect.")
        )
        self.switches = InsertSwitches(editor) if effect == "mfx" else None
        self._lay_out()
        self.advice.button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.unused_button.toggled.connect(self.knobs.show_unused)
        self.knobs.rebuilt.connect(self._follow_knobs)
        self._follow_knobs()

    def control(self, name: str) -> Control:
        return self.type_box if name == self.type_box.name else self.knobs.control(name)

    def arrange(self, *, upright: bool) -> None:
        """The list beside the rest; or, as one of several columns, above it."""
        for widget in (self._top, self.browser, self.scroll_area):
            self._grid.removeWidget(widget)
        places = ((0, 0), (1, 0), (2, 0)) if upright else ((0, 1), (0, 0, 2, 1), (1, 1))
        for widget, place in zip((self._top, self.browser, self.scroll_area), places, strict=True):
            self._grid.addWidget(widget, *place)
        self.browser.setMinimumSize(*((0, 200) if upright else (236, 0)))
        self.browser.setMaximumSize(*((10_000, 256) if upright else (236, 10_000)))
        for line, stretch in enumerate((0, 2, 3) if upright else (0, 1, 0)):
            self._grid.setRowStretch(line, stretch)
        self._grid.setColumnStretch(1, int(not upright))

    def refresh(self) -> None:
        audition, editor, effect = self._audition, self._editor, cast(Effect, self.effect)
        self.advice.refresh(dry=audition.is_dry)
        self.plot.setEnabled(not audition.is_dry)
        plan = recipe(editor.model, editor.values.get("mfx.type", THRU)) if effect == "mfx" else None
        self.plot.is_held = plan is not None and plan.plot == "held"
        if not editor.is_in_reach(self.type_box.name):
            self.plot.show_response(Response(problem=self.tr("This effect cannot be set in arranger mode.")))
        if not editor.is_editable(self.type_box.name):
            return
        response, side = self._plotter.response(effect, audition.effects()), audition.other_effects()
        if response is None:
            response, other = self._plotter.latest(effect), self.plot.ghost
        else:
            other = None if side is None else self._plotter.response(effect, side)
        if response is None:
            self.plot.show_waiting()
        else:
            letter = self.tr("A") if audition.is_on_b else self.tr("B")
            self.plot.show_response(response, other, f"{letter}, {setting_name(editor.model, side or {}, effect)}")

    def _lay_out(self) -> None:
        self._top, self.scroll_area, self._grid = QWidget(), PageScroll(), QGridLayout()
        top = Row(self._top)
        top.setContentsMargins(0, 0, 0, 0)
        top.setSpacing(8)
        top.addWidget(self.heading)
        top.addWidget(self.type_box)
        top.addWidget(self.footnote, 1)
        for widget in (self.unused_button, self.save_button):
            top.addWidget(widget)
        self.unused_button.setVisible(self.switches is not None)
        column = self.scroll_area.body
        column.setSpacing(6)
        column.addWidget(self.advice)
        column.addWidget(self.plot, 1)
        column.addWidget(self.knobs)
        if self.switches:
            column.addWidget(self.switches)
        self.scroll_area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._grid.setHorizontalSpacing(12)
        self._grid.setVerticalSpacing(6)
        self.body.setContentsMargins(10, 8, 10, 8)
        self.body.setSpacing(0)
        self.body.addLayout(self._grid, 1)
        self.arrange(upright=False)

    def _follow_knobs(self) -> None:
        self.unused_button.setChecked(self.knobs.shows_unused)
        model, shown = self._editor.model, [self._editor.parameter(name) for name in self.knobs.controls]
        notes = [self.tr("† marks what the manual does not list")] if any(one.undocumented for one in shown) else []
        if not model.readable and any(one.default is None for one in shown):
            notes.append(self.tr("A dash is a value that came with the effect"))
        self.footnote.setText("    ".join(notes))
